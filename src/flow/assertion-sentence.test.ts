import { expect, test } from 'vitest';
import { listRows } from './assertion-folds';
import { stepSentence } from './sentence';

const rows = (...names) => names.map((name) => ({ name }));
const NO = { type: 'refute_has' };

test.each([
  [{ text: 'Product updated' }, { kind: 'message' }, 'Expect the message "Product updated"'],
  [{ text: '99', exact: true }, { kind: 'cell', rows: rows('Oak shelf') }, 'Expect the row "Oak shelf" to show "99"'],
  [{ text: 'Lamp', ...NO }, { kind: 'row' }, 'Expect no row "Lamp"'],
  [{ text: 'Lamp', guard: 'before' }, { kind: 'row' }, 'Beforehand, expect the row "Lamp"'],
  [{ text: 'Lamp', guard: 'after' }, { kind: 'row', name: 'Done' }, 'Expect the row "Lamp" in "Done" to stay'],
  [{ text: 'Lamp', count: 2 }, { kind: 'row' }, 'Expect 2 rows with "Lamp"'],
  [{ text: 'B' }, { kind: 'order', rows: rows('A', 'B') }, 'Expect the rows "A", "B" to be in this order'],
  [{}, { kind: 'state', name: 'Pin', rows: rows('A'), state: 'pressed' }, 'Expect "Pin" in the row "A" to be pressed'],
  [NO, { kind: 'part', name: 'dialog' }, 'Expect no dialog'],
  [{ value: 'Ada' }, { kind: 'field', name: 'Name' }, 'Expect the field "Name" to hold "Ada"'],
  [{ selector: 'title', text: 'Inbox' }, undefined, 'Expect the page title "Inbox"'],
  [{ text: 'Hi' }, undefined, 'Expect #x with "Hi"'],
  [{}, { kind: 'message' }, 'Expect #x'],
])('%j about %j', (options, about, sentence) => {
  expect(stepSentence({ id: 'a', type: 'assert_has', selector: '#x', ...options, about })).toBe(sentence);
});

const has = (id, more) => ({ id, type: 'assert_has', selector: 'p', suggested: true, ...more });
const steps = [
  { id: 'A', type: 'reload' },
  has('own', { suggested: undefined }),
  has('guard', { guard: 'before' }),
  { id: 'B', type: 'reload' },
  has('effect'),
];

test.each([
  ["suggestions fold away, and the user's own assertion does not", {}, 'A own B'],
  ['a guard shows under its action', { folded: { A: true, B: false } }, 'A B guard effect'],
  ["a recording's latest action is unfolded", { latest: 'B' }, 'A own B guard effect'],
  ['the step that is being played shows', { isPinned: ({ id }) => id === 'effect' }, 'A own B effect'],
])('%s', (_, folding, expected) => {
  const shown = listRows(steps, { folded: {}, isPinned: () => false, ...folding });
  expect(shown.map(({ step }) => step.id).join(' ')).toBe(expected);
  expect(shown.map(({ index }) => steps[index])).toEqual(shown.map(({ step }) => step));
});
