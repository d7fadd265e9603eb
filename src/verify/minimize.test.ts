import fc from 'fast-check';
import { expect, test } from 'vitest';
import { minimize } from './minimize';

const ITEMS = Array.from({ length: 40 }, (_, index) => index);

test('keeps just the items that are needed, and with few tries, at least those', async () => {
  const property = fc.asyncProperty(fc.subarray(ITEMS, { maxLength: 5 }), fc.nat(10), async (needed, tries) => {
    let calls = 0;
    const works = async (kept) => (calls++, needed.every((item) => kept.includes(item)));
    expect(await minimize(ITEMS, works, tries)).toEqual(expect.arrayContaining(needed));
    expect(calls).toBeLessThanOrEqual(tries);
    expect(await minimize(ITEMS, works, 100)).toEqual(needed);
  });
  await fc.assert(property, { seed: 11, numRuns: 100 });
});
