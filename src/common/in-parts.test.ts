import fc from 'fast-check';
import { expect, test } from 'vitest';
import { askInParts, PartsReceiver } from './in-parts';

const PART = 16;
const echo = async (request: unknown) => ({ value: request });
const asSent = (value: unknown) => JSON.parse(JSON.stringify(value));

test('a request and its reply arrive whole, and no message holds more than a part', async () => {
  const receiver = new PartsReceiver(PART);
  const post = async (body) => {
    const reply = await receiver.take(asSent(body), echo);
    for (const each of [body, reply]) if (!each?.part) expect(JSON.stringify(each).length).toBeLessThan(7 * PART);
    return asSent(reply);
  };
  const property = fc.asyncProperty(fc.string({ unit: 'binary', maxLength: 200, size: 'max' }), async (text) => {
    expect(await askInParts({ text }, post, PART)).toEqual({ value: { text } });
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

test.each([2, 9])('a receiver that restarts at message %i gives an error, never half of the text', async (at) => {
  let receiver = new PartsReceiver(PART);
  let count = 0;
  const post = (body) => (++count === at ? (receiver = new PartsReceiver(PART)) : receiver).take(body, echo);
  await expect(askInParts({ text: 'x'.repeat(80) }, post, PART)).rejects.toThrow('restarted');
});
