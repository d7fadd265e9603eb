import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { expect, test } from '@playwright/test';
import { QUICK_TESTS } from './quick';

const PLAYWRIGHT = createRequire(import.meta.url).resolve('@playwright/test/cli');

// Otherwise a new title would move a test to the long suite unnoticed.
test('each quick test still exists', () => {
  const args = [PLAYWRIGHT, 'test', '--list', '--project', 'quick'];
  const listed = execFileSync(process.execPath, args, { encoding: 'utf8' }).split('\n');
  const missing = Object.entries(QUICK_TESTS).flatMap(([file, titles]) =>
    titles.filter((title) => !listed.some((line) => line.includes(` ${file}:`) && line.includes(` ${title}`))),
  );
  expect(missing).toEqual([]);
});
