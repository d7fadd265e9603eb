import { escapeRegex } from '../common/escape-regex';
import { childrenOf, chunksOf } from '../locate/dom';
import { isRecord, rowKeys } from '../locate/rows';
import type { Effect, EffectOf, ShownValue } from './effect';
import { isLookAlike, itemAround, namingField } from './items';
import { isLabel, type Phrase, phrasesIn } from './phrases';
import type { Scene } from './scene';

const NUMBER = /^-?\d+(?:\.\d+)?$/;
const NUMBERS = /(?<![\p{L}\d.,:/-])-?\d+(?:[., \u00a0]\d+)*(?![\d:/-])/gu;
const DATE = /^(\d{4})-\d\d-(\d\d)/;
/** A shorter value may be in any sentence by chance. */
const MIN_EMBEDDED_LENGTH = 4;

/** The part of a text that shows a value: `21` as `21.00`, the option `On hold` as `on_hold`, a date in any order. */
export function spellingIn(text: string, value: string): string | undefined {
  if (NUMBER.test(value)) return text.match(NUMBERS)?.find((number) => readings(number).includes(Number(value)));
  const words = escapeRegex(value).replace(/[ _]/g, '[ _]');
  const literal = new RegExp(`(?<![\\p{L}\\p{N}])${words}(?![\\p{L}\\p{N}])`, 'iu').exec(text)?.[0];
  return literal ?? dateIn(text, value);
}

/** `1,200.50` and `1.200,50` are one number. */
function readings(number: string): number[] {
  return [number.replace(/[^\d.-]/g, ''), number.replace(/[^\d,-]/g, '').replace(',', '.')].map(Number);
}

/** Today's date may as well be the record's timestamp, which is another one tomorrow. */
function dateIn(text: string, value: string): string | undefined {
  const [, year, day] = DATE.exec(value) ?? [];
  if (!year || Math.abs(Date.parse(value.slice(0, 10)) - Date.now()) < 2 * 86_400_000) return undefined;
  const [month, dayOf] = ['(?:\\p{L}{3,}\\.?|\\d\\d?)', `0?${Number(day)}\\p{L}{0,2}`];
  const date = `(?:${month}[ ./-]+${dayOf}|${dayOf}[ ./-]+${month}),?[ ./-]+${year}`;
  return new RegExp(`(?<![\\p{L}\\p{N}])${date}`, 'u').exec(text)?.[0];
}

/** Where the phrases show each entered value: in a phrase of its own if there is one, and not in another value's. */
export function valuesIn(phrases: Phrase[], values: string[] = []): ShownValue[] {
  const shown: ShownValue[] = [];
  for (const value of values) {
    const places = phrases.flatMap((phrase) => {
      const spelling = spellingIn(phrase.text, value);
      return spelling ? [{ ...phrase, spelling }] : [];
    });
    const extra = ({ text, spelling, element }: ShownValue): number =>
      text.length - spelling.length + Number(shown.some((other) => other.element === element));
    shown.push(...places.sort((one, other) => extra(one) - extra(other)).slice(0, 1));
  }
  return shown;
}

export function valuesInRow(row: Element, { entered }: Scene): ShownValue[] {
  const cells = phrasesIn(row).filter(({ element }) => !row.contains(element.closest('button')));
  return valuesIn(cells, entered?.values);
}

/** Whether the row is named by a text that the submitted form held. Any row may show one of its numbers by chance. */
export function isSavedRow(row: Element, scene: Scene): boolean {
  const { after, entered } = scene;
  return heldKey(row, scene) !== undefined || entered?.held.includes(namingField(row, after)?.value ?? '') === true;
}

/** A form holds its options too, and any row may show the same status. A name was typed, opened, or is the row's alone. */
function heldKey(row: Element, { after, entered, typed = [], knownRows = [] }: Scene): Phrase | undefined {
  const keys = rowKeys(row, after).slice(0, isDetail(row, after) ? 1 : 2);
  const isAmong = (texts: string[], key: string): boolean => texts.some((text) => text === key || isStartOf(text, key));
  const wasOpened = keys.some(({ text }) => text === knownRows.at(-1)?.name);
  const isAlone = (key: string): boolean =>
    !childrenOf(row.parentElement).some((other) => other !== row && chunksOf(other).some(({ text }) => text === key));
  return keys.find(
    ({ text }, index) =>
      isAmong(entered?.held ?? [], text) && (wasOpened || isAmong(typed, text) || (index === 0 && isAlone(text))),
  );
}

/** The effect of a form on the row of its record. */
export function savedRow(row: Element, scene: Scene, changed: Phrase[] = []): EffectOf<'row_saved'> {
  const values = valuesInRow(row, scene);
  const typed = values.find(({ spelling }) => /\p{L}/u.test(spelling) && scene.typed?.includes(spelling));
  const key = heldKey(row, scene) ?? (typed && { element: typed.element, text: typed.spelling });
  const others = changed.filter(({ element }) => !values.some((value) => value.element === element));
  return { kind: 'row_saved', row, key, cells: [...values, ...others] };
}

/** A long name is shortened to make a key. */
function isStartOf(held: string, key: string): boolean {
  return key.length > 40 && held.startsWith(key);
}

/** A line of a record's details, such as `Price 12.00`, rather than a record. */
export function isDetail(row: Element, search: Scene['after']): boolean {
  return !isRecord(row, search) && chunksOf(row).length === 2;
}

/** The entered values that the phrases show outside any list of records, other than those in `except`. */
export function valueEffects(phrases: Phrase[], scene: Scene, except: ShownValue[]): Effect[] {
  const { after, entered } = scene;
  const left = entered?.values.filter((value) => !except.some(({ spelling }) => spellingIn(spelling, value)));
  const isOutput = (phrase: Phrase): boolean => {
    const row = itemAround(phrase.element, after);
    return !isLabel(phrase) && !phrase.element.closest('dt, th, a') && (!row || isDetail(row, after));
  };
  const candidates = phrases.filter(({ text }) => left?.some((value) => spellingIn(text, value))).filter(isOutput);
  return valuesIn(candidates, left)
    .filter(
      ({ text, spelling }) =>
        spelling.length >= MIN_EMBEDDED_LENGTH || text.length <= spelling.length + MIN_EMBEDDED_LENGTH,
    )
    .map((value) => ({ kind: 'value', value, label: labelledLine(value, scene) }));
}

function labelledLine({ element }: Phrase, { after }: Scene): Element | undefined {
  const line = itemAround(element, after) ?? element.parentElement;
  const isLabelled = line && (isLookAlike(line) || line.matches('li, tr')) && isDetail(line, after);
  return isLabelled && line !== element && chunksOf(line)[1]?.element === element ? line : undefined;
}

/** The phrases, each as the entered value that it shows if it does. */
export function withValues(phrases: Phrase[], { entered }: Scene): (ShownValue | Phrase)[] {
  const values = valuesIn(phrases, entered?.values);
  return phrases.map(
    (phrase) => values.find(({ element, text }) => element === phrase.element && text === phrase.text) ?? phrase,
  );
}
