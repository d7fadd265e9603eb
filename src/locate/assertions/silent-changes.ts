import { attributeSelector } from '../../common/css';
import type { HasOptions } from '../../flow/step';
import type { Search } from '../anchors';
import { unique } from '../dom';
import { elementText } from '../phoenix-test/text';
import { uniqueSelector } from '../routes';
import { isRow, listSelectors, rowKeys, streamFilter } from '../rows';
import { type Change, type Comparison, MAX_LISTS, SCORE } from './change';

const STATES = [
  'aria-pressed',
  'aria-expanded',
  'aria-selected',
  'aria-checked',
  'aria-current',
  'data-state',
  'data-status',
];
const FLAGS = ['open', 'disabled', 'checked', 'hidden'];

/** Changes that no text shows: a state attribute, the number of items, or their order. */
export function silentChanges({ before, after, moved }: Comparison): Change[] {
  if (!before || moved) return [];
  const change = (score: number, attempts: Change['attempts']): Change => ({
    type: 'assert_has',
    score,
    subject: 'silent',
    attempts,
  });
  const firsts = [...after.root.querySelectorAll('*:first-of-type, [phx-update=stream] > :nth-child(2)')];
  const firstRows = firsts
    .filter((row) => isRow(row) && !(row.matches('[phx-update=stream] > *') && after.ids.isStable(row, 'id')))
    .slice(0, MAX_LISTS);
  const lists = (): string[] => unique([...firstRows.map((row) => itemsSelector(row, after)), 'input']);
  return [
    change(SCORE.state, () => stateAttempts(before, after)),
    change(SCORE.count, () => lists().map((selector) => ({ selector, count: after.query(selector).length }))),
    change(SCORE.order, () => firstRows.flatMap((row) => orderAttempt(row, before, after))),
  ];
}

function* stateAttempts(before: Search, after: Search): Generator<HasOptions> {
  const states = [...STATES, ...FLAGS].flatMap((name) =>
    [
      ...after.root.querySelectorAll(`[${name}]`),
      ...(FLAGS.includes(name) ? before.root.querySelectorAll(`[${name}]`) : []),
    ]
      .slice(0, MAX_LISTS)
      .map((element) => ({ name, element })),
  );
  for (const { name, element } of states) {
    const isOld = before.root.contains(element);
    const selector = uniqueSelector(element, isOld ? before : after);
    if (!selector || (!FLAGS.includes(name) && !after.ids.isStable(element, name))) continue;
    const state = FLAGS.includes(name) ? `[${name}]` : attributeSelector(name, element.getAttribute(name) ?? '');
    yield { selector: selector + (isOld ? `:not(${state})` : state) };
  }
}

function itemsSelector(row: Element, search: Search): string {
  return (listSelectors(row, search)[0] ?? '') + streamFilter(row, search);
}

function orderAttempt(first: Element, before: Search, after: Search): HasOptions[] {
  const selector = itemsSelector(first, after);
  const old = before.query(selector).map(elementText);
  const rows = after.query(selector);
  const index = rows.findIndex((row, at) => elementText(row) !== old[at]);
  const text = rows[index] && rowKeys(rows[index], after)[0]?.text;
  return text ? [{ selector, at: index + 1, text }] : [];
}
