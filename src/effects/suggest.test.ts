import { expect, test } from 'vitest';
import { DEFAULT_RECORD_SETTINGS as settings } from '../flow/settings';
import { livePage } from '../locate/testing/page';
import { digestOf, suggestAssertions } from './suggest';

function suggest(before, after, { path = '/', digest = false, ...rest } = {}) {
  const pages = { before: digest ? digestOf(livePage(before)) : livePage(before), after: livePage(after, { path }) };
  return JSON.parse(
    JSON.stringify(
      suggestAssertions({ typed: [], ownRow: [], filling: false, moved: false, settings, ...pages, ...rest }),
    ),
  );
}

const has = (selector, options) => ({ type: 'assert_has', selector, ...options });
const list = (...names) => `<ul id="l">${names.map((name) => `<li>${name}</li>`).join('')}</ul>`;
const flash = (text) => `<div id="flash-info" role="alert"><p>${text}</p></div>`;

test.each([
  ['a flash', '', flash('Saved'), [has('#flash-info', { text: 'Saved' })]],
  ['no time', '', flash('Saved at 12:04:31'), [has('#flash-info', { text: 'Saved at' })]],
  ['no date', '', flash('Due 3 March 2031, as agreed'), [has('#flash-info', { text: 'as agreed' })]],
  ['no id', '', flash('Order #17 was placed'), [has('#flash-info', { text: 'was placed' })]],
  ['no token', '', flash('Your key is 9f8e7d6c5b4a3f2e'), [has('#flash-info', { text: 'Your key is' })]],
  [
    'an error',
    '<form id="f"></form>',
    '<form id="f"><p class="text-error">is taken</p></form>',
    [has('#f p', { text: 'is taken' })],
  ],
  ['an amount', '', '<p>It costs $9.00</p>', [has('p', { text: 'It costs $9.00', exact: true })]],
  [
    'an error with no class, before other text',
    '<form id="f"></form>',
    '<h1>Files</h1><form id="f"><p>Too large</p></form>',
    [has('#f p', { text: 'Too large' })],
  ],
  ['a counter, exactly', '<h2>Likes: 1</h2>', '<h2>Likes: 2</h2>', [has('h2', { text: 'Likes: 2', exact: true })]],
  ['a removed row', list('Ant', 'Bee'), list('Bee'), [{ type: 'refute_has', selector: '#l li', text: 'Ant' }]],
  [
    'a removed row that is part of another',
    list('Ant', 'Antelope'),
    list('Antelope'),
    [{ type: 'refute_has', selector: '#l li', text: 'Ant', exact: true }],
  ],
  [
    'a removed row, without its code',
    list('ENG-4 Ant', 'Bee'),
    list('Bee'),
    [{ type: 'refute_has', selector: '#l li', text: 'Ant' }],
  ],
  [
    'a flash, and the row that it claims',
    list('Ant', 'Bee'),
    flash('Deleted') + list('Bee'),
    [has('#flash-info', { text: 'Deleted' }), { type: 'refute_has', selector: '#l li', text: 'Ant' }],
  ],
  ['a second row that reads the same', list('Ant'), list('Ant', 'Ant'), [has('#l li:nth-child(2)', { text: 'Ant' })]],
  ['a new order', list('Ant', 'Bee'), list('Bee', 'Ant'), [has('#l li', { at: 1, text: 'Bee' })]],
  [
    'a state',
    '<button id="b" aria-pressed="false">B</button>',
    '<button id="b" aria-pressed="true">B</button>',
    [has("#b[aria-pressed='true']")],
  ],
  [
    'nothing in an ignored element',
    '<p id="p" phx-update="ignore">Old</p>',
    '<p id="p" phx-update="ignore">New</p>',
    [],
  ],
  ['nothing for a clock', '<p>12:00:01</p>', '<p>12:00:02</p>', []],
  ['nothing that was true before', flash('Saved'), flash('Saved'), []],
])('%s', (_, before, after, expected) => {
  expect(suggest(before, after)).toEqual(expected);
});

test('after a page load: the flash and the typed row, and none of the rows that were in the database', () => {
  const after = flash('Created') + list('Old row', '12.5', 'Hammer');
  expect(
    suggest('<h1>New</h1>', after, { digest: true, moved: true, path: '/products', typed: ['12.5', 'Hammer'] }),
  ).toEqual([has('#flash-info', { text: 'Created' }), has('#l li', { text: 'Hammer' })]);
});

test('a standing notice on a new page is not its flash', () => {
  const after = `<div class="alert">You are running the local mail adapter.</div>${flash('<span class="alert">Sent</span>')}`;
  expect(suggest('', after, { moved: true })).toEqual([has('#flash-info', { text: 'Sent' })]);
});

test.each([
  ['/products/17/edit', { path: '/products/*/edit' }],
  ['/?tab=files', { path: '/', query: { tab: 'files' } }],
  ['/search?user_id=17&q=a', { path: '/search' }],
  ['/issues/ENG-4/edit', { path: '/issues/*/edit' }],
  ['/boards/NCXwCzO', { path: '/boards/*' }],
  ['/posts/hello-world-17', { path: '/posts/*' }],
  ['/v2/2fa/step-3/caf%C3%A9', { path: '/v2/2fa/step-3/caf%C3%A9' }],
  ['/audit?after=abc&first=2', { path: '/audit' }],
  ['/audit?p=ZzNRQUFBQUJkd0pwWkdJMzYx', { path: '/audit' }],
])('the path %s', (path, expected) => {
  expect(suggest('', '', { path })).toEqual([{ type: 'assert_path', ...expected }]);
});

