import { expect, test } from 'vitest';
import { DEFAULT_RECORD_SETTINGS } from '../flow/settings';
import { livePage, marked } from '../locate/testing/page';
import { Reader } from './reads';

function placesOf(html, params, typed = []) {
  const view = livePage(html);
  const reads = new Reader(view, DEFAULT_RECORD_SETTINGS, [view.see(marked(view)).element], typed).inParams(params);
  return Object.fromEntries((reads ?? []).map(({ key, attribute }) => [key, attribute]));
}

test('two ids that happen to be equal are each read from their own place', () => {
  const html = '<ul data-list-id="1"><li it data-id="1">Milk</li></ul>';
  expect(placesOf(html, { id: '1', list_id: '1' })).toEqual({ id: 'data-id', list_id: 'data-list-id' });
  const flat = '<ul><li it data-list-id="1" data-id="1">Milk</li></ul>';
  expect(placesOf(flat, { id: '1', listId: '1' })).toEqual({ id: 'data-id', listId: 'data-list-id' });
});

test('a number of one run is read from the page, whatever its key', () => {
  const html = '<div it data-ticket="576460752303423" data-size="250">Job</div>';
  expect(placesOf(html, { ticket: '576460752303423', size: '250' })).toEqual({ ticket: 'data-ticket' });
  expect(placesOf(html, { ticket: '576460752303423' }, ['576460752303423'])).toEqual({});
});
