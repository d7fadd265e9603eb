// Turns the build into the Chrome Web Store zip and the npm tarball: `tsx scripts/package.ts [FOLDER]`.
// With `--in-place` it only adds the types and licences to the build, for npm to pack by itself.
import { execSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { zipSync } from 'fflate';
import project from '../package.json';
import { messageOf } from '../src/common/user-error';
import { licenceTexts } from './package-notices';
import { declarations } from './package-types';

/** With one time for every file, the same build gives the same zip. */
const ZIP_TIME = new Date(2000, 0, 1);

function put(file: string, content: string | Uint8Array): void {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, content);
}

function addTypesAndLicences(root: string): void {
  put(path.join(root, 'dist/THIRD-PARTY-LICENSES.txt'), licenceTexts());
  cpSync('LICENSE', path.join(root, 'dist/LICENSE'));
  for (const [file, text] of declarations()) put(path.join(root, 'lib/types', file), text);
}

function zipOf(folder: string): Uint8Array {
  const entries = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => statSync(path.join(folder, file)).isFile())
    .sort()
    .map((file) => [file.replaceAll(path.sep, '/'), readFileSync(path.join(folder, file))]);
  return zipSync(Object.fromEntries(entries), { level: 9, mtime: ZIP_TIME });
}

/** Works on a copy with no scripts, since npm would otherwise build again under a browser that has `dist/` open. */
function release(folder: string): void {
  const { scripts, devDependencies, ...manifest } = project;
  const zip = path.join(folder, `plume-extension-${project.version}.zip`);
  const tarball = path.join(folder, `${project.name}-${project.version}.tgz`);
  const stage = mkdtempSync(path.join(os.tmpdir(), 'plume-package-'));
  try {
    const parts = [...project.files.map((pattern) => pattern.split('/')[0]), 'LICENSE', 'README.md'];
    for (const part of parts.filter(existsSync)) cpSync(part, path.join(stage, part), { recursive: true });
    put(path.join(stage, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
    addTypesAndLicences(stage);
    put(zip, zipOf(path.join(stage, 'dist')));
    execSync('npm pack --loglevel=error', { cwd: stage });
    cpSync(path.join(stage, path.basename(tarball)), tarball);
  } finally {
    rmSync(stage, { recursive: true, force: true });
  }
  for (const file of [zip, tarball]) console.log(`Wrote ${file} (${Math.round(statSync(file).size / 1000)} kB)`);
}

try {
  const [given = 'release'] = process.argv.slice(2);
  if (!existsSync('dist/manifest.json') || !existsSync('lib/index.js')) throw new Error('Run "npm run build" first.');
  if (given === '--in-place') addTypesAndLicences('.');
  else release(given);
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
