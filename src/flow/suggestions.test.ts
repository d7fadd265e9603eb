import { expect, test } from 'vitest';
import { removeWithSuggestions, toggleWithSuggestions } from './suggestions';

const has = (id, more) => ({ id, type: 'assert_has', selector: 'p', ...more });
const later = [
  has('b', { suggested: true }),
  has('own'),
  has('off', { suggested: true, disabled: true }),
  { id: 'next', type: 'reload' },
  has('d', { suggested: true }),
];
const short = (edits) => edits.map(({ op, id }) => `${op} ${id}`);

test("an action takes its own suggestions with it, and not the user's assertions", () => {
  const steps = [{ id: 'a', type: 'reload' }, ...later];
  expect(short(removeWithSuggestions(steps))).toEqual(['remove a', 'remove b', 'remove off']);
  expect(short(toggleWithSuggestions(steps))).toEqual(['update a', 'update b', 'remove off']);
});

test('an assertion goes alone', () => {
  expect(short(removeWithSuggestions(later))).toEqual(['remove b']);
});
