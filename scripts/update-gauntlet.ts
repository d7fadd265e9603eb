// Records cases again from their traffic, and rewrites the gauntlet's flows and expected exports. Needs no Elixir.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { type Case, readCases } from '../e2e/gauntlet/cases';
import { flowFile, writeExpected } from '../e2e/gauntlet/expected';
import { buildIfStale } from './build-if-stale';
import { runScript } from './run-script';

await runScript(() => {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { 'exports-only': { type: 'boolean' }, workers: { type: 'string', default: '2' } },
  });
  const cases = readCases(positionals);
  const isRecorded = values['exports-only'] ? exportAgain(cases) : recordAgain(cases, values.workers);
  return runTool('vitest', 'vitest.mjs', ['run', 'src/export/gauntlet.test.ts', '--update']) && isRecorded;
});

function exportAgain(cases: Case[]): boolean {
  for (const { name } of cases) writeExpected(name, readFileSync(flowFile(name), 'utf8'));
  return true;
}

function recordAgain(cases: Case[], workers: string): boolean {
  buildIfStale();
  const titles = `\\w/(${cases.map(({ name }) => name).join('|')})$`;
  return runTool('@playwright/test', 'cli.js', ['test', 'e2e/gauntlet.spec.ts', '-g', titles, '-j', workers]);
}

function runTool(name: string, program: string, args: string[]): boolean {
  const folder = path.dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));
  const env = { ...process.env, UPDATE_FIXTURES: '1' };
  return spawnSync(process.execPath, [path.join(folder, program), ...args], { env, stdio: 'inherit' }).status === 0;
}