const row = (id, name, price) => `<tr id="products-${id}"><td>${name}</td><td>${price}</td></tr>`;
const table = (...rows) => `<table><tbody id="products" phx-update="stream">${rows.join('')}</tbody></table>`;
const KETTLE = '#products tr:has(td:lexbor-contains("Kettle"))';

test.each([
  ['21', '$21.00'],
  ['1200.5', '1,200.50'],
  ['Active', 'active'],
])("an edit to %s is sought as %s in its own record's row, before any text typed earlier", (value, shown) => {
  const after = table(row(701, 'Teapot', shown), row(702, 'Kettle', shown));
  const entered = { values: [value], held: ['Kettle', value] };
  expect(suggest('<form></form>', after, { moved: true, typed: ['Kettle'], entered })).toMatchObject([
    has(`${KETTLE} td`, { text: shown, exact: true, row: { text: 'Kettle', record: true } }),
  ]);
});

test('a saved number that only another row shows is not asserted', () => {
  const entered = { values: ['21'], held: ['Kettle', '21'] };
  expect(suggest('', table(row(701, 'Teapot', 21), row(702, 'Kettle', 5)), { moved: true, entered })).toEqual([]);
});

test('a change in the row that was acted on is sought in that row', () => {
  const [before, after] = ['new', 'sold'].map((state) => table(row(701, 'Teapot', 'new'), row(702, 'Kettle', state)));
  expect(suggest(before, after, { target: { row: { text: 'Kettle' } } })).toMatchObject([
    has(`${KETTLE} td`, { text: 'sold' }),
  ]);
});

test('a change that a button elsewhere makes in a row is sought in that row', () => {
  const [before, after] = ['new', 'sold'].map((state) => table(row(701, 'Teapot', 'new'), row(702, 'Kettle', state)));
  expect(suggest(before, after)).toMatchObject([has(`${KETTLE} td`, { text: 'sold' })]);
});

test("a sort is shown by the rows' order, not by a link that echoes the query", () => {
  const page = (sort, ...names) =>
    `<nav><ul><li>Home</li><li><a href="/?sort=${sort}" aria-current="page">1</a></li></ul></nav>${list(...names)}`;
  expect(suggest(page('asc', 'Ant', 'Bee'), page('desc', 'Bee', 'Ant'), { path: '/?sort=desc' })[1]).toEqual(
    has('#l li', { at: 1, text: 'Bee' }),
  );
});

test('a count that happens to equal an id is asserted, unless the step sent that id', () => {
  const [before, after] = [1, 2].map(
    (count) => `<p id="n">Picked: ${count}</p>${table(row(1, 'Teapot', 5), row(2, 'Kettle', 5))}`,
  );
  expect(suggest(before, after, { sentIds: ['1'] })).toEqual([has('#n', { text: 'Picked: 2', exact: true })]);
  expect(suggest(before, after, { sentIds: ['2'] })).toEqual([]);
});

test('a total over rows that the person did not make gives way to their own row', () => {
  const page = (left, state) =>
    `<p>${left} left</p>${table(row(701, 'Teapot', 5), row(702, 'Kettle', `<b data-state="${state}">x</b>`))}`;
  const target = { row: { css: '#products tr', text: 'Kettle', record: true } };
  const after = (typed) => suggest(page(9, 'open'), page(8, 'done'), { target, typed });
  expect(after(['Kettle', 'Teapot'])).toEqual([has('p', { text: '8 left' })]);
  expect(after(['Kettle'])).toMatchObject([{ selector: expect.stringContaining("[data-state='done']") }]);
});

const columns = (todo, done) => `<section><h2>To do</h2>${todo}</section><section><h2>Done</h2>${done}</section>`;
const stars = (...kinds) => `<p id="stars">${kinds.map((kind) => `<span class="star-${kind}"></span>`).join('')}</p>`;

test.each([
  [
    'a card in another column',
    columns('<p>Ant</p>', ''),
    columns('', '<p>Ant</p>'),
    has('section:nth-child(2)', { text: 'Ant' }),
  ],
  ['a class that hid it', '<p id="a" class="x hidden">Ant</p>', '<p id="a" class="y">Ant</p>', has('#a:not(.hidden)')],
  [
    'the last star',
    stars('empty', 'empty', 'empty'),
    stars('solid', 'solid', 'empty'),
    has('#stars span:nth-child(2).star-solid'),
  ],
])('where no text changes: %s', (_, before, after, expected) => {
  expect(suggest(before, after)).toEqual([expected]);
});

test("a form that comes into the view's own container", () => {
  expect(suggest('<h1>A</h1>', '<h1>A</h1><form><input></form>')).toEqual([has('form')]);
});

test('a patch is shown by its effect as well as its path', () => {
  expect(suggest(list('Ant', 'Bee'), list('Bee', 'Ant'), { path: '/?sort=desc' })).toEqual([
    { type: 'assert_path', path: '/', query: { sort: 'desc' } },
    has('#l li', { at: 1, text: 'Bee' }),
  ]);
});

test('a status that a twin shows already is sought in its own place', () => {
  const [before, after] = ['', 'Held'].map((text) => `<p role="status">${text}</p><p role="status">Held</p>`);
  expect(suggest(before, after)).toEqual([has('p:nth-child(1)', { text: 'Held' })]);
});

test("a file's name is asserted without its progress", () => {
  expect(suggest('', '<p>cat.txt 0%</p>', { typed: ['cat.txt'] })).toEqual([has('p', { text: 'cat.txt' })]);
});
