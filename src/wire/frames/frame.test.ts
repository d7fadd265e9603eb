import { expect, test } from 'vitest';
import { decodeFrame } from './frame';
import { MAX_FRAME_SIZE } from '../limits';

const binary = (kind, fields, body = [7, 8]) => {
  const encoded = fields.map((field) => [...new TextEncoder().encode(field)]);
  return Uint8Array.from([kind, ...encoded.map((field) => field.length), ...encoded.flat(), ...body]);
};
const body = Uint8Array.from([7, 8]);

test.each([
  ['v2', '["1","2","room:a","say",{"x":1}]', 'sent', ['1', '2', 'room:a', 'say', { x: 1 }]],
  ['v1', '{"topic":"room:a","event":"say","payload":{},"ref":2}', 'received', [null, '2', 'room:a', 'say', {}]],
  ['a binary push', binary(0, ['1', '2', 'é:a', 'blob']), 'sent', ['1', '2', 'é:a', 'blob', body]],
  ["the server's binary push", binary(0, ['1', 'room:a', 'blob']), 'received', ['1', null, 'room:a', 'blob', body]],
  [
    'a binary reply',
    binary(1, ['1', '2', 'room:a', 'ok']),
    'received',
    ['1', '2', 'room:a', 'phx_reply', { status: 'ok', response: body }],
  ],
  ['a binary broadcast', binary(2, ['room:a', 'blob']), 'received', [null, null, 'room:a', 'blob', body]],
])('decodes %s', (_, data, direction, [joinRef, ref, topic, event, payload]) => {
  expect(decodeFrame(data, direction)).toEqual({ ok: true, message: { joinRef, ref, topic, event, payload } });
});

test.each([
  ['not valid JSON', '["1","2"'],
  ['Expected [join_ref', '[1,2]'],
  ['no topic', '{"event":"x"}'],
  ['empty', new Uint8Array()],
  ['Unknown kind', Uint8Array.from([9, 0])],
  ['ends inside its header', Uint8Array.from([2, 5, 5, 65])],
  ['ends inside its header', Uint8Array.from([1, 0])],
  ['over the limit of 16 MiB', 'x'.repeat(MAX_FRAME_SIZE + 1)],
])('refuses a frame with the reason "%s"', (reason, data) => {
  expect(decodeFrame(data, 'received')).toEqual({ ok: false, reason: expect.stringContaining(reason) });
});
