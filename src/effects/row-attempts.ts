import { containsSelector, joinSelectors, tagOf } from '../common/css';
import type { About } from '../flow/assertion-steps';
import type { Search } from '../locate/anchors';
import { ancestorsOf, type Chunk, chunksOf, only, unique } from '../locate/dom';
import { elementText, withText } from '../locate/phoenix-test/text';
import { uniqueSelector } from '../locate/routes';
import { asWritten, isRow, listSelectors, rowKeys, rowSelectors, streamFilter } from '../locate/rows';
import { isCode, stableParts } from '../locate/stable-text';
import { nameOf, namingField } from './items';
import { phraseOf } from './phrases';
import type { Attempt } from './prover';
import { neededRow } from './selectors';
import { spellingIn } from './values';

// The ways to write an assertion about a row. A row is named by its text, since a test has other ids and positions.

const MAX_KEYS = 3;

/** Says which row an assertion is about, for its sentence and for the list of what a test needs. */
function about(kind: About['kind'], rows: Element[], search: Search, name?: string): Pick<Attempt, 'about' | 'row'> {
  const last = rows.at(-1) as Element;
  const row = neededRow(last, search);
  const names = rows.map((each) => ({ name: (each === last ? name : undefined) ?? nameOf(each, search) ?? '' }));
  return { about: { kind, rows: names }, row: row && { ...row, text: name ?? row.text } };
}

/** A word that differs in a test would make a refutation that cannot fail, so names go without codes, and ids if they can. */
function namesOf(row: Element, search: Search): Chunk[] {
  return rowKeys(row, search)
    .slice(0, MAX_KEYS)
    .map(wholeWords)
    .flatMap(({ element, text }) => {
      const whole = text.split(' ').some((word) => isCode(word)) ? [] : [text];
      const texts = unique([...stableParts(text, search.ids, 'known').slice(0, 1), ...whole]);
      return texts.map((part) => ({ element, text: part }));
    });
}

/** A search that marks its matches cuts a name in pieces: `<mark>pea</mark>ch`. */
function wholeWords(key: Chunk): Chunk {
  const phrase = phraseOf(key);
  return phrase.element.querySelector('mark') || !spellingIn(phrase.text, key.text) ? phrase : key;
}

/** The column or group that the row's list is in, where the page has several such lists. */
function columnOf(row: Element, search: Search): Element | undefined {
  const others = search
    .query(listSelectors(row, search)[0] ?? '*')
    .filter((other) => other.parentElement !== row.parentElement);
  const column = ancestorsOf(row, search.root).find(isRow);
  return others.length > 0 ? column : undefined;
}

/** The row's like on the page, and in its own list alone. In a board's column, the list comes first. */
function* listsOf(
  row: Element,
  search: Search,
  parent: Element | null = row.parentElement,
): Generator<Attempt & { name?: string }> {
  const anywhere = { selector: listSelectors(row, search)[0] ?? tagOf(row) };
  const column = columnOf(row, search);
  if (!column) yield anywhere;
  const scope = row.parentElement && uniqueSelector(row.parentElement, search);
  const suffix = ` > ${tagOf(row)}`;
  if (scope)
    yield { selector: scope + suffix, element: parent ?? undefined, suffix, name: column && nameOf(column, search) };
  if (column) yield anywhere;
}

/** The row by a name that no other row has. The exact form is for "Acme" beside "Acme Ltd". `parent` is its list now. */
export function* named(row: Element, search: Search, parent?: Element): Generator<Attempt> {
  const field = namingField(row, search);
  if (field) return yield* byField(field, row, search, parent);
  for (const { element, text } of namesOf(row, search)) {
    for (const { name, ...list } of listsOf(row, search, parent)) {
      const facts = about('row', [row], search, text);
      const attempt = { ...list, ...facts, about: { ...(facts.about as About), name }, text };
      if (only(withText(search.query(list.selector), text)) === row) yield attempt;
      const cell = element === row ? '' : ` ${tagOf(element)}`;
      const selector = list.selector + cell;
      const isOnly = only(withText(search.query(selector), text, true)) === element;
      if (isOnly) yield { ...attempt, selector, suffix: (list.suffix ?? '') + cell, exact: true };
    }
  }
}

function* byField({ value }: HTMLInputElement, row: Element, search: Search, parent?: Element): Generator<Attempt> {
  for (const { name, ...list } of listsOf(row, search, parent)) {
    const facts = about('row', [row], search);
    const suffix = `${list.suffix ?? ''} input`;
    yield {
      ...list,
      ...facts,
      about: { ...(facts.about as About), name },
      selector: `${list.selector} input`,
      suffix,
      value,
    };
  }
}

/** The row by a text of its own, whichever other rows have that too. */
export function holding(text: string, row: Element, search: Search): Attempt[] {
  return [{ selector: itemsSelector(row, search), text, ...about('row', [row], search, text) }];
}

