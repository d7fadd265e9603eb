import { attributeSelector, idSelector, joinSelectors, tagOf } from '../../common/css';
import type { HasOptions } from '../../flow/step';
import type { Search } from '../anchors';
import { type Chunk, chunksOf, unique } from '../dom';
import { withText } from '../phoenix-test/text';
import { isRecord, ITEM, listSelectors, rowKeys, rowsAround } from '../rows';
import { isCode, type NumberRule, stableParts } from '../stable-text';
import { type Attempt, type Change, type Comparison, MAX_LISTS, SCORE } from './change';
import { inItsRow, neededRow, withTexts } from './selectors';

const NUMBER_PENALTY = 22;
const TOTAL_PENALTY = 46;
const HIDDEN_PENALTY = 45;
const MAX_CHUNKS = 200;

/** The surest sign first. On a new page a mere class may be a standing notice, such as one that only `dev` shows. */
const FLASHES = ['[id^=flash]:not([id$=group])', '[role=alert], [role=status]', '.alert, .flash, .toast'];
const ERROR = '[class*=error], [class*=invalid], [class*=text-rose], [class*=text-red], [id*=error]';

const ERROR_WORDS =
  /can't be|must be|should be at|is (?:invalid|required)|already been taken|(?:not |un)accept|too (?:large|many)/i;
/** An amount is no id, and is often the very effect. */
const MONEY = /[$€£¥]\s?\d[\d.,]*|\d[\d.,]*\s?[$€£]/g;

export function appearedTexts(comparison: Comparison): Change[] {
  const { before, beforeText, after, moved } = comparison;
  const fresh = before
    ? surplus(chunksOf(after.root as Element), before)
    : chunksOf(after.root as Element).filter(({ text }) => !beforeText.includes(text));
  const telling = fresh.filter((chunk) => flashAround(chunk.element, moved) ?? personalScore(chunk, comparison));
  const chunks = unique([...telling.slice(0, MAX_CHUNKS), ...fresh.slice(0, MAX_CHUNKS)]);
  return chunks.flatMap((chunk) => changesFor(chunk, comparison));
}

function changesFor(chunk: Chunk, comparison: Comparison): Change[] {
  const { before, after, moved, requeried, typed, ownText, hasStrangers } = comparison;
  const flash = flashAround(chunk.element, moved);
  const [row] = rowsAround(chunk.element, after).filter((item) => item.matches(ITEM));
  const personal = personalScore(chunk, comparison);
  const stored = !flash && !personal && row && isRecord(row, after) ? row : undefined;
  const base = flash ? SCORE.flash : scoreOf(chunk, personal, stored !== undefined);
  if (moved && !requeried && base < SCORE.heading) return [];
  const element = flash ?? (personal ? row : undefined) ?? chunk.element;
  const hidden = chunk.element.closest('[hidden], .hidden') ? HIDDEN_PENALTY : 0;
  const isOwnRow = row && !flash && !personal && chunk.text !== ownText && ownText && row.textContent.includes(ownText);
  const rules: NumberRule[] =
    /\d/.test(chunk.text.replace(hasStrangers ? '' : MONEY, '')) && !personal ? ['all', 'known'] : ['known'];
  const numberPenalty = hasStrangers && !isOwnRow ? TOTAL_PENALTY : NUMBER_PENALTY;
  return rules.map((rule, index) => ({
    type: 'assert_has',
    score: base - hidden - index * numberPenalty,
    backsFlash: Boolean(isOwnRow) && !hidden && index === 0,
    subject: flash ?? (personal ? 'typed' : (row ?? chunk.element)),
    *attempts() {
      // A number beside what was typed, such as an upload's progress, need not be the same in a test.
      const own = typed.find((value) => chunk.text === value || (personal && isBesideNumber(value, chunk.text)));
      const texts = own ? [own] : stableParts(chunk.text, after.ids, rule);
      const control = chunk.element.closest('label')?.control;
      // One more line of a nested form repeats the labels of the others, but has fields of its own.
      if (control && after.ids.isStable(control, 'id') && before?.root.textContent?.includes(chunk.text))
        yield { selector: idSelector(control.id), element: control };
      if (
        row &&
        (isOwnRow || (stored && wasThere(stored, comparison))) &&
        texts[0] &&
        !chunk.element.closest('form') &&
        hasLikeRows(row, after)
      )
        yield* inItsRow({ ...chunk, text: texts[0] }, row, after);
      yield* withTexts(element, texts, after, !personal && /\d/.test(texts[0] ?? ''));
    },
    row: stored && neededRow(stored, after),
  }));
}

