import { expect, test } from 'vitest';
import { Views } from './views';

function joined(rendered) {
  const views = new Views();
  const receive = (event, payload, joinRef = '1') =>
    views.apply({ joinRef, ref: null, topic: 'lv:a', event, payload }, 'received');
  const problem = receive('phx_reply', { status: 'ok', response: { rendered } });
  return { views, receive, problem, html: (options?) => views.html('lv:a', options) };
}

const rows = (ref, ...ids) => ({ d: ids.map((id) => [id]), stream: [ref, ids.map((id) => [id, -1, null]), []] });
const list = (id, stream) => ({
  s: [`<ul id="${id}" phx-update="stream">`, '</ul>'],
  0: { ...stream, s: ['<li id="', '"></li>'] },
});

test("marks a component's root element, past HEEx's comments", () => {
  const { html } = joined({
    s: ['', ''],
    0: 1,
    c: { 1: { s: ['<!-- <A.render> a.ex:1 -->\n<p>', '</p>'], 0: 2 }, 2: { s: ['<br/>'] } },
  });
  expect(html({ components: true })).toBe(
    '<!-- <A.render> a.ex:1 -->\n<p data-phx-component="1"><br data-phx-component="2"/></p>',
  );
  expect(html()).toBe('<!-- <A.render> a.ex:1 -->\n<p><br/></p>');
});

test('a clone keeps its state', () => {
  const { views, receive, html } = joined({ s: ['', ''], 0: 1, c: { 1: { s: ['<p>', '</p>'], 0: 'old' } } });
  const before = views.clone();
  receive('diff', { c: { 1: { 0: 'new' } } });
  expect([html(), before.html('lv:a')]).toEqual(['<p>new</p>', '<p>old</p>']);
});

test('ignores late messages for the view that live navigation replaced', () => {
  const { views, receive, html } = joined({ s: ['', ''], 0: 'first' });
  receive('phx_reply', { response: { rendered: { s: ['', ''], 0: 'second' } } }, '2');
  receive('diff', { 0: 'late' });
  receive('phx_close', {});
  expect([html(), views.topics()]).toEqual(['second', ['lv:a']]);
  receive('phx_close', {}, '2');
  expect(views.topics()).toEqual([]);
});

test('reads the stream inserts of LiveView 0.20.0', () => {
  const { receive, html } = joined(list('l', rows('0', 'a', 'b')));
  receive('diff', { 0: { d: [['c']], stream: ['0', { c: [0, 2] }, []] } });
  expect(html()).toBe('<ul id="l" phx-update="stream"><li id="c"></li><li id="a"></li></ul>');
});

test('a stream keeps its rows in a re-sent container, and loses them in another', () => {
  const { receive, html } = joined({ s: ['', ''], 0: list('l', rows('0', 'a')) });
  receive('diff', { 0: list('l', rows('0', 'b')) });
  expect(html()).toBe('<ul id="l" phx-update="stream"><li id="a"></li><li id="b"></li></ul>');
  receive('diff', { 0: list('other', rows('0', 'c')) });
  expect(html()).toBe('<ul id="other" phx-update="stream"><li id="c"></li></ul>');
});

test("a component that borrows another's tree does not get its stream rows", () => {
  const { html } = joined({
    s: ['', '', ''],
    0: 1,
    1: 2,
    c: { 1: list('l', rows('0', 'a')), 2: { s: 1, 0: rows('0', 'b') } },
  });
  expect(html().match(/<li id="."/g)).toEqual(['<li id="a"', '<li id="b"']);
});

test('streams rows that are components', () => {
  const row = (id) => ({ s: [`<li id="${id}"></li>`] });
  const { receive, html } = joined({
    s: ['', ''],
    0: { s: ['', ''], d: [[1]], stream: ['0', [['a', -1, null]], []] },
    c: { 1: row('a') },
  });
  receive('diff', { 0: { d: [[2]], stream: ['0', [['b', 0, null]], []] }, c: { 2: row('b') } });
  expect(html()).toBe('<li id="b"></li><li id="a"></li>');
});

test('`__proto__` keys reach no prototype', () => {
  const { receive, html } = joined({ s: ['<p>', '</p>'], 0: { s: ['', ''], k: { 0: { 0: 'a' }, kc: 1 } } });
  const bad = '"__proto__":{"polluted":"yes","0":"x"},"constructor":{"prototype":{"polluted":"yes"}}';
  receive('diff', JSON.parse(`{${bad},"0":{${bad},"k":{${bad},"0":{${bad},"0":"b"},"kc":1}}}`));
  receive('diff', JSON.parse(`{"c":{${bad}}}`));
  expect(html()).toBe('<p>b</p>');
  expect({}.polluted).toBeUndefined();
});

const nested = (depth) => Array.from({ length: depth }).reduce((inner) => ({ s: ['', ''], 0: inner }), 'x');

test.each([
  ['row count', { 0: { s: ['x'], k: { kc: 1e12 } } }],
  ['Row 0', { 0: { s: ['x'], k: { kc: 1e6 } } }],
  ['nested more than 500', { 0: nested(50_000) }],
  ['nested more than 500', { c: { 1: { s: 2 }, 2: { s: 1 } } }],
  ['never sent', { 0: { 0: 'x' } }],
  ['statics are missing', { 0: { s: 3 } }],
  ['which is unknown', { c: { 1: { s: -9 } } }],
])('refuses a diff, changes nothing and goes on: %s', (reason, diff) => {
  const { receive, html } = joined({ s: ['', ' ', ''], 0: 'a', 1: 'b' });
  expect(receive('diff', { 1: 'lost', ...diff })).toContain(reason);
  receive('diff', { 0: 'c' });
  expect(html()).toBe('c b');
});

test('gives no HTML for components that multiply past the limit or contain themselves', () => {
  const doubling = Array.from({ length: 60 }, (_, cid) =>
    cid ? { s: ['', '', ''], 0: cid - 1, 1: cid - 1 } : { s: ['x'] },
  );
  expect(joined({ s: ['', ''], 0: 59, c: { ...doubling } }).html()).toBeUndefined();
  expect(joined({ s: ['', ''], 0: 1, c: { 1: { s: ['', ''], 0: 1 } } }).html()).toBeUndefined();
});
