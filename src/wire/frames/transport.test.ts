import { expect, test } from 'vitest';
import { readPollResponse } from './transport';

test('a poll gives text frames as they are, and binary ones as bytes', () => {
  const v1 = { topic: 'a', event: 'b', payload: { binary: 'AQID' } };
  const messages = ['["1"]', { binary: 'AQID' }, { binary: 'not base64!' }, v1];
  expect(readPollResponse(JSON.stringify({ status: 200, messages })).frames).toEqual([
    '["1"]',
    Uint8Array.from([1, 2, 3]),
    '{"binary":"not base64!"}',
    JSON.stringify(v1),
  ]);
});
