import { attributeSelector, containsSelector, idSelector, joinSelectors, tagOf } from '../common/css';
import type { Row } from '../flow/target';
import { secretKindOfField } from '../secrets/fields';
import { byTestAttribute, scopeNames, type Search } from './anchors';
import { ancestorsOf, childrenOf, type Chunk, chunksOf, isToggle, looselyHolds, ownTexts, unique } from './dom';
import { remembered } from './phoenix-test/snapshots';
import { isIdKey } from './record-ids';
import { isCode, isStableText, stableParts } from './stable-text';

const ALWAYS_ROWS = 'tbody > tr, li, article, option, [role=row], [role=listitem], [phx-update=stream] > *';
const NEVER_ROWS =
  'html, body, td, th, a, button, input, select, textarea, span, svg, svg *, [role=alert], [role=status]';
/** The rows that a person would call an item, as against a mere run of look-alike boxes. */
export const ITEM = 'tr, li, article, [id], [role]';
export const TITLES = 'h1, h2, h3, h4, h5, h6, legend, caption, summary, dt, [role=heading]';
/** Attributes that a person reads, and so can name a row that has no text of its own. */
const SHOWN_ATTRIBUTES = [
  { holder: 'input:is([type=text], [type=email], [type=url], [type=tel], :not([type]))', name: 'value' },
  { holder: 'img', name: 'alt' },
  { holder: '[title]', name: 'title' },
];
const MENUS = '[role=menu], [role=menu] *, [role=tablist] *';
const STREAM = "[phx-update='stream']";
const MAX_KEYS = 4;
const MAX_CANDIDATE_KEYS = 12;
const MAX_EXCLUSIONS = 2;

/** A repeated item: a table row, a list item, or one of several siblings of the same shape. */
export function isRow(element: Element): boolean {
  if (element.matches(ALWAYS_ROWS)) return true;
  if (element.matches(NEVER_ROWS)) return false;
  const near = [element.previousElementSibling, element.nextElementSibling];
  const farther = [near[0]?.previousElementSibling, near[1]?.nextElementSibling];
  return [...near, ...farther].some((sibling) => sibling && isSameShape(element, sibling));
}

/** The texts of a page's outermost rows, by which two states of it can be compared. */
export function rowTexts(root: Element): Set<string> {
  return remembered(root, 'row texts', () => {
    const texts = new Set<string>();
    let outer: Element | undefined;
    for (const row of root.querySelectorAll(ALWAYS_ROWS)) {
      if (outer?.contains(row) || row.matches(`option, nav *, [role=listbox] *, ${MENUS}`)) continue;
      outer = row;
      texts.add(`${row.id} ${row.textContent}`);
    }
    return texts;
  });
}

/** The rows that the element is or is in, nearest first. */
export function rowsAround(element: Element, { root }: Search): Element[] {
  return [element, ...ancestorsOf(element, root)].filter(isRow);
}

/** Whether the row stands for a stored record, as far as its markup shows. */
export function isRecord(row: Element, { ids }: Search): boolean {
  const holdsId = (element: Element): boolean =>
    [...element.attributes].some(({ name, value }) => {
      if (name === 'href' || name === 'data-to') return ids.pattern(value) !== undefined;
      if (name === 'id') return element === row && ids.isIdWord(value, true);
      if (name === 'phx-click') return /"(?:\w+_)?id":"?[\w-]*\d|\/\d+["/]/.test(value);
      return isIdKey(name) && !name.startsWith('data-phx-') && ids.has(value);
    });
  // A menu and its items often have generated ids.
  if (row.matches(MENUS)) return false;
  return row.matches('[phx-update=stream] > *') || [row, ...row.querySelectorAll('*')].some(holdsId);
}

