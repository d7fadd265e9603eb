import { joinSelectors, tagOf } from '../../common/css';
import type { HasOptions } from '../../flow/step';
import type { Search } from '../anchors';
import { type Chunk, chunksOf, unique } from '../dom';
import { elementText } from '../phoenix-test/text';
import { isRecord, ITEM, listSelectors, rowKeys, rowsAround } from '../rows';
import { type NumberRule, stableParts } from '../stable-text';
import { type Change, type Comparison, MAX_LISTS, SCORE } from './change';
import { narrowingSelectors } from './selectors';

const NUMBER_PENALTY = 22;
const HIDDEN_PENALTY = 45;
const MAX_CHUNKS = 200;

/** The surest sign first. On a new page a mere class may be a standing notice, such as one that only `dev` shows. */
const FLASHES = ['[id^=flash]:not([id$=group])', '[role=alert], [role=status]', '.alert, .flash, .toast'];
const ERROR = '[class*=error], [class*=invalid], [class*=text-rose], [class*=text-red], [id*=error]';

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
