import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';

const SOURCE_FOLDERS = ['src', 'public'];
const SOURCE_FILES = ['manifest.json', 'package.json', 'package-lock.json', 'vite.config.ts', 'vite.cli.config.ts'];
const OUTPUTS = ['dist/manifest.json', 'lib/plume.js'];

/** Builds unless the outputs are newer than every source. The build's output is shown only if it fails. */
export function buildIfStale(): void {
  const nested = SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => path.join(folder, name)),
  );
  if (Math.min(...OUTPUTS.map(changedAt)) > Math.max(...[...SOURCE_FILES, ...nested].map(changedAt))) return;
  console.log('Building Plume.');
  const { status, stdout, stderr } = spawnSync('npm run -s build', { shell: true, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${stdout}${stderr}\nThe build failed; see above.`);
}

function changedAt(file: string): number {
  return statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}
