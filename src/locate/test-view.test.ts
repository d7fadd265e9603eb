import { expect, test } from 'vitest';
import { TestView } from './test-view';
import { livePage } from './testing/page';

test('an ignored element keeps its first content, until it leaves the page', () => {
  const { browser } = livePage('');
  const ignored = new Map();
  const valueAfter = (html) =>
    new TestView(browser, { documentHtml: undefined, path: '/', viewHtml: () => html, ignored }).page.root
      .querySelector('input')
      ?.getAttribute('value');
  const box = (value) => `<div id="map" phx-update="ignore"><input type="hidden" value="${value}"></div>`;
  expect([box('A'), box('B'), '', box('C')].map(valueAfter)).toEqual(['A', 'A', undefined, 'C']);
});
