import { spawnSync } from 'node:child_process';

export const MIX_ENV = { ...process.env, MIX_ENV: 'test' };

/** Runs `mix` in a project, on this terminal. */
export function mix(project: string, args: string[]): boolean {
  return spawnSync('mix', args, { cwd: project, env: MIX_ENV, stdio: 'inherit' }).status === 0;
}

/** Fetches the project's packages from Hex, unless it has them all. */
export function getPackages(project: string): void {
  const check = spawnSync('mix', ['deps.loadpaths'], { cwd: project, env: MIX_ENV, stdio: 'ignore' });
  if (check.error) throw new Error('There is no `mix` on PATH. Install Elixir 1.18 or later.');
  if (check.status !== 0 && !mix(project, ['deps.get']))
    throw new Error(`mix deps.get failed in ${project}; see above.`);
}
