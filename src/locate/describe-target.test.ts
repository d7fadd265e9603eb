import { describe, expect, test } from 'vitest';
import { DEFAULT_RECORD_SETTINGS } from '../flow/settings';
import { describeTarget } from './describe-target';
import { livePage, marked } from './testing/page';

function targetIn(html, type = 'click_button', options = {}, settings = {}) {
  const view = livePage(html, options);
  return describeTarget(marked(view), view, { ...DEFAULT_RECORD_SETTINGS, ...settings }, { type }).target;
}

const shown = ({ inline, within, selector, text, via }) =>
  [via, inline ?? within, selector, text].filter((part) => part !== undefined).join(' | ');
const go = (attributes = '', text = 'Go') => `<button phx-click="go" ${attributes}>${text}</button>`;
const row = (id, name, mark = '') =>
  `<tr id="item-${id}"><td>${name}</td><td>${go(`phx-value-id="${id}" ${mark}`)}</td></tr>`;
const table = (...rows) => `<table><tbody id="items">${rows.join('')}</tbody></table>`;

describe('the plainest locator that is right', () => {
  test.each([
    ['text alone', go('it id="go"'), 'Go'],
    [
      'a test attribute before an id',
      `${go()}<p id="box"><b data-role="tools">${go('it')}</b></p>`,
      "[data-role='tools'] button | Go",
    ],
    ['a written id', `${go()}<p id="box">${go('it')}</p>`, '#box button | Go'],
    ['a form', `${go()}<form phx-submit="pay">${go('it')}</form>`, "form[phx-submit='pay'] button | Go"],
    ['a landmark', `${go()}<footer class="mt-4">${go('it')}</footer>`, 'footer button | Go'],
    ['its own event', `<button phx-click="go_on">Go on</button>${go('it')}`, "button[phx-click='go'] | Go"],
    ['an aria-label for an icon', `${go('', '')}${go('it aria-label="Next"', '')}`, "button[aria-label='Next'] | "],
    ['no generated id', `${go()}<p id="phx-GH3k">${go('it id="go-17"')}</p>`, 'p button | Go'],
    ['no count in brackets', go('it', 'Cart (3)'), 'Cart'],
    ['no record id in the text', go('it phx-value-id="317"', 'Approve order 317'), 'Approve order'],
    ['the other call where the text rules differ', go('it', 'Save<b>!</b>'), 'click_link | button | Save'],
    [
      'a row by its text',
      table(row(1, 'Ant'), row(2, 'Bee', 'it')),
      '#items tr:has(td:lexbor-contains("Bee")) button | Go',
    ],
    [
      'a position that does not count the empty-state row of a stream',
      `<ul id="l" phx-update="stream"><li id="none">None</li><li id="a-1">${go()}</li><li id="a-2">${go('it')}</li></ul>`,
      '#l li:nth-child(2 of :not(#none)) button | Go',
    ],
    [
      'a position for rows that read alike',
      table(row(1, 'Ant'), row(2, 'Ant', 'it')),
      '#items tr:nth-child(2) button | Go',
    ],
    [
      'a name without its counter',
      `<section><h2>Adults: 0</h2>${go()}</section><section><h2>Kids: 0</h2>${go('it')}</section>`,
      'section:has(h2:lexbor-contains("Kids")) button | Go',
    ],
    [
      "a row with no text by its input's value",
      `<ul id="l"><li><input value="Milk">${go()}</li><li><input value="Eggs">${go('it')}</li></ul>`,
      "#l li:has(input[value='Eggs']) button | Go",
    ],
    [
      'a card by its title, past the badges that all cards have',
      ['Oak', 'Elm']
        .map(
          (name) =>
            `<div><i>New</i><i>Sale</i><i>Wood</i><i>Big</i><h3>${name}</h3>${go(name === 'Elm' ? 'it' : '')}</div>`,
        )
        .join(''),
      'div:has(> h3:lexbor-contains("Elm")) button | Go',
    ],
    [
      'a card that is in no list by its title',
      `<div><p>${go()}</p></div><hr><hr><div><div><h2>Billing</h2></div><p>${go('it')}</p></div>`,
      'div:has(> div > h2:lexbor-contains("Billing")) button | Go',
    ],
  ])('%s', (_, html, expected) => {
    expect(shown(targetIn(html).locator)).toBe(expected);
  });

  test('a setting puts the position first, and the other form stays as an alternative', () => {
    const { locator, alternatives } = targetIn(
      table(row(1, 'Ant'), row(2, 'Bee', 'it')),
      'click_button',
      {},
      { rows: 'position' },
    );
    expect([locator, ...alternatives].map(({ kind }) => kind)).toEqual(['position', 'row']);
  });

  test('a record is named even where its text is part of another row', () => {
    expect(targetIn(table(row(1, 'Ant', 'it'), row(2, 'Antelope')))).toMatchObject({ row: undefined, record: 'Ant' });
  });

  test('forms for different handlers are no rows, and forms for one handler are', () => {
    const form = (event, label, mark = '') =>
      `<form phx-submit="${event}"><p>${label}</p><label>Email <input name="e" ${mark}></label></form>`;
    expect(targetIn(form('magic', 'Link') + form('password', 'Password', 'it'), 'fill_in').row).toBeUndefined();
    expect(targetIn(form('invite', 'Ann') + form('invite', 'Bob', 'it'), 'fill_in').row.text).toBe('Bob');
  });

  test('what only a later PhoenixTest can reach has a locator for that version', () => {
    const field = targetIn('<form id="f"><input name="q" aria-label="Search" it></form>', 'fill_in');
    expect(field).toMatchObject({
      problem: { fix: 'add a label' },
      later: { since: '0.12.0', locator: { text: 'Search' } },
    });
    const second = targetIn(
      '<form id="f" phx-submit="s"><button name="a">Stay</button><button it>Once</button></form>',
    );
    expect(second.later).toMatchObject({ since: '0.13.0', locator: { text: 'Once' } });
  });

  test('a row in a stream within a stream is named by its own input, not by the list around it', () => {
    const todo = (id, title, mark) =>
      `<div id="todos-${id}"><form phx-submit="save"><div><button type="button" phx-click="toggle" ${mark}></button>` +
      `<div><input type="text" name="title" value="${title}"></div><button type="button" phx-click="delete"></button></div></form></div>`;
    const list = (id, name, todos) =>
      `<div id="lists-${id}"><h1>${name}</h1><div><div id="todos-${id}" phx-update="stream">${todos}</div></div></div>`;
    const lists =
      list(1, 'Home', todo(5, 'Water plants') + todo(6, 'Fix the gate', 'it')) + list(2, 'Work', todo(7, 'Call'));
    const { locator, css, serverCss } = targetIn(`<div id="lists" phx-update="stream">${lists}</div>`);
    const expected = "form:has(input[value='Fix the gate']) button[phx-click='toggle']";
    expect([locator.selector, css, serverCss]).toEqual([expected, expected, expected]);
  });

  test('test attributes are configurable', () => {
    const { locator } = targetIn(go() + go('it data-spec="go"'), 'click_button', {}, { testAttributes: ['data-spec'] });
    expect(locator.selector).toBe("[data-spec='go']");
  });

  test('an inputs_for index may stand in an id, a record id may not', () => {
    const field = (key, mark = '') =>
      `<p><label for="f_${key}_n">Name</label><input id="f_${key}_n" name="f[${key}][n]" ${mark}></p>`;
    expect(targetIn(`<form id="f">${field(0)}${field(1, 'it')}</form>`, 'fill_in').locator.selector).toBe('#f_1_n');
    expect(JSON.stringify(targetIn(`<form id="f">${field(317)}${field(318, 'it')}</form>`, 'fill_in'))).not.toContain(
      '318',
    );
  });
});

