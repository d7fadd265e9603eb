import { readFileSync } from 'node:fs';
import { expect, test } from '@playwright/test';
import { readCases } from './gauntlet/cases';
import { QUICK_TESTS } from './quick';

// Otherwise a new title would move a test to the long suite unnoticed.
test('each quick test is still in its file', () => {
  const gauntlet = readCases().map(({ group, name }) => `${group}/${name}`);
  const missing = Object.entries(QUICK_TESTS).flatMap(([file, titles]) => {
    const known = file === 'gauntlet.spec.ts' ? gauntlet : readFileSync(new URL(file, import.meta.url), 'utf8');
    return titles.filter((title) => !known.includes(title));
  });
  expect(missing).toEqual([]);
});
