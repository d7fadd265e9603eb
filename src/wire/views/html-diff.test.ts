import { expect, test } from 'vitest';
import { diffHtml, foldUnchanged } from './html-diff';
import { htmlLines } from './html-lines';

const changed = (before, after) => diffHtml(before, after).filter(({ change }) => change !== 'same');

test('gives the changed element, its place and the changed characters', () => {
  const page = (count) => `<div id="box"><h1>Title</h1><p>Count: ${count}.</p></div>`;
  expect(changed(page(9), page(10))).toMatchObject([
    { change: 'removed', text: '<p>Count: 9.</p>', span: [10, 11] },
    { change: 'added', text: '<p>Count: 10.</p>', span: [10, 12], place: { id: 'box', path: [1] } },
  ]);
});

test('HTML that is nested too deep to parse is compared as it is written', () => {
  const deep = '<div>'.repeat(100_000);
  expect(changed(`${deep}\na`, `${deep}\nb`).map(({ text }) => text)).toEqual(['a', 'b']);
});

test('folds what is far from a change', () => {
  const list = (last) => `${'<p>x</p>'.repeat(10)}<p>${last}</p>`;
  const lines = foldUnchanged(diffHtml(list('a'), list('b')));
  expect(lines.map((line) => line.count ?? line.change)).toEqual([7, 'same', 'same', 'same', 'removed', 'added']);
});

test("reads the file and line from HEEx's annotations", () => {
  const button =
    '<!-- @caller lib/page.ex:7 (app) --><!-- <Web.Core.button> lib/core.ex:90 (app) --><button data-phx-loc="91">Go</button><!-- </Web.Core.button> -->';
  const html = `<!-- <Web.Page.render> lib/page.ex:5 (app) --><div data-phx-loc="6">${button}<p data-phx-loc="8">Hi</p></div><!-- </Web.Page.render> --><hr>`;
  expect(htmlLines(html).map(({ text, source }) => [text, source && `${source.file}:${source.line}`])).toEqual([
    ['<div>', 'lib/page.ex:6'],
    ['<button>Go</button>', 'lib/core.ex:91'],
    ['<p>Hi</p>', 'lib/page.ex:8'],
    ['</div>', 'lib/page.ex:6'],
    ['<hr>', undefined],
  ]);
});

test('the changed part of a line is made of whole words', () => {
  const { text, span } = diffHtml('<input class="a">', '<input checked class="a">').at(-1);
  expect(text.slice(...span)).toBe('checked ');
});
