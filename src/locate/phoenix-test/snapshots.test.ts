import { JSDOM } from 'jsdom';
import { expect, test } from 'vitest';
import { queryAll } from './query';
import { markSnapshot } from './snapshots';

const parse = (html: string) => new JSDOM(html).window.document;

test('a page that may change is searched anew', () => {
  const { body } = parse('<p><b></b></p><p></p>');
  expect(queryAll(body, 'p:has(b)')).toHaveLength(1);
  body.lastElementChild!.innerHTML = '<b></b>';
  expect(queryAll(body, 'p:has(b)')).toHaveLength(2);
});

test("a snapshot's results are kept apart by root, and a caller cannot spoil them", () => {
  const document = parse('<p><b></b></p><div><p><b></b></p></div>');
  markSnapshot(document);
  queryAll(document.body, 'p:has(b)').pop();
  expect(queryAll(document.body, 'p:has(b)')).toHaveLength(2);
  expect(queryAll(document.querySelector('div')!, 'p:has(b)')).toHaveLength(1);
});
