import { expect, test } from 'vitest';
import { Capture } from './capture';
import { bytesOf, roundTrip } from './exchange';
import { eventsOf, Script } from '../testing/captures';
import { viewTree } from './view-tree';

const exchangesOf = (name) => Capture.of(eventsOf(name)).timeline.exchanges;
const COUNTER = { s: ['<p>', '</p>'], 0: '0' };

test('pairs an event with its reply', () => {
  const script = new Script()
    .join(COUNTER)
    .send('event', { type: 'click', event: 'add', value: { by: 'é', value: '' }, cid: 2 });
  const capture = Capture.of(script.push('diff', { 0: 'pushed' }).reply({}).events);
  const [, , click, push] = capture.timeline.exchanges;
  expect(click).toMatchObject({
    name: 'add',
    summary: 'by=é',
    cid: 2,
    status: 'ok',
    sent: { number: 3 },
    received: { number: 5 },
  });
  expect(roundTrip(click)).toBe(20);
  expect(bytesOf(click)).toBe(Buffer.byteLength(script.events[3].data + script.events[5].data));
  expect(push).toMatchObject({ kind: 'push', number: 4 });
});

test.each(['0.20.17', '1.2.10'])('decodes the forms of %s, with the changed field first and no password', (version) => {
  const summaries = exchangesOf(`${version}/form`).map(({ labels, summary }) => `${labels[0]} ${summary}`);
  expect(summaries).toContainEqual(
    expect.stringMatching(/^change user\[email\]=zoe\+1@example.com {2}user\[name\]=Zoë & Co/),
  );
  expect(summaries).toContainEqual(expect.stringMatching(/^change user\[password\]=••••/));
  expect(summaries).toContainEqual(expect.stringMatching(/^submit user\[name\]=Z /));
  expect(summaries.join()).not.toMatch(/_unused|_target/);
});

test('labels a rejoin, its form recovery and LiveStash', () => {
  const exchanges = exchangesOf('1.2.10/reconnect');
  expect(exchanges.slice(5, 9).map(({ name }) => name)).toEqual(['disconnect', 'connect', 'rejoin', 'validate']);
  expect(exchanges[7].recoveredAt).toBe(12);
  expect(exchanges.filter(({ labels }) => labels.includes('form recovery'))).toEqual([exchanges[8]]);
  expect(exchangesOf('1.2.10/stash-ets').find(({ name }) => name === 'rejoin').labels).toEqual([
    'LiveStash: returns its stash id',
    'LiveStash: init-ets',
  ]);
});

test('a late close belongs to the view that live navigation replaced', () => {
  const exchanges = exchangesOf('1.2.10/navigation');
  const [navigate, close] = ['navigate', 'close'].map((name) => exchanges.find((exchange) => exchange.name === name));
  expect([navigate.view, close.view]).toEqual(['/about', exchanges[1].view]);
  expect(close.view).toMatch(/^Demo\./);
});

test('shows a broken frame with the reason, and goes on', () => {
  const capture = Capture.of(new Script().join(COUNTER).raw('received', '[oops').push('diff', { 0: '1' }).events);
  expect(capture.timeline.exchanges[2]).toMatchObject({ kind: 'broken', problem: 'The frame is not valid JSON.' });
  expect(capture.viewsAt(4).html('lv:a')).toBe('<p>1</p>');
});

test('lists views and components below their parents, with their renders', () => {
  const tree = (name, number) => {
    const capture = Capture.of(eventsOf(name));
    return viewTree(capture, capture.viewsAt(number), number).map((node) => [
      node.depth,
      node.cid ?? node.elementId,
      node.renders,
    ]);
  };
  expect(tree('1.2.10/nested', 10).map(([depth, id]) => [depth, id])).toEqual([
    [0, expect.stringMatching(/^phx-/)],
    [1, 'first'],
    [2, 'inner'],
  ]);
  expect(tree('1.2.10/components', 4).slice(1)).toEqual([
    [1, 1, 5],
    [2, 4, 2],
    [1, 2, 3],
    [1, 3, 2],
  ]);
});

test.each([
  { messages: 1000, bytes: Infinity },
  { messages: Infinity, bytes: 50_000 },
])('drops old messages past %o, and can still rebuild and save the rest', (caps) => {
  const script = new Script().join(COUNTER);
  for (let count = 1; count <= 5000; count++) script.push('diff', { 0: String(count) });
  const capture = Capture.of(script.events, caps);
  expect(capture.dropped).toBeGreaterThan(3000);
  expect(capture.timeline.exchanges).toHaveLength(5002 - capture.dropped);
  for (const number of [capture.dropped, capture.dropped + 1, 4777, 5002]) {
    expect(capture.viewsAt(number).html('lv:a')).toBe(`<p>${number - 2}</p>`);
  }
  expect(Capture.of(capture.events()).viewsAt(Infinity).html('lv:a')).toBe('<p>5000</p>');
});

test('after a clear, the next diff still has its view', () => {
  const script = new Script().join(COUNTER).click('add', { 0: '1' });
  const capture = Capture.of(script.events.splice(0));
  capture.clear();
  script.click('add', { 0: '2' }).events.forEach((event) => capture.add(event));
  expect(capture.timeline.exchanges.map(({ name }) => name)).toEqual(['add']);
  expect([4, 6].map((number) => capture.viewsAt(number).html('lv:a'))).toEqual(['<p>1</p>', '<p>2</p>']);
});