/** Selectors for the row and its like: under the nearest named ancestor, then alone, then as children. */
export function listSelectors(row: Element, search: Search): string[] {
  const own = tagOf(row) + (byTestAttribute(row, search)[0] ?? '');
  const ancestors = ancestorsOf(row, search.root);
  const named = ancestors.find((ancestor) => scopeNames(ancestor, search).length > 0);
  const name = named && scopeNames(named, search)[0];
  const parent = ancestors[0] && (named === ancestors[0] ? name : joinSelectors(name, tagOf(ancestors[0])));
  const body = row.localName === 'tr' && named !== ancestors[0] && named?.querySelector('thead') ? 'tbody' : undefined;
  const scope = name && /^[#[]/.test(name) ? name : undefined;
  const lists = [joinSelectors(scope, body, own), joinSelectors(name, own), parent ? `${parent} > ${own}` : own];
  // In a stream within a stream, each of those matches the outer row too.
  const isNested = ancestors[0]?.matches(`${STREAM} ${STREAM}`);
  return unique(isNested ? [...lists, `${STREAM} ${STREAM} > ${own}`] : lists);
}

/**
 * A filter that leaves out a stream's other children, such as its empty-state row. A test and a browser put those in
 * different places among the rows, so no position may count them.
 */
export function streamFilter(row: Element, { ids }: Search): string {
  if (!row.parentElement?.matches('[phx-update=stream]') || ids.isStable(row, 'id')) return '';
  const others: Element[] = [];
  for (let child = row.parentElement.firstElementChild; child; child = child.nextElementSibling) {
    if (!/\d/.test(child.id) && ids.isStable(child, 'id')) others.push(child);
  }
  return others.length > 0 ? `:not(${others.map((other) => idSelector(other.id)).join(', ')})` : '';
}

/** The texts that could stand for the row: its title, then in reading order. Codes come after words, and controls last. */
export function rowKeys(row: Element, { ids }: Search): Chunk[] {
  const keys = chunksOf(row).flatMap(({ element, text }) => {
    const key = stableParts(text, ids)[0];
    return key && /\p{L}/u.test(key) ? [{ element, text: key }] : [];
  });
  const rank = (key: Chunk): number => {
    if (isControl(key, row)) return 3;
    if (key.text.split(' ').every((word) => isCode(word))) return 2;
    return row.contains(key.element.closest(TITLES)) ? 0 : 1;
  };
  return keys.sort((one, other) => rank(one) - rank(other));
}

/** The row's best few keys. Those that its neighbours show too, such as a badge, come last. */
function bestKeys(row: Element, search: Search): Chunk[] {
  const neighbours = [row.previousElementSibling, row.nextElementSibling].flatMap((other) =>
    other ? chunksOf(other).map(({ text }) => text) : [],
  );
  const isShared = ({ text }: Chunk): number => Number(neighbours.includes(text));
  return rowKeys(row, search)
    .slice(0, MAX_CANDIDATE_KEYS)
    .sort((one, other) => isShared(one) - isShared(other))
    .slice(0, MAX_KEYS);
}

/** What the row shows in attributes, such as an input's value, each with its element and its selector. */
function attributeKeys(row: Element, { ids }: Search): { holder: Element; text: string; own: string }[] {
  return SHOWN_ATTRIBUTES.flatMap(({ holder: selector, name }) =>
    [row, ...row.querySelectorAll(selector)].flatMap((holder) => {
      const text = holder.matches(selector) ? (holder.getAttribute(name) ?? '') : '';
      if (!/\p{L}/u.test(text) || !isStableText(text, ids) || secretKindOfField(holder)) return [];
      return [{ holder, text, own: attributeSelector(name, text) }];
    }),
  ).slice(0, MAX_KEYS);
}

/**
 * Standard CSS that finds the row by an input's value, an image's `alt` or a `title`, each with the box that it finds.
 * A `div` row holds other `div`s with that value, and stands in some. So the row's form is tried first, if `element`
 * is in it, and before that the element itself, if it has the value.
 */
export function* attributeRowSelectors(row: Element, element: Element, search: Search): Generator<[Element, string]> {
  const form = element.closest('form');
  // A value that only an inner row shows is no name for this one.
  const keys = attributeKeys(row, search).filter(({ holder }) =>
    rowsAround(holder, search).every((other) => !isInner(other, row)),
  );
  for (const { holder, own } of keys) {
    const filter = holder === row ? own : `:has(${tagOf(holder)}${own})`;
    if (holder === element && holder !== row) yield [element, tagOf(element) + own];
    if (form && form !== row && row.contains(form) && form.contains(holder)) yield [form, `form${filter}`];
    for (const list of listSelectors(row, search)) yield [row, list + filter];
  }
}

function isInner(other: Element, row: Element): boolean {
  return other !== row && row.contains(other) && other.matches(ALWAYS_ROWS);
}

/** The text by which a person would know the row's record. */
export function recordName(row: Element, search: Search): string | undefined {
  if (!isRecord(row, search)) return undefined;
  const [key, another] = rowKeys(row, search);
  const control = key?.element.closest('button, [data-method], label');
  const field = (control as HTMLLabelElement | null | undefined)?.control;
  // The text of a button, or the label of a field to type in, is no name, unless it is all that the row holds.
  const isWholeRow = !another && !row.querySelector('input, textarea');
  const isName = !control || isWholeRow || (field && isToggle(field));
  return (isName ? key?.text : undefined) ?? attributeKeys(row, search)[0]?.text;
}

function isControl({ element }: Chunk, row: Element): boolean {
  return row.contains(element.closest('button, label, [phx-click]:is(a)'));
}

/** Selectors that find the row by its text, best first. */
export function* rowSelectors(row: Element, search: Search): Generator<string> {
  const lists = listSelectors(row, search);
  const others = childrenOf(row.parentElement).filter((sibling) => sibling !== row);
  // A number beside a name is most often a count, and the name alone outlasts it.
  const withoutNumbers = (key: Chunk): Chunk[] =>
    unique([...stableParts(key.text, search.ids, 'all').slice(0, 1), key.text]).map((text) => ({ ...key, text }));
  const keys = bestKeys(row, search).flatMap(withoutNumbers).flatMap(asWritten);
  const filters = [...new Map(keys.map((key) => [key.element, textFilter(row, key)])).values()];
  for (const key of keys) {
    const exclusions = exclusionsFor(row, key, others);
    if (exclusions === undefined) continue;
    for (const list of lists) yield list + textFilter(row, key) + exclusions;
    if (key.element !== row) yield `${lists[0]}:has(> ${pathBetween(row, key.element)}${containsSelector(key.text)})`;
  }
  if (filters.length > 1) yield lists[0] + filters.slice(0, 2).join('');
}

/** The row as a browser driver can find it: one of `css`, holding `text` in any case. */
export function rowByText(row: Element, search: Search): Row | undefined {
  const keys = bestKeys(row, search);
  const record = recordName(row, search) !== undefined || undefined;
  for (const css of listSelectors(row, search)) {
    const others = search.query(css).filter((other) => other !== row);
    const texts = others.map((other) => other.textContent ?? '');
    const key = keys.find(({ text }) => !texts.some(looselyHolds(text)));
    if (key) return { css, text: key.text, record };
  }
  return undefined;
}

/** `:lexbor-contains` reads one text node with its whitespace as written, so the key must stand in one whole. */
export function asWritten({ element, text }: Chunk): Chunk[] {
  const nodes = ownTexts(element);
  const pieces = [text, ...nodes.flatMap((node) => node.split(/\s{2,}|[\n\t]/)).map((piece) => piece.trim())];
  const piece = pieces.find((part) => part && text.includes(part) && nodes.some((node) => node.includes(part)));
  return piece ? [{ element, text: piece }] : [];
}

function textFilter(row: Element, { element, text }: Chunk): string {
  return element === row ? containsSelector(text) : `:has(${tagOf(element)}${containsSelector(text)})`;
}

/** There is no exact form, so "Acme" needs `:not` for "Acme Ltd". Undefined when another row reads just the same. */
function exclusionsFor(row: Element, key: Chunk, others: Element[]): string | undefined {
  const longer = new Set<string>();
  for (const other of others) {
    if (!other.textContent?.includes(key.text)) continue;
    const holders = key.element === row ? [other] : [...other.getElementsByTagName(key.element.localName)];
    for (const node of holders.flatMap(ownTexts)) if (node.includes(key.text)) longer.add(node.trim());
    if (longer.size > MAX_EXCLUSIONS || [...longer].some((text) => row.textContent?.includes(text))) return undefined;
  }
  if ([...longer].some((text) => /\d|\n/.test(text.replace(key.text, '')))) return undefined;
  return [...longer].map((text) => `:not(${textFilter(row, { ...key, text })})`).join('');
}

export function pathBetween(row: Element, element: Element): string {
  return [element, ...ancestorsOf(element, row)].reverse().map(tagOf).join(' > ');
}

function isSameShape(one: Element, other: Element): boolean {
  if (one.localName !== other.localName || !one.firstElementChild) return false;
  const [handler, otherHandler] = [one, other].map(handlerOf);
  if (handler && otherHandler && handler !== otherHandler) return false;
  const stem = (element: Element): string | undefined => element.getAttribute('id')?.replace(/[-_][^-_]*$/, '');
  if (stem(one) !== undefined && stem(one) === stem(other)) return true;
  const controls = (element: Element): string =>
    [...element.querySelectorAll('a, button, input, select, textarea')].slice(0, 3).map(tagOf).join();
  const children = (element: Element): string => [...element.children].slice(0, 3).map(tagOf).join();
  return controls(one) === controls(other) && (controls(one) !== '' || children(one) === children(other));
}

/** Where the form that the element is, or holds, is sent. Forms for different handlers are no list, however alike. */
function handlerOf(element: Element): string | undefined {
  const form = element.localName === 'form' ? element : element.querySelector('form');
  const names = ['phx-submit', 'phx-change', 'action'];
  return form ? names.map((name) => form.getAttribute(name)?.replace(/[\w-]*\d[\w-]*/g, '')).join() : undefined;
}
