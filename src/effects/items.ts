import type { Search } from '../locate/anchors';
import { ancestorsOf, childrenOf, chunksOf } from '../locate/dom';
import { isRecord, isRow, rowKeys } from '../locate/rows';
import { isStableText } from '../locate/stable-text';
import { isLabel, messageAround } from './phrases';

const MARKED_UP = 'tbody > tr, li, article, [role=row], [role=listitem], [phx-update=stream] > *';
export const TEXT_FIELD = 'input[value]:is([type=text], :not([type]))';
const NEVER = 'option, thead *, nav *, [role=tablist] *, [role=navigation] *, [role=menu] *';

/** A row by its markup, or one of several look-alikes that each stand for a record. */
export function isItem(element: Element, search: Search): boolean {
  if (element.matches(NEVER) || isPlaceholder(element) || messageAround(element) === element) return false;
  return element.matches(MARKED_UP) || (isLookAlike(element) && isRecord(element, search));
}

/** One of several boxes or links of one shape. They may be rows, or only the page's layout. */
export function isLookAlike(element: Element): boolean {
  if (element.matches(NEVER) || isPlaceholder(element) || !element.firstElementChild) return false;
  const isTwin = (other: Element | null): boolean =>
    other?.localName === element.localName && other.classList[0] === element.classList[0];
  const hasTwin = isTwin(element.previousElementSibling) || isTwin(element.nextElementSibling);
  return hasTwin && (element.localName === 'a' || isRow(element));
}

/** What a list shows while it is empty: a row that CSS hides beside others, or one cell across the table. */
function isPlaceholder(element: Element): boolean {
  return element.matches('[class*="only:"]') || (element.childElementCount === 1 && !!spanningCell(element));
}

function spanningCell(row: Element): Element | undefined {
  return childrenOf(row).find((cell) => cell.matches('td[colspan]'));
}

/** The nearest row that the element is or is in. */
export function itemAround(element: Element, search: Search): Element | undefined {
  return [element, ...ancestorsOf(element, search.root)].find((each) => isItem(each, search));
}

export function nameOf(row: Element, search: Search): string | undefined {
  return namingField(row, search)?.value ?? rowKeys(row, search)[0]?.text;
}

/** A row that is edited in place may have no text but that of its buttons, and its name in a field. */
export function namingField(row: Element, search: Search): HTMLInputElement | undefined {
  const field = row.querySelector<HTMLInputElement>(TEXT_FIELD);
  if (!field || !/\p{L}/u.test(field.value) || !isStableText(field.value, search.ids)) return undefined;
  return rowKeys(row, search).every(isLabel) ? field : undefined;
}

export function isNamed(row: Element, name: string | undefined, search: Search): boolean {
  return name !== undefined && (nameOf(row, search) === name || rowKeys(row, search).some(({ text }) => text === name));
}

/** Whether the row shows a text that the person typed, so that a test makes it too. */
export function isTyped(row: Element, typed: string[] = []): boolean {
  const words = typed.filter((value) => /\p{L}/u.test(value));
  const texts = [...chunksOf(row).map(({ text }) => text), row.querySelector(TEXT_FIELD)?.getAttribute('value') ?? ''];
  return texts.some((text) => words.some((value) => text === value || (value.length > 3 && text.includes(value))));
}
