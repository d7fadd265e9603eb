import { attributeSelector, joinSelectors, tagOf } from '../common/css';
import type { HasOptions } from '../flow/step';
import type { Row } from '../flow/target';
import type { Search } from './anchors';
import { narrowingSelectors } from './assertion-selectors';
import { type Chunk, chunksOf, unique } from './dom';
import { elementText } from './phoenix-test/text';
import { uniqueSelector } from './routes';
import { isRecord, isRow, ITEM, listSelectors, rowKeys, rowsAround, streamFilter } from './rows';
import { type NumberRule, stableParts } from './stable-text';

/** How well each kind of change shows a step's effect. */
export const SCORE = {
  flash: 100,
  error: 90,
  ownRowGone: 85,
  typedValue: 80,
  path: 70,
  heading: 55,
  text: 50,
  storedRow: 40,
  rowGone: 35,
  control: 30,
  state: 25,
  count: 20,
  order: 15,
  textGone: 10,
};
const NUMBER_PENALTY = 22;
const HIDDEN_PENALTY = 45;
const MAX_CHUNKS = 200;
const MAX_LISTS = 20;

/** The surest sign first. On a new page a mere class may be a standing notice, such as one that only `dev` shows. */
const FLASHES = ['[id^=flash]:not([id$=group])', '[role=alert], [role=status]', '.alert, .flash, .toast'];
const ERROR = '[class*=error], [class*=invalid], [class*=text-rose], [class*=text-red], [id*=error]';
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

/** A difference between two pages, with the assertions that might show it, plainest first. */
export interface Change {
  score: number;
  type: 'assert_has' | 'refute_has';
  /** Two changes with one subject say the same thing. */
  subject: Element | string;
  attempts: () => Iterable<HasOptions & { element?: Element }>;
  row?: Row;
}

export interface Comparison {
  /** Absent when the page before was another document. */
  before?: Search;
  beforeText: string;
  after: Search;
  /** The page is another one, so most of it is new without being the step's effect. */
  moved: boolean;
  /** What the person has typed so far. */
  typed: string[];
}

export function appearedTexts({ before, beforeText, after, moved, typed }: Comparison): Change[] {
  const fresh = before
    ? surplus(chunksOf(after.root as Element), before)
    : chunksOf(after.root as Element).filter(({ text }) => !beforeText.includes(text));
  // A number, such as a price, may as well stand in a row that was there before.
  const words = typed.filter((value) => /\p{L}/u.test(value));
  const holdsTyped = ({ text }: Chunk): boolean =>
    words.some((value) => text === value || (value.length > 3 && text.includes(value)));
  const telling = fresh.filter((chunk) => flashAround(chunk.element, moved) ?? holdsTyped(chunk));
  return unique([...telling.slice(0, MAX_CHUNKS), ...fresh.slice(0, MAX_CHUNKS)]).flatMap((chunk): Change[] => {
    const flash = flashAround(chunk.element, moved);
    const [row] = rowsAround(chunk.element, after).filter((item) => item.matches(ITEM));
    const isTyped = holdsTyped(chunk);
    const stored = !flash && !isTyped && row && isRecord(row, after) ? row : undefined;
    const base = flash ? SCORE.flash : scoreOf(chunk, isTyped, stored !== undefined);
    if (moved && base < SCORE.heading) return [];
    const element = flash ?? (isTyped ? row : undefined) ?? chunk.element;
    const hidden = chunk.element.closest('[hidden], .hidden') ? HIDDEN_PENALTY : 0;
    const rules: NumberRule[] = /\d/.test(chunk.text) && !isTyped ? ['all', 'known'] : ['known'];
    const needs = stored && rowKeys(stored, after)[0]?.text;
    return rules.map((rule, index) => ({
      type: 'assert_has',
      score: base - hidden - index * NUMBER_PENALTY,
      subject: flash ?? (isTyped ? 'typed' : (row ?? chunk.element)),
      attempts: () =>
        withTexts(
          element,
          typed.includes(chunk.text) ? [chunk.text] : stableParts(chunk.text, after.ids, rule),
          after,
          index > 0,
        ),
      row: stored && needs ? { css: listSelectors(stored, after)[0] ?? '', text: needs, record: true } : undefined,
    }));
  });
}

function flashAround(element: Element, moved: boolean): Element | undefined {
  return FLASHES.slice(0, moved ? -1 : undefined)
    .map((sign) => element.closest(sign))
    .find((flash) => flash !== null);
}

function scoreOf({ element }: Chunk, isTyped: boolean, isStored: boolean): number {
  if (element.closest(ERROR)?.closest('form') && !element.closest('button, a, label')) return SCORE.error;
  if (element.closest('button, label, nav')) return SCORE.control;
  if (isTyped) return SCORE.typedValue;
  if (isStored) return SCORE.storedRow;
  return element.closest('h1, h2') ? SCORE.heading : SCORE.text;
}

/** Refutations for a row, made while it is still there. The exact form is for "Acme" beside "Acme Ltd". */
export function rowRefutations(row: Element, search: Search): HasOptions[] {
  const [list = tagOf(row)] = listSelectors(row, search);
  return rowKeys(row, search)
    .slice(0, 2)
    .flatMap(({ element, text }) => [
      { selector: list, text },
      { selector: element === row ? list : joinSelectors(list, tagOf(element)), text, exact: true },
    ]);
}

export function vanishedTexts({ before, after, moved }: Comparison, rowsOnly: boolean): Change[] {
  if (!before || moved) return [];
  return surplus(chunksOf(before.root as Element), after)
    .slice(0, MAX_LISTS)
    .flatMap(({ element, text }): Change[] => {
      const [row] = rowsAround(element, before).filter((item) => item.matches(ITEM));
      if (row)
        return [
          { type: 'refute_has', score: SCORE.rowGone, subject: 'gone', attempts: () => rowRefutations(row, before) },
        ];
      // A test shows errors on untouched fields too, so one that left the browser may still be there.
      if (rowsOnly || element.closest(ERROR)) return [];
      const attempts = (): Iterable<HasOptions> =>
        withTexts(flashAround(element, false) ?? element, stableParts(text, before.ids, 'all'), before, false);
      return [{ type: 'refute_has', score: SCORE.textGone, subject: 'gone', attempts }];
    });
}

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

/** A number needs `exact`, or "Total: 1" would pass on "Total: 10". */
function* withTexts(
  element: Element,
  texts: string[],
  search: Search,
  hasNumber: boolean,
): Generator<HasOptions & { element: Element }> {
  const [text] = texts;
  if (text === undefined) return;
  const isWhole = elementText(element) === text;
  for (const selector of narrowingSelectors(element, search)) {
    if (!(hasNumber && isWhole && /\d$/.test(text))) yield { selector, text, element };
    if (isWhole) yield { selector, text, exact: true, element };
  }
}

/** The chunks that `other` lacks, counting each repeat, and told apart by their place where the text repeats. */
function surplus(chunks: Chunk[], other: Search): Chunk[] {
  const counts = new Map<string, number>();
  const keyOf = ({ element, text }: Chunk): string => `${element.closest('[id]:not([id^=phx-])')?.id} ${text}`;
  for (const key of chunksOf(other.root as Element).map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return chunks.filter((chunk) => {
    // The server goes on rendering what is ignored, but neither a browser nor a test takes it in.
    if (chunk.element.closest('[phx-update=ignore]')) return false;
    const left = counts.get(keyOf(chunk)) ?? 0;
    counts.set(keyOf(chunk), left - 1);
    return left <= 0;
  });
}