/** `#feed div` would be every box inside the rows too. */
function itemsSelector(row: Element, search: Search): string {
  const selectors = listSelectors(row, search);
  const isOnlyRows = (selector: string): boolean =>
    !search.query(selector).some((other) => other !== row && row.contains(other));
  return selectors.find(isOnlyRows) ?? selectors[0] ?? tagOf(row);
}

/** For a row that reads just like another: how many of them `counted` has. Without a name, how many rows its list has. */
export function* counted(row: Element, search: Search, counted: Search): Generator<Attempt> {
  const selector = itemsSelector(row, search);
  for (const { text } of namesOf(row, search).slice(0, 2)) {
    const count = withText(counted.query(selector), text).length;
    if (count > 0) yield { selector, text, count, ...about('row', [row], search, text) };
  }
  const rows = selector + streamFilter(row, search);
  const count = counted.query(rows).length;
  const isOneList = search.query(rows).every((other) => other.parentElement === row.parentElement);
  if (count > 0 && isOneList && /[#[]/.test(selector)) yield { selector: rows, count };
}

function scopeOf(row: Element, search: Search): string | undefined {
  for (const scope of rowSelectors(row, search)) if (only(search.query(scope)) === row) return scope;
  return undefined;
}

/** A text inside its own row, so that the same text in another row will not do. */
export function inRow(cell: Chunk, row: Element, search: Search, shown = cell.element): Iterable<Attempt> {
  const scope = scopeOf(row, search);
  return scope ? inScope(scope, cell, row, search, shown) : [];
}

/** The same in any row that holds `key`. */
export function inRowHolding(key: Chunk, cell: Chunk, row: Element, search: Search): Iterable<Attempt> {
  const [name] = asWritten(key);
  if (!name) return [];
  const contains = containsSelector(name.text);
  const scope =
    itemsSelector(row, search) + (name.element === row ? contains : `:has(${tagOf(name.element)}${contains})`);
  return [...inScope(scope, cell, row, search, cell.element)].map((attempt) => ({
    ...attempt,
    ...about('cell', [row], search, key.text),
  }));
}

/** `shown` is the element that a browser finds it by: the cell, or the row of one that has gone. */
function* inScope(
  scope: string,
  { element, text }: Chunk,
  row: Element,
  search: Search,
  shown: Element,
): Generator<Attempt> {
  const suffix = element === row ? '' : ` ${tagOf(element)}`;
  const cell = { selector: scope + suffix, text, ...about('cell', [row], search) };
  const where = shown === element ? { element } : { element: shown, suffix };
  // "Active" is a part of "Inactive" too.
  const exact = elementText(element) === text || undefined;
  yield { ...cell, ...where, exact };
  // Another cell of the row may have held the same text before.
  const position = cellPosition(element, row);
  if (position) yield { ...cell, ...where, exact, selector: joinSelectors(scope, position) };
}

function cellPosition(element: Element, row: Element): string | undefined {
  const chain = [element, ...ancestorsOf(element, row)].reverse();
  const nth = (link: Element): string =>
    `${tagOf(link)}:nth-child(${[...(link.parentElement?.children ?? [])].indexOf(link) + 1})`;
  return element === row ? undefined : `> ${chain.map(nth).join(' > ')}`;
}

/** Each row somewhere after the one before it, so that a test may have other rows between them, or none. */
export function* inOrder(rows: Element[], search: Search): Generator<Attempt> {
  const last = rows.at(-1) as Element;
  const scopes = rows.slice(0, -1).map((row) => scopeOf(row, search));
  const [first, ...between] = scopes;
  const name = namesOf(last, search).find(({ text }) => isOnlyHolder(last, text));
  if (!name || !first || between.includes(undefined)) return;
  const list = listSelectors(last, search).find((selector) => between.every((scope) => scope?.startsWith(selector)));
  if (list === undefined) return;
  const siblings = [...between.map((scope) => tagOf(last) + scope?.slice(list.length)), tagOf(last)];
  const selector = [first, ...siblings].join(' ~ ');
  yield { selector, text: name.text, element: last, ...about('order', rows, search, name.text) };
}

function isOnlyHolder(row: Element, text: string): boolean {
  const siblings = [...(row.parentElement?.children ?? [])];
  return only(siblings.filter((other) => chunksOf(other).some((chunk) => chunk.text.includes(text)))) === row;
}

/** The last resort for an order, where no text tells the rows apart in a selector. */
export function* inPlace(row: Element, search: Search): Generator<Attempt> {
  const selector = (listSelectors(row, search)[0] ?? tagOf(row)) + streamFilter(row, search);
  for (const { text } of namesOf(row, search))
    yield { selector, at: search.query(selector).indexOf(row) + 1, text, ...about('row', [row], search, text) };
}
