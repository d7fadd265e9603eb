import { expect, test } from 'vitest';
import { moveWithAssertions, removeWithSuggestions, replaceSuggestions, toggleWithSuggestions } from './suggestions';

const has = (id, more) => ({ id, type: 'assert_has', selector: 'p', ...more });
const suggested = (id, more) => has(id, { suggested: true, ...more });
const steps = [
  { id: 'A', type: 'reload' },
  suggested('a1'),
  suggested('b0', { guard: 'before' }),
  { id: 'B', type: 'reload' },
  suggested('b1'),
  has('own'),
  suggested('off', { disabled: true }),
  suggested('c0', { guard: 'before' }),
  { id: 'C', type: 'reload' },
];
const short = (edits) => edits.map(({ op, id }) => `${op} ${id}`);

function orderAfter(start, edits) {
  let ids = start.map(({ id }) => id);
  for (const { op, step, id = step.id, after } of edits) {
    ids = ids.filter((other) => other !== id);
    if (op !== 'remove') ids.splice(ids.indexOf(after) + 1, 0, id);
  }
  return ids.join(' ');
}

test("an action takes its own suggestions with it, and not the user's assertions or the next action's guard", () => {
  expect(short(removeWithSuggestions(steps, 'B'))).toEqual(['remove B', 'remove b0', 'remove b1', 'remove off']);
  expect(short(toggleWithSuggestions(steps, 'B'))).toEqual(['update B', 'update b0', 'update b1', 'remove off']);
});

test('an assertion goes alone', () => {
  expect(short(removeWithSuggestions(steps, 'b1'))).toEqual(['remove b1']);
});

test.each([
  [3, 2, 'b0 B b1 own off A a1 c0 C'],
  [3, 4, 'A a1 c0 C b0 B b1 own off'],
  [0, 8, 'b0 B b1 own off c0 C A a1'],
  [8, 5, 'A a1 c0 C b0 B b1 own off'],
  [5, 1, 'A own a1 b0 B b1 off c0 C'],
])('a move from %i to %i keeps each action with its assertions', (from, to, expected) => {
  expect(orderAfter(steps, moveWithAssertions(steps, from, to))).toBe(expected);
});

test('new suggestions go around their action, and those that stay are not written again', () => {
  const [kept, stale] = [suggested('kept'), suggested('stale')];
  const wanted = [suggested('guard', { guard: 'before' }), suggested('first'), kept, suggested('last')];
  const edits = replaceSuggestions([stale, kept], wanted, 'B', 'B');
  expect(orderAfter([steps[0], steps[3], stale, kept], edits)).toBe('A guard B first kept last');
  expect(edits.filter(({ step }) => step === kept)).toEqual([]);
});
