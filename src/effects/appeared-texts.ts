import { attributeSelector, idSelector } from '../common/css';
import type { Search } from '../locate/anchors';
import { type Chunk, chunksOf, unique } from '../locate/dom';
import { isRecord, ITEM, listSelectors, rowKeys, rowsAround } from '../locate/rows';
import { type NumberRule, stableParts } from '../locate/stable-text';
import { type Attempt, type Change, type Comparison, SCORE } from './change';
import { inItsRow, neededRow, withTexts } from './selectors';
import { flashAround, isFormError, surplus } from './texts';

const NUMBER_PENALTY = 22;
const TOTAL_PENALTY = 46;
const HIDDEN_PENALTY = 45;
const MAX_CHUNKS = 200;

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
  const { after, moved, requeried, typed, ownText, hasStrangers } = comparison;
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
      yield* repeatedField(chunk, comparison);
      const staysInRow = row && (isOwnRow || (stored && wasThere(row, comparison))) && !chunk.element.closest('form');
      if (staysInRow && texts[0] && hasLikeRows(row, after)) yield* inItsRow({ ...chunk, text: texts[0] }, row, after);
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

/** One more line of a nested form repeats the labels of the others, but has fields of its own. */
function repeatedField({ element, text }: Chunk, { before, after }: Comparison): Attempt[] {
  const field = element.closest('label')?.control;
  const isRepeat = field && after.ids.isStable(field, 'id') && before?.root.textContent?.includes(text);
  return isRepeat ? [{ selector: idSelector(field.id), element: field }] : [];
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

function scoreOf(chunk: Chunk, personal: number, isStored: boolean): number {
  const { element } = chunk;
  if (isFormError(chunk)) return SCORE.error;
  if (element.closest('button, label, nav')) return SCORE.control;
  if (personal) return personal;
  if (isStored) return SCORE.storedRow;
  return element.closest('h1, h2') ? SCORE.heading : SCORE.text;
}
