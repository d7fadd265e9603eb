import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { type AnsweredPage, differencesFrom } from './testing/answers';

// scripts/compare-lexbor.ts wrote these answers from the real libraries.
const pages: AnsweredPage[] = JSON.parse(readFileSync('fixtures/oracle/random.json', 'utf8'));

test('random selectors and texts, long and not ASCII, are read as the real libraries read them', () => {
  expect(pages.flatMap(({ matches }) => matches).filter((found) => found.length > 0).length).toBeGreaterThan(50);
  expect(pages.flatMap(differencesFrom)).toEqual([]);
});
