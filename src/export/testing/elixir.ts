import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const TIMEOUT_MS = 55_000;

export type Source = { code: string; lineLength: number };

/** Whether tests that need Elixir must be skipped. CI may not skip them. */
export function lacksElixir(): boolean {
  if (!spawnSync('mix', ['--version'], { timeout: TIMEOUT_MS }).error) return false;
  if (process.env.CI) throw new Error('CI needs `elixir` and `mix` on PATH to check the exports.');
  console.warn('Skipping the checks of exported Elixir: there is no `mix` on PATH.');
  return true;
}

/** What `mix format --check-formatted` has against the sources: nothing, when they parse and are formatted. */
export function formatComplaints(sources: Source[]): string {
  const files: Record<string, string> = { '.formatter.exs': '[subdirectories: ["width_*"]]\n' };
  sources.forEach(({ code, lineLength }, index) => {
    files[`width_${lineLength}/.formatter.exs`] = `[inputs: ["source_*.exs"], line_length: ${lineLength}]\n`;
    files[`width_${lineLength}/source_${index}.exs`] = code;
  });
  const { status, output } = runAmong(files, 'mix', ['format', '--check-formatted']);
  if (status === 0) return output;
  const named = Object.entries(files).filter(([name]) => name.includes('source_') && output.includes(name));
  return [`mix format exited with ${status}: ${output}`, ...named.slice(0, 5).flat()].join('\n');
}

/** Runs a script among the given files, and gives all that it printed, warnings included. */
export function runElixir(script: string, files: Record<string, string> = {}): string {
  return runAmong({ ...files, 'script.exs': script }, 'elixir', ['script.exs']).output;
}

function runAmong(
  files: Record<string, string>,
  command: string,
  args: string[],
): { status: number | null; output: string } {
  const cwd = mkdtempSync(path.join(os.tmpdir(), 'plume-elixir-'));
  try {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(path.dirname(path.join(cwd, name)), { recursive: true });
      writeFileSync(path.join(cwd, name), text);
    }
    const env = { ...process.env, LC_ALL: 'C.UTF-8' };
    const run = spawnSync(command, args, { cwd, env, encoding: 'utf8', timeout: TIMEOUT_MS, maxBuffer: 2 ** 26 });
    return { status: run.status, output: run.stdout + run.stderr };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
