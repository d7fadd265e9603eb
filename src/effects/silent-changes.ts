import { attributeSelector, isPlainName } from '../common/css';
import type { HasOptions } from '../flow/step';
import { scopeNames, type Search } from '../locate/anchors';
import { childrenOf, only, unique } from '../locate/dom';
import { elementText } from '../locate/phoenix-test/text';
import { uniqueSelector } from '../locate/routes';
import { isRecord, isRow, ITEM, listSelectors, rowKeys, rowsAround, streamFilter } from '../locate/rows';
import { isStableText, stableParts } from '../locate/stable-text';
import { type Attempt, type Change, type Comparison, MAX_LISTS, SCORE } from './change';
import { inItsRow, withTexts } from './selectors';

const STATES = [
  'aria-pressed',
  'aria-expanded',
  'aria-selected',
  'aria-checked',
  'aria-current',
  'data-state',
  'data-status',
];
const STATE_CLASS = /hidden|invisible|active|selected|current|open|solid|filled|done|complete|line-through|checked/;
const FLAGS = ['open', 'disabled', 'checked', 'hidden'];

/** Changes that no new text shows: a state attribute, an item's list, the number of items, their order, or a class. */
export function silentChanges({ before, after, moved, requeried, hasStrangers, sentIds }: Comparison): Change[] {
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
  const counts = (selectors: string[]): Attempt[] =>
    unique(selectors).map((selector) => ({ selector, count: after.query(selector).length }));
  const lists = (rows: Element[]): string[] => rows.map((row) => itemsSelector(row, after));
  return [
    change(SCORE.state, () => stateAttempts(before, after)),
    change(SCORE.numberInPlace, () => (requeried || hasStrangers ? [] : numberAttempts(before, after, sentIds))),
    change(SCORE.textInPlace, () => textInPlaceAttempts(before, after)),
    change(SCORE.moved, () => movedAttempts(before, after)),
    change(SCORE.style, () => classAttempts(before, after)),
    change(SCORE.newPart, () => newPartAttempts(before, after)),
    change(SCORE.count, () => counts(lists(firstRows.filter((row) => row.matches(ITEM))))),
    change(SCORE.boxCount, () => counts([...lists(firstRows), "input:not([type='hidden'])"])),
    change(requeried ? SCORE.orderAskedFor : SCORE.order, () =>
      firstRows.filter((row) => !row.closest('nav, header')).flatMap((row) => orderAttempt(row, before, after)),
    ),
  ];
}

function* stateAttempts(before: Search, after: Search): Generator<Attempt> {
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
    yield inState(selector, isOld ? `:not(${state})` : state, isOld ? only(after.query(selector)) : element);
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

/** A text that stood elsewhere on the page already, as the same status does in a twin component. */
function* textInPlaceAttempts(before: Search, after: Search): Generator<Attempt> {
  const leaves = [...differences(before.root as Element, after.root as Element)].filter(
    ([old, now]) => now.childElementCount === 0 && elementText(old) === '' && now.localName !== 'textarea',
  );
  for (const [, element] of leaves.slice(0, MAX_LISTS))
    yield* withTexts(element, stableParts(elementText(element), after.ids, 'known'), after, true);
}

/** A count that has gone up or down. With small ids it equals one by chance, but the step did not send or make that id. */
function* numberAttempts(before: Search, after: Search, sentIds: string[]): Generator<Attempt> {
  const wordsOf = (text: string): string => text.replace(/\d+/g, '0');
  for (const [old, element] of differences(before.root as Element, after.root as Element)) {
    if (element.childElementCount > 0) continue;
    const [was, text] = [elementText(old), elementText(element)];
    if (was === text || wordsOf(was) !== wordsOf(text) || !isStableText(text, after.ids)) continue;
    const row = element.closest('[id]');
    if (row?.id !== old.closest('[id]')?.id) continue;
    const isInRecord = !!row && rowsAround(element, after).includes(row) && isRecord(row, after);
    const mayBeId = (number: string): boolean =>
      after.ids.has(number) && (!before.ids.has(number) || (sentIds.includes(number) && !isInRecord));
    if (text.match(/\d+/g)?.some(mayBeId)) continue;
    if (isInRecord) yield* inItsRow({ element, text }, row, after);
    else yield* withTexts(element, [text], after, true);
  }
}

/** A form or a dialog that the page did not have. */
function* newPartAttempts(before: Search, after: Search): Generator<Attempt> {
  for (const element of [...after.root.querySelectorAll('form, dialog, [role=dialog]')].slice(0, MAX_LISTS)) {
    const [selector] = scopeNames(element, after);
    if (selector && before.query(selector).length === 0) yield { selector };
  }
}

/** An item that has come into another list, as a card into a column. */
function* movedAttempts(before: Search, after: Search): Generator<Attempt> {
  for (const [old, now] of differences(before.root as Element, after.root as Element)) {
    const selector = now !== after.root && now.childElementCount > old.childElementCount && uniqueSelector(now, after);
    if (!selector) continue;
    const keys = childrenOf(now).flatMap((item) => rowKeys(item, after).slice(0, 1));
    const had = elementText(old);
    for (const { text } of keys.filter((key) => !had.includes(key.text)).slice(0, 1))
      yield { selector, text, element: now };
  }
}

/** The last resort, since a change of style breaks it. A class that reads as a state comes first. */
function* classAttempts(before: Search, after: Search): Generator<Attempt> {
  const changes = [...differences(before.root as Element, after.root as Element)].flatMap(([old, element]) => {
    const lacking = (one: Element, other: Element): string[] =>
      [...one.classList].filter(
        (name) => !other.classList.contains(name) && isPlainName(name) && !/^phx-|error/.test(name),
      );
    return [
      ...lacking(element, old).map((name) => ({ element, state: `.${name}` })),
      ...lacking(old, element).map((name) => ({ element, state: `:not(.${name})` })),
    ];
  });
  const rank = (state: string): number => (STATE_CLASS.test(state) ? 0 : 2) + Number(state.startsWith(':'));
  // Of a run of like changes, such as a rating's stars, the last one tells how far it went.
  const ranked = changes.reverse().sort((one, other) => rank(one.state) - rank(other.state));
  for (const { element, state } of ranked.slice(0, MAX_LISTS)) {
    const selector = uniqueSelector(element, after);
    if (selector) yield inState(selector, state, element);
  }
}

/** The elements that differ and have the same place in both pages, outermost first. */
function* differences(old: Element, now: Element): Generator<[old: Element, now: Element]> {
  if (old.localName !== now.localName || old.isEqualNode(now) || now.matches('[phx-update=ignore]')) return;
  yield [old, now];
  const [olds, nows] = [childrenOf(old), childrenOf(now)];
  if (olds.length !== nows.length) return;
  for (const [index, child] of nows.entries()) yield* differences(olds[index] as Element, child);
}

function inState(selector: string, state: string, element: Element | undefined): Attempt {
  return { selector: selector + state, state, element };
}