/**
 * The score of text that the person typed, or that names the record which they opened, and else 0.
 * A typed number is left to `savedValues`: it may as well stand in a row that was there before.
 */
function personalScore({ text }: Chunk, { typed, entered, ownText, moved }: Comparison): number {
  const held = typed.filter(
    (value) => /\p{L}/u.test(value) && (text === value || (value.length > 3 && text.includes(value))),
  );
  if (held.length === 0) return moved && text === ownText ? SCORE.ownRecord : 0;
  const isJustSaved = held.some((value) => entered?.values.includes(value));
  return (isJustSaved ? SCORE.savedValue : SCORE.typedValue) + Number(held.includes(text));
}

function isBesideNumber(value: string, text: string): boolean {
  return value.length > 3 && text.includes(value) && /\d/.test(text.replace(value, ''));
}

/** Whether the row has changed in place, as one does under a button for all the ticked rows. */
function wasThere(row: Element, { before, after, moved }: Comparison): boolean {
  const name = rowKeys(row, after)[0]?.text;
  const old = row.id && !moved ? before?.query(attributeSelector('id', row.id))[0] : undefined;
  return name !== undefined && !!old?.textContent.includes(name);
}

function hasLikeRows(row: Element, search: Search): boolean {
  return search.query(listSelectors(row, search)[0] ?? '*').length > 1;
}

function flashAround(element: Element, moved: boolean): Element | undefined {
  return FLASHES.slice(0, moved ? -1 : undefined)
    .map((sign) => element.closest(sign))
    .find((flash) => flash !== null);
}

function scoreOf({ element, text }: Chunk, personal: number, isStored: boolean): number {
  const isError =
    element.closest(ERROR) ?? (ERROR_WORDS.test(text) && !element.closest('textarea') ? element : undefined);
  if (isError?.closest('form') && !element.closest('button, a, label')) return SCORE.error;
  if (element.closest('button, label, nav')) return SCORE.control;
  if (personal) return personal;
  if (isStored) return SCORE.storedRow;
  return element.closest('h1, h2') ? SCORE.heading : SCORE.text;
}

/**
 * Refutations for a row, made while it is still there. The exact form is for "Acme" beside "Acme Ltd".
 * One that held a word which differs in a test could never fail, so they go without codes, and without ids if they can.
 */
export function rowRefutations(row: Element, search: Search): HasOptions[] {
  const [list = tagOf(row)] = listSelectors(row, search);
  return rowKeys(row, search)
    .slice(0, 2)
    .flatMap(({ element, text }) => {
      const whole = text.split(' ').some((word) => isCode(word)) ? [] : [text];
      return unique([...stableParts(text, search.ids, 'known').slice(0, 1), ...whole]).map((part) => ({
        element,
        text: part,
      }));
    })
    .flatMap(({ element, text }) => [
      { selector: list, text },
      { selector: element === row ? list : joinSelectors(list, tagOf(element)), text, exact: true },
    ])
    .filter(({ selector, text, exact }) => withText(search.query(selector), text, exact).length > 0);
}

export function vanishedTexts({ before, after, moved }: Comparison, rowsOnly: boolean): Change[] {
  if (!before || moved) return [];
  return surplus(chunksOf(before.root as Element), after)
    .slice(0, MAX_LISTS)
    .flatMap(({ element, text }): Change[] => {
      const [row] = rowsAround(element, before).filter((item) => item.matches(ITEM));
      if (row)
        return [
          {
            type: 'refute_has',
            score: SCORE.rowGone,
            subject: 'gone',
            backsFlash: true,
            attempts: () => rowRefutations(row, before),
          },
        ];
      // A test shows errors on untouched fields too, so one that left the browser may still be there.
      if (rowsOnly || element.closest(ERROR)) return [];
      const attempts = (): Iterable<Attempt> =>
        withTexts(flashAround(element, false) ?? element, stableParts(text, before.ids, 'all'), before, false);
      return [{ type: 'refute_has', score: SCORE.textGone, subject: 'gone', attempts }];
    });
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
