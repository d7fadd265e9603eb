import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { writeHar } from '../../wire/capture/har-write';
import { checkpointsOf, comparable, harPath, Script } from '../../wire/testing/captures';
import { inspect } from './command';

const folder = mkdtempSync(path.join(tmpdir(), 'plume café '));
afterAll(() => rmSync(folder, { recursive: true }));
const LONG_POLL = readFileSync(harPath('1.2.10/longpoll'), 'utf8');
const PRETTY = JSON.stringify(JSON.parse(LONG_POLL), null, 2);

function saved(content) {
  const file = path.join(folder, 'my capture.har');
  writeFileSync(file, content);
  return file;
}

test('lists the timeline and the findings', async () => {
  const output = await inspect(harPath('1.2.10/crash'), {});
  expect(output).toMatch(/3→4 .* event +inc +Demo\.\w+ +21\d ms/);
  expect(output).toMatch(/boom .* crashed/);
  expect(output).toContain('1 finding:');
});

test('hides heartbeats unless asked', async () => {
  const kinds = async (all) =>
    JSON.parse(await inspect(harPath('1.2.10/pubsub'), { json: true, all })).timeline.map(({ kind }) => kind);
  expect(await kinds(false)).not.toContain('heartbeat');
  expect(await kinds(true)).toContain('heartbeat');
});

test("prints a view's HTML after any message", async () => {
  for (const { after, topic, html } of checkpointsOf('1.1.33/nested')) {
    expect(comparable(await inspect(harPath('1.1.33/nested'), { html: true, topic, after }))).toEqual(comparable(html));
  }
});

const reversed = (_, value) =>
  value?.constructor === Object ? { extra: 1, ...Object.fromEntries(Object.entries(value).reverse()) } : value;
const base64 = (key, value) =>
  key === 'content' && value.text ? { text: Buffer.from(value.text).toString('base64'), encoding: 'base64' } : value;

test.each([
  ['a BOM', `\uFEFF${PRETTY}`],
  ['UTF-16', Buffer.from(`\uFEFF${PRETTY}`, 'utf16le')],
  ['CRLF', PRETTY.replaceAll('\n', '\r\n')],
  ['reordered and unknown keys', JSON.stringify(JSON.parse(PRETTY, reversed))],
  [
    'reordered entries',
    JSON.stringify(JSON.parse(PRETTY, (key, value) => (key === 'entries' ? value.reverse() : value))),
  ],
  ['bodies in base64', JSON.stringify(JSON.parse(PRETTY, base64))],
])('reads a file with %s', async (_, content) => {
  expect(await inspect(saved(content), {})).toBe(await inspect(harPath('1.2.10/longpoll'), {}));
});

test.each([
  [/cut short at line 50/, PRETTY.split('\n').slice(0, 50).join('\n')],
  [/Line 2 has a merge conflict/, PRETTY.replace('\n', '\n<<<<<<< HEAD\n')],
  [/is a flow, not a HAR/, '{"steps": []}'],
  [/is not JSON/, '<html>'],
  [
    /Message 1 of the socket \/live needs a "type"/,
    readFileSync(harPath('1.2.10/counter'), 'utf8').replace(/"type": ?"send"/, '"type":"Sent"'),
  ],
  [/"log.version" is 2.0/, '{"log": {"version": "2.0", "entries": []}}'],
  [/no Phoenix socket/, '{"log": {"entries": [{"request": {"url": "ws://localhost/hmr"}, "_webSocketMessages": []}]}}'],
])('refuses a file: %s', async (reason, content) => {
  await expect(inspect(saved(content), {})).rejects.toThrow(reason);
});

test.each([
  [/several views after message 4. Give --topic one of: lv:phx-\S+, lv:first/, { html: true, after: 4 }],
  [/no view lv:nope/, { html: true, topic: 'lv:nope' }],
  [/No LiveView has joined after message 1/, { html: true, after: 1 }],
  [/--after is 999, but .* has only/, { html: true, after: 999 }],
  [/No message has the topic x/, { topic: 'x' }],
])('refuses options: %s', async (reason, options) => {
  await expect(inspect(harPath('1.2.10/nested'), options)).rejects.toThrow(reason);
});

test('shows a broken frame raw, and lets no escape code through to the terminal', async () => {
  const { events } = new Script().raw('received', 'oops\u001b[2J');
  expect(await inspect(saved(writeHar(events, '1')), {})).toContain('The frame is not valid JSON. oops\\u001b[2J');
});
