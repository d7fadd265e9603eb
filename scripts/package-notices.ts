// The licence texts of the packages that the extension bundles, read from node_modules.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

const TABLE = 'THIRD-PARTY-NOTICES.md';
const NOT_BUNDLED = /^(cli|server|verify)\/|(^|\/)testing\/|\.test\.tsx?$/;
const IMPORT = /^(?:import|export) (?!type )(?:[^;'"]* from )?'((?:@[\w.-]+\/)?\w[\w.-]*)(?:\/[^']*)?';/gm;
const LICENCE_FILE = /^(licen[cs]e|copying|notice|third-party)/i;

interface Manifest {
  name: string;
  version: string;
  license: string;
  repository?: string | { url: string };
  dependencies?: Record<string, string>;
}

export function licenceTexts(): string {
  const direct = importedPackages().map((name) => folderOf(name, '.'));
  checkTable(direct.map(manifestOf));
  const folders = new Set(direct);
  for (const folder of folders) {
    for (const name of Object.keys(manifestOf(folder).dependencies ?? {}))
      if (!name.startsWith('@types/')) folders.add(folderOf(name, folder));
  }
  const sections = ['Plume holds code from these packages.', ...[...folders].sort().map(noticeOf)];
  return `${sections.join(`\n\n${'='.repeat(80)}\n`)}\n`;
}

function importedPackages(): string[] {
  const files = readdirSync('src', { recursive: true, encoding: 'utf8' })
    .map((file) => file.replaceAll(path.sep, '/'))
    .filter((file) => /\.tsx?$/.test(file) && !NOT_BUNDLED.test(file));
  const imports = files.flatMap((file) => [...readFileSync(`src/${file}`, 'utf8').matchAll(IMPORT)]);
  return [...new Set(imports.map(([, name]) => name))];
}

function checkTable(packages: Manifest[]): void {
  const listed: string[] = readFileSync(TABLE, 'utf8').match(/^\| `.+?` \| .+? \|/gm) ?? [];
  const wanted = packages.map(({ name, license }) => `| \`${name}\` | ${license} |`);
  const faults = [
    ...wanted.filter((row) => !listed.includes(row)).map((row) => `Add: ${row}`),
    ...listed.filter((row) => !wanted.includes(row)).map((row) => `Remove: ${row}`),
  ];
  if (faults.length > 0) throw new Error([`${TABLE} differs from what src/ imports.`, ...faults].join('\n'));
}

function noticeOf(folder: string): string {
  const { name, version, license, repository } = manifestOf(folder);
  const files = readdirSync(folder).filter((file) => LICENCE_FILE.test(file));
  if (files.length === 0) throw new Error(`${name} comes with no licence text, so it cannot be bundled.`);
  const address = typeof repository === 'object' ? repository.url : repository;
  const source = address?.replace(/^(?:github:)?(?=[\w.-]+\/)/, 'https://github.com/') ?? `the npm package ${name}`;
  const texts = files.map((file) => readFileSync(path.join(folder, file), 'utf8').trim());
  return [`${name} ${version} (${license})\nSource: ${source}`, ...texts].join('\n\n');
}

function folderOf(name: string, from: string): string {
  const folder = path.join(from, 'node_modules', name);
  if (existsSync(folder)) return folder;
  if (from === '.') throw new Error(`${name} is not installed. Run "npm install".`);
  return folderOf(name, path.dirname(from));
}

function manifestOf(folder: string): Manifest {
  return JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8')) as Manifest;
}
