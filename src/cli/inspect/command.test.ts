import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { writeHar } from '../../wire/capture/har-write';
import { checkpointsOf, comparable, harPath, liveReload, Script, servedPath } from '../../wire/testing/captures';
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

test("prints the server's side under each line, and as JSON", async () => {
  const output = await inspect(servedPath('1.2.10'), {});
  expect(output).toMatch(/S\d+ .* request +GET +LibraryWeb.AuthorController .*\[200\] \/authors/);
  expect(output).toMatch(/query ×7 .*author_controller.ex:15\n +SELECT count\(\*\) .*\n +author_id=\d {2}1 row/);
  expect(output).toContain('@total: 40 → 10');
  const { timeline } = JSON.parse(await inspect(servedPath('1.2.10'), { json: true }));
  expect(timeline.find(({ name }) => name === 'share').server.crash).toMatchObject({
    message: expect.stringContaining('ArithmeticError'),
    assignsBefore: [{ assigns: { ticks: '1', api_token: '[removed]' } }, { cid: 1 }],
  });
  expect(await inspect(servedPath('1.2.10'), { after: 2 })).not.toContain('/authors');
});

test("keeps the rest of the server's side when an event of it cannot be read", async () => {
  const output = await inspect(saved(readFileSync(servedPath('1.2.10'), 'utf8').replace('"sql":', '"sequel":')), {});
  expect(output).toContain("The server's side lacks 1 event");
  expect(output).toContain('(N+1)');
});

test.each([
  [101, /The socket \/live has no frames in this file. Firefox leaves/],
  [403, /The socket \/live has no frames in this file. The server refused the connection with status 403/],
])('says why a socket with status %i has no frames', async (status, why) => {
  const entry = { request: { url: 'ws://localhost:4700/live/websocket?_mounts=0&vsn=2.0.0' }, response: { status } };
  const file = saved(JSON.stringify({ log: { version: '1.2', entries: [entry] } }));
  const output = await inspect(file, {});
  expect(output).toMatch(why);
  expect(output).not.toContain('No findings');
  expect(JSON.parse(await inspect(file, { json: true })).notes).toEqual([expect.stringMatching(why)]);
  await expect(inspect(file, { html: true })).rejects.toThrow(why);
});

test('lists a refused join once, with its topic and its reason', async () => {
  const script = new Script();
  const reload = liveReload(script);
  for (let tries = 0; tries < 3; tries++) reload.join('error', { message: 'live reload backend not running' });
  expect((await inspect(saved(writeHar(script.events, '1')), {})).match(/phoenix:live_reload refused.*/g)).toEqual([
    'phoenix:live_reload refused the join 3 times: live reload backend not running',
  ]);
});
