import { JSDOM } from 'jsdom';
import { describe, expect, test } from 'vitest';
import { jsCommands } from './bindings';
import { labelsOf } from './fields';
import { predict } from './predict';
import { queryAll } from './query';

// These cases follow from the libraries' source. The recorded ones are in oracle.test.ts.
const parser = new new JSDOM().window.DOMParser();

function view(html) {
  const page = `<!DOCTYPE html><nav></nav><div id="main" data-phx-session="s">${html}</div>`;
  return parser.parseFromString(page, 'text/html').getElementById('main');
}

const live = (html, call) => predict({ root: view(html), driver: 'live', title: 'Shop' }, call);
const form = (html) => `<form id="f" phx-change="validate" phx-submit="save">${html}</form>`;
const NAME = '<label>Name<input name="name"></label>';

describe('a nested LiveView', () => {
  const html = '<div id="cart" data-phx-session="c"><button phx-click="add">Add</button><a href="/pay">Pay</a></div>';
  const add = { call: 'click_button', text: 'Add' };

  test('gets its events only through within', () => {
    expect(live(html, add)).toMatchObject({ kind: 'other', message: expect.stringContaining('within("#cart")') });
    expect(live(html, { ...add, within: ['[id="cart"]'] }).kind).toBe('other');
    expect(live(html, { ...add, within: ['#cart'] })).toMatchObject({ kind: 'hit', effect: 'event' });
  });

  test('has links that work from the parent', () => {
    expect(live(html, { call: 'click_link', text: 'Pay' })).toMatchObject({ kind: 'hit', effect: 'navigate' });
  });

  test('does not see its parent', () => {
    expect(live(html, { call: 'assert_has', selector: '#main a' }).kind).toBe('pass');
    expect(live(html, { call: 'assert_has', selector: '#main a', within: ['#cart'] }).kind).toBe('fail');
  });
});

test.each([
  ['method', '<button data-method="delete" data-to="/" data-csrf="t">Go</button>'],
  ['submit', form('<button>Go</button>')],
  ['event', form('<button phx-click="go">Go</button>')],
  ['dispatch-change', form(`<button type="button" phx-click='[["dispatch",{"event":"change"}]]'>Go</button>`)],
])('a button has the effect %s', (effect, html) => {
  expect(live(html, { call: 'click_button', text: 'Go' })).toMatchObject({ kind: 'hit', effect });
});

test.each([
  ['a disabled hidden input', '<input type="hidden" name="on" value="false" disabled>'],
  ['a selected option without a value', '<select name="size"><option>Small</option></select>'],
])('LiveViewTest refuses a form with %s', (_, field) => {
  expect(live(form(NAME), { call: 'fill_in', label: 'Name' }).kind).toBe('hit');
  expect(live(form(NAME + field), { call: 'fill_in', label: 'Name' }).kind).toBe('other');
});

test('a call that would lose values is not a hit', () => {
  const list = '<label>Name<input name="n[]"></label>';
  expect(live(form(list), { call: 'fill_in', label: 'Name' }).kind).toBe('hit');
  expect(live(form(`${list}<input name="n[]" value="y">`), { call: 'fill_in', label: 'Name' }).kind).toBe('other');
  const select =
    '<label>S<select name="s" multiple><option value="a">A</option><option value="b">B</option></select></label>';
  expect(live(form(select), { call: 'select', label: 'S', options: ['A', 'B'] }).kind).toBe('other');
});

test('a disabled field is refused before the submit that would raise', () => {
  const html = '<form id="f" phx-submit="save"><label>Name<input name="name" disabled></label></form>';
  expect(live(html, { call: 'fill_in', label: 'Name' }).kind).toBe('not_actionable');
});

test('upload needs a live file input', () => {
  const call = { call: 'upload', label: 'Photo' };
  expect(live(form('<label>Photo<input type="file" name="p" data-phx-upload-ref="r"></label>'), call).kind).toBe('hit');
  expect(live(form('<label>Photo<input type="file" name="p"></label>'), call).kind).toBe('not_actionable');
});

test('the title comes from the page, not from the view', () => {
  expect(live('', { call: 'assert_has', selector: 'title', text: 'Shop' }).kind).toBe('pass');
  expect(live('', { call: 'assert_has', selector: 'title', text: 'Cart' }).kind).toBe('fail');
});

test('a failure lists the near matches', () => {
  const result = live('<a href="/a">Show</a><a href="/b">Edit</a>', { call: 'click_link', text: 'Delete' });
  expect(result.near.map((link) => link.textContent)).toEqual(['Show', 'Edit']);
});

test('queryAll includes the root and nothing around it', () => {
  const root = view('<p></p>');
  expect(queryAll(root, 'div')).toEqual([root]);
  expect(queryAll(root, 'nav + div p')).toEqual([]);
});

test('labelsOf gives wrapping and pointing labels', () => {
  const root = view('<label for="a">A</label><label>B<input id="a"></label><label for="c">C</label>');
  expect(labelsOf(root, root.querySelector('input')).map((label) => label.textContent)).toEqual(['A', 'B']);
});

test.each([
  ['save', [['push', { event: 'save' }]]],
  ['[["hide",{"to":"#m"}],7]', [['hide', { to: '#m' }]]],
  ['[broken', []],
  [null, []],
])('jsCommands(%s)', (value, commands) => {
  expect(jsCommands(value)).toEqual(commands);
});

test('a text too long for lexbor is matched in the pieces that the test will hold', () => {
  const texts = ['Quarterly sales report', 'Quarterly sales draft report', 'Quarterly sales and sales report'];
  const root = view(texts.map((text) => `<p>${text}</p>`).join(''));
  const found = queryAll(root, 'p:lexbor-contains("Quarterly sales report")');
  expect(found.map((element) => element.textContent)).toEqual([texts[0], texts[2]]);
});
