// Runs the gauntlet's expected exports on the real libraries, and then the trial. CONTRIBUTING.md says what it needs.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { type Case, gauntletPath, readCases } from '../e2e/gauntlet/cases';
import { testFile } from '../e2e/gauntlet/expected';
import { findBrowser } from '../src/cli/find-browser';
import { buildIfStale } from './build-if-stale';
import { getPackages, mix, MIX_ENV } from './mix';
import { runScript } from './run-script';

const USAGE = 'Usage: npm run test:phoenix -- [gauntlet [NAME...] | trial [JUDGE OPTION...]]';
const TRIAL_APP = path.resolve('fixtures/trial/library');

await runScript(() => {
  const [part, ...args] = process.argv.slice(2);
  if (part === 'gauntlet') return testGauntlet(parseArgs({ args, allowPositionals: true }).positionals);
  if (part === 'trial') return judgeTrial(args);
  if (part !== undefined) throw new Error(USAGE);
  return [testGauntlet([]), judgeTrial([])].every(Boolean);
});

function testGauntlet(names: string[]): boolean {
  const cases = readCases(names).filter(({ exportable }) => exportable !== false);
  if (cases.length === 0) throw new Error('These cases are all refused, so they have no test to run.');
  const files = cases.map(({ name }) => testFile(name));
  const missing = files.filter((file) => !existsSync(file));
  if (missing.length > 0) throw new Error(`Run \`npm run gauntlet:update\` to write:\n${missing.join('\n')}`);
  if (names.length === 0) files.push(gauntletPath('targets/live-view-test.exs'));

  getPackages(gauntletPath());
  const passes = mix(gauntletPath(), ['test', '--warnings-as-errors', ...files]);
  return [passes, ...cases.filter(({ breaks }) => breaks).map(failsWhenBroken)].every(Boolean);
}

function failsWhenBroken({ name }: Case): boolean {
  const env = { ...MIX_ENV, BROKEN: '1' };
  // With a status of its own, a failed test cannot be mistaken for a run that never began.
  const { status } = spawnSync('mix', ['test', '--exit-status', '7', testFile(name)], { cwd: gauntletPath(), env });
  console.log(`${name} ${status === 7 ? 'fails with BROKEN=1, as it must.' : 'DOES NOT FAIL with BROKEN=1.'}`);
  return status === 7;
}

function judgeTrial(options: string[]): boolean {
  getPackages(TRIAL_APP);
  buildIfStale();
  const env = {
    ...{ PGHOST: '127.0.0.1', PGPORT: '5432', PGUSER: 'postgres', PGPASSWORD: 'postgres' },
    ...{ CHROME_PATH: findBrowser(), ...process.env },
  };
  const plume = [process.execPath, path.resolve('lib/plume.js')].map(shellWord).join(' ');
  const subject = options.includes('--tests') ? [] : ['--plume', plume];
  const args = ['fixtures/trial/judge.mjs', '--app', TRIAL_APP, ...subject, ...options];
  return spawnSync(process.execPath, args, { env, stdio: 'inherit' }).status === 0;
}

function shellWord(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}
