import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stableParts } from './stable-text';
import { livePage } from './testing/page';

const { ids } = livePage('');

test('no part of a UUID is stable text', () => {
  fc.assert(
    fc.property(fc.uuid(), (uuid) => {
      expect(stableParts(`Order ${uuid}`, ids)).toEqual(['Order']);
      expect(stableParts(`/invite/${uuid}`, ids)).toEqual([]);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each([
  ['Invitation KNQOBGKA sent', 'Invitation'],
  ['A7X9K2QM', undefined],
  ['KNQRBGKA', undefined],
  ['Reference BK-HAqsg', 'Reference'],
  ['Deploy 04025959', 'Deploy'],
  ['Key ••••RdZr', 'Key'],
  ['Paid $1250000.50 for US-based help', 'Paid $1250000.50 for US-based help'],
  ['APPROVED', 'APPROVED'],
  ['Saved to GitHub', 'Saved to GitHub'],
])('of %s an assertion keeps %s', (text, kept) => {
  expect(stableParts(text, ids, 'known')[0]).toBe(kept);
});