describe("the test's view of the page, not the browser's", () => {
  test('a twin in the root layout does not count, and one that a script removed does', () => {
    expect(shown(targetIn(go('it'), 'click_button', { layout: go() }).locator)).toBe('Go');
    const rendered = `<nav>${go()}</nav><main>${go('it')}</main>`;
    expect(shown(targetIn(rendered, 'click_button', { shown: `<main>${go('it')}</main>` }).locator)).toBe(
      'main button | Go',
    );
  });

  test('an element is found through wrappers and siblings that a script added', () => {
    const target = targetIn(go('it'), 'click_button', {
      shown: `<button>Close</button><div class="tooltip">${go('it')}</div>`,
    });
    expect(shown(target.locator)).toBe('Go');
  });

  test.each([
    ['layout', '', { layout: go('it') }],
    ['script', '<div id="box"></div>', { shown: `<div id="box">${go('it')}</div>` }],
    [
      'portal',
      `<template id="p"><div>${go()}</div></template>`,
      { layout: `<div data-phx-teleported-src="p">${go('it')}</div>` },
    ],
  ])('an element of the %s has no locator', (place, html, options) => {
    expect(targetIn(html, 'click_button', options)).toMatchObject({ place, problem: { reason: expect.any(String) } });
  });

  test.each([
    ['fill_in', '<form id="f"><input name="q" placeholder="Search" it></form>', 'add a label'],
    ['fill_in', '<label>Q <input name="q" it></label>', 'put the field in a form'],
    [
      'uncheck',
      '<form id="f"><label><input type="checkbox" name="a" checked it> A</label></form>',
      'add a hidden input with the same name before the checkbox',
    ],
  ])('%s on %s names the fix', (type, html, fix) => {
    expect(targetIn(html, type).problem.fix).toBe(fix);
  });
});
