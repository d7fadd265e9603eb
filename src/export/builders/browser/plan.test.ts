import { expect, test } from 'vitest';
import { flowOf } from '../../testing/flows';
import { planMoves } from './plan';

const page = { path: '/products', live: true };
const visit = { type: 'visit', path: '/products', events: [], lands: { ...page, by: 'load' } } as const;
const target = { name: 'Go', css: '#go' };
const click = { type: 'click_button', page, target, events: [{ type: 'click', name: 'go', params: {} }] } as const;
const fill = {
  type: 'fill_in',
  page,
  target,
  value: 'a',
  events: [{ type: 'change', name: 'validate', fields: {} }],
} as const;
const record = { path: '/products/7', pattern: '/products/*', live: true };

const plan = (...steps) =>
  planMoves(flowOf(steps).steps)
    .map((move) => (move.kind === 'step' ? move.step.type : move.kind))
    .join(' ');

test('waits for the join and for each reply, but not between fields', () => {
  expect(plan(visit, fill, fill, click, click)).toBe(
    'visit settle fill_in fill_in click_button settle click_button settle',
  );
});

test('a suggested assertion is the wait, but a refutation needs one before it', () => {
  const flash = { selector: '#flash', suggested: true };
  expect(plan(click, { type: 'assert_has', ...flash }, click, { type: 'refute_has', ...flash })).toBe(
    'click_button assert_has click_button settle refute_has',
  );
});

test("one user's event is answered before the next user acts", () => {
  expect(plan(click, { ...visit, session: 'Bo' })).toBe('click_button settle open visit settle');
});

test("a visit to a record that the flow has reached goes to the test's own address", () => {
  const lands = { ...record, by: 'navigate' };
  const moves = planMoves(
    flowOf([
      { ...click, lands },
      { ...visit, ...record, lands },
    ]).steps,
  );
  expect(moves.slice(1, 5)).toMatchObject([
    { kind: 'arrive', path: '/products/*' },
    { kind: 'settle' },
    { kind: 'remember', slot: 0 },
    { recalls: 0 },
  ]);
});

test('an element that comes late is awaited for as long as it needs', () => {
  const late = { ...click, target: { ...target, awaits: { selector: 'button', timeout: 8000 } } };
  expect(planMoves(flowOf([late]).steps)[0].step).toMatchObject({ type: 'assert_has', selector: '#go', timeout: 8000 });
});

test('a key waits for the answer to the typing, and one for the page is pressed outside the field', () => {
  expect(plan(fill, { type: 'press', key: 'Escape', page, events: [] })).toBe('fill_in settle leave press');
});
