import { expect, test } from 'vitest';
import { PageHistory, TestView } from './test-view';
import { livePage } from './testing/page';

test('an ignored element keeps its first content, until it leaves the page', () => {
  const { browser } = livePage('');
  const history = new PageHistory();
  const valueAfter = (html) =>
    new TestView(browser, { documentHtml: undefined, path: '/', viewHtml: () => html, history }).page.root
      .querySelector('input')
      ?.getAttribute('value');
  const box = (value) => `<div id="map" phx-update="ignore"><input type="hidden" value="${value}"></div>`;
  expect([box('A'), box('B'), '', box('C')].map(valueAfter)).toEqual(['A', 'A', undefined, 'C']);
});

test('a page that is built from the one before knows the ids of its new rows, also in a nested LiveView', () => {
  const { browser } = livePage('');
  const history = new PageHistory();
  const viewOf = (outer, inner) => {
    const list = (ids) => `<ul>${ids.map((id) => `<li id="item-${id}">a</li>`).join('')}</ul>`;
    const main = `${list(outer)}<div id="child" data-phx-parent-id="phx-main"></div>`;
    const viewHtml = (id) => (id === 'child' ? list(inner) : main);
    return new TestView(browser, { documentHtml: undefined, path: '/', viewHtml, history });
  };
  const first = viewOf([101], [201]);
  expect(first.ids.has('102')).toBe(false);
  const second = viewOf([101, 102], [202]);
  expect(['101', '102', '202'].map((id) => second.ids.has(id))).toEqual([true, true, true]);
  const shown = ({ page }) => [...page.root.querySelectorAll('li')].map(({ id }) => id.slice(5));
  expect([shown(first), shown(second)]).toEqual([
    ['101', '201'],
    ['101', '102', '202'],
  ]);
});
