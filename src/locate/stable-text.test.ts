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
