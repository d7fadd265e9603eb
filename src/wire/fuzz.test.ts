import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Capture } from './capture/capture';
import { decodeFrame } from './frames/frame';
import { readHar } from './capture/har-read';
import { writeHar } from './capture/har-write';
import { WireError } from './limits';
import { diffOf } from './frames/live-view';
import { outline } from './views/outline';
import { eventsOf, harPath, Script } from './testing/captures';
import { viewTree } from './capture/view-tree';

const SEED = 7;
const KEYS = ['0', '1', 's', 'p', 'c', 'd', 'k', 'kc', 'stream', 'e', 'r', 'cids', '__proto__', 'toString', 'length'];
const { junk } = fc.letrec((tie) => ({
  junk: fc.oneof(
    { depthSize: 'small' },
    fc.constantFrom(null, true, -1, 0, 1, 2, 1.5, 1e300, '', 'x', '<li id="a">'),
    fc.array(tie('junk'), { maxLength: 4 }),
    fc.dictionary(fc.constantFrom(...KEYS), tie('junk'), { maxKeys: 4 }),
  ),
}));

/** Puts `value` in place of one of the JSON's values. */
function mutate(json, pick, value) {
  const slots = [];
  const walk = (node) =>
    Object.keys(node).forEach(
      (key) => (slots.push([node, key]), node[key] && typeof node[key] === 'object' && walk(node[key])),
    );
  walk(json);
  const [node, key] = slots[pick % slots.length];
  node[key] = value;
  return JSON.stringify(json);
}

/** Does all that the panel does with a capture. */
function use(events) {
  const capture = Capture.of(events);
  const views = capture.viewsAt(Infinity);
  viewTree(capture, views, capture.count);
  const expand = (node) => node.children?.().forEach(expand);
  for (const event of events) {
    const { message } = event.kind === 'frame' ? decodeFrame(event.data, event.direction) : {};
    if (message) expand(outline('', message.payload, diffOf(message), views.tree(message.topic)));
  }
  expect(Capture.of(readHar(writeHar(events, '1'))).count).toBe(capture.count);
  capture.clear();
  capture.events();
}

test('any text or bytes decode, or are refused with a reason', () => {
  const data = fc.oneof(fc.string(), fc.json(), fc.uint8Array({ max: 4 }), fc.uint8Array());
  const decodes = fc.property(data, fc.constantFrom('sent', 'received'), (frame, direction) => {
    const decoded = decodeFrame(frame, direction);
    expect(decoded.ok ? decoded.message.topic : decoded.reason).toBeTypeOf('string');
    use(new Script().raw(direction, frame).events);
  });
  fc.assert(decodes, { seed: SEED, numRuns: 1000 });
});

test.each(['0.20.17/streams', '1.2.10/components', '1.2.10/keyed', '1.2.10/upload', '1.2.10/navigation'])(
  '%s with a corrupt frame never throws',
  (name) => {
    const events = eventsOf(name).slice(0, 16);
    const texts = events.filter(({ data }) => typeof data === 'string');
    const survives = fc.property(fc.constantFrom(...texts), fc.nat(), junk, (victim, pick, value) => {
      use(
        events.map((event) =>
          event === victim ? { ...event, data: mutate(JSON.parse(event.data), pick, value) } : event,
        ),
      );
    });
    fc.assert(survives, { seed: SEED, numRuns: 200 });
  },
);

test.each(['1.2.10/channel', '1.2.10/longpoll'])('a corrupt %s.har is read, or refused with a reason', (name) => {
  const text = readFileSync(harPath(name), 'utf8');
  const withoutHeaders = (key, value) => (key === 'headers' || key === 'queryString' ? [] : value);
  const survives = fc.property(fc.nat(), junk, (pick, value) => {
    try {
      use(readHar(mutate(JSON.parse(text, withoutHeaders), pick, value)));
    } catch (error) {
      if (!(error instanceof WireError)) throw error;
    }
  });
  fc.assert(survives, { seed: SEED, numRuns: 200 });
});

test('a payload nested deeper than the stack is listed and saved', () => {
  const deep = '{"a":'.repeat(100_000) + '1' + '}'.repeat(100_000);
  const script = new Script().join({ s: ['x'] }).raw('sent', `["1","9","lv:a","event",{"value":${deep}}]`);
  const { events } = script.raw('received', `["1",null,"lv:a","diff",{"c":{"1":{"s":["x"],"z":${deep}}}}]`);
  expect(Capture.of(readHar(writeHar(events, '1'))).count).toBe(Capture.of(events).count);
});
