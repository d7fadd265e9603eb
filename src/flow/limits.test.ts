import { expect, test } from 'vitest';
import { MAX_VALUES } from '../common/parse-json';
import { flowSchema, newFlow } from './flow';
import { FIRST_FAULT, parseFlow, serializeFlow } from './flow-file';
import { MAX_STEPS, MAX_UPLOAD_BYTES } from './limits';

const flow = (more) => ({ ...newFlow('a', 'http://localhost:4000'), ...more });
const reloads = (length) => Array.from({ length }, (_, id) => ({ id: `${id}`, type: 'reload' }));

test('a flow can have the most steps, and no more', () => {
  expect(parseFlow(serializeFlow(flow({ steps: reloads(MAX_STEPS) }))).steps).toHaveLength(MAX_STEPS);
  expect(() => parseFlow(JSON.stringify(flow({ steps: reloads(MAX_STEPS + 1) })))).toThrow(/50001 steps.*Split it/);
});

test('the largest upload survives save and load', () => {
  const files = { 'a.bin': { type: '', base64: Buffer.alloc(MAX_UPLOAD_BYTES, 7).toString('base64') } };
  const steps = [{ id: 'a', type: 'upload', target: { name: '' }, files: ['a.bin'] }];
  expect(parseFlow(serializeFlow(flow({ steps, files }))).files['a.bin'].base64 === files['a.bin'].base64).toBe(true);
});

test('a file of too many values is refused before it is parsed', () => {
  expect(() => parseFlow(`[${'{},'.repeat(MAX_VALUES / 2)}{}]`)).toThrow(/more than 20 million values/);
});

const many = (item) => Array(1000).fill(item);

test.each([
  ['events', { steps: [{ id: 'a', type: 'reload', events: many(1) }] }],
  ['callbacks', { setup: many('!') }],
  [
    'secrets',
    {
      steps: [
        { id: 'a', type: 'reload', events: [{ type: 'change', name: '', fields: { a: many({ $secret: '!' }) } }] },
      ],
    },
  ],
])('a long list of faulty %s is given up at the first', (_, more) => {
  expect(JSON.stringify(flowSchema.safeParse(flow(more), FIRST_FAULT).error.issues).length).toBeLessThan(2000);
});

test("text that still has its byte-order mark is read, as Node's readFile gives it", () => {
  expect(parseFlow(`\uFEFF${serializeFlow(flow({}))}`)).toEqual(flow({}));
});
