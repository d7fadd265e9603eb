import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeText } from '../common/decode-text';
import { UserError } from '../common/user-error';
import { newFlow } from './flow';
import { parseFlow, serializeFlow } from './flow-file';

const FLOWS = 'fixtures/gauntlet/flows';
const texts = readdirSync(FLOWS).map((name) => readFileSync(`${FLOWS}/${name}`, 'utf8'));
const crud = serializeFlow(parseFlow(readFileSync(`${FLOWS}/crud.flow.json`, 'utf8')));
const withSteps = (steps, more = {}) => JSON.stringify({ ...newFlow('a', 'http://localhost:4000'), steps, ...more });
const upload = (name) => ({ id: 'a', type: 'upload', target: { name: '' }, files: [name] });

test.each([
  ['a byte-order mark', Buffer.from(`\uFEFF${crud}`)],
  ['UTF-16 LE', Buffer.from(`\uFEFF${crud}`, 'utf16le')],
  ['UTF-16 BE with no mark', Buffer.from(crud, 'utf16le').swap16()],
  ['CRLF', Buffer.from(crud.replaceAll('\n', '\r\n'))],
  [
    'unknown and reordered keys',
    Buffer.from(JSON.stringify(Object.fromEntries([['note', 1], ...Object.entries(JSON.parse(crud)).reverse()]))),
  ],
])('a flow reads the same with %s', (_, bytes) => {
  expect(serializeFlow(parseFlow(decodeText(bytes)))).toBe(serializeFlow(parseFlow(crud)));
});

test.each([
  ['', /empty/],
  ['defmodule A do', /not JSON/],
  [crud.slice(0, 400), /cut short at line \d+/],
  [crud.replace('  "name"', '<<<<<<< HEAD\n  "name"'), /Line 4 has a merge conflict/],
  [crud.replace('"version": 2,', '"version": 2'), /Line 4 is not valid JSON/],
  [crud.replace('"version": 2', '"version": NaN'), /Line 3 is not valid JSON/],
  [crud.replace('"plume-flow"', "'plume-flow'"), /Line 2 is not valid JSON/],
  [crud.replace('"version": 2', '"version": 3'), /version 3.*Update Plume/],
  ['{"log": {"entries": []}}', /HAR capture/],
  ['['.repeat(1e6), /nested more than/],
  [withSteps([{ id: 'a', type: 'fill_in', target: { name: '' } }]), /Step 1, "value"/],
  [withSteps([0, 1].map(() => ({ id: 'a', type: 'reload' }))), /Step 2, "id"/],
  ...['javascript:alert(1)', 'file:///etc/passwd', '//elsewhere', '/\\elsewhere', '/\t/elsewhere'].map((path) => [
    withSteps([{ id: 'a', type: 'visit', path }]),
    /Step 1, "path"/,
  ]),
  [withSteps([{ id: 'a', type: 'reload', page: { path: 'javascript:alert(1)', live: true } }]), /Step 1, "page.path"/],
  [withSteps([upload('/etc/passwd')]), /holds no file named/],
  [withSteps([upload('../a')], { files: { '../a': { type: '', base64: '' } } }), /stays inside test\/fixtures/],
  [withSteps([], { setup: ['a; File.rm("b")'] }), /name of an Elixir function/],
])('bad input %# is refused with its cause', (text, message) => {
  expect(() => parseFlow(text)).toThrow(message);
});

test('text in a legacy code page is refused, not misread', () => {
  expect(() => decodeText(Buffer.from('{\n"name": "café"}', 'latin1'))).toThrow(/Line 2 is not valid UTF-8/);
});

test('any flow survives save and load', () => {
  const text = fc.string({ unit: 'binary' });
  const recorded = fc.constantFrom(
    ...texts.flatMap((flow) => parseFlow(flow).steps).filter(({ type }) => type !== 'upload'),
  );
  const written = fc.record(
    { type: fc.constant('fill_in'), target: fc.record({ name: text }), value: text },
    { noNullPrototype: true },
  );
  const property = fc.property(text, fc.array(fc.oneof(recorded, written)), (name, steps) => {
    const flow = { ...newFlow(name, 'http://localhost'), steps: steps.map((step, id) => ({ ...step, id: `${id}` })) };
    expect(parseFlow(serializeFlow(flow))).toEqual(flow);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('a damaged file gives a flow or a UserError, never a crash', () => {
  const property = fc.property(
    fc.constantFrom(...texts),
    fc.nat(),
    fc.nat(40),
    fc.oneof(fc.json(), fc.string()),
    (text, at, length, patch) => {
      const start = at % text.length;
      try {
        expect(parseFlow(text.slice(0, start) + patch + text.slice(start + length)).format).toBe('plume-flow');
      } catch (error) {
        expect(error).toBeInstanceOf(UserError);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
