import { tagOf } from '../common/css';
import type { RecordSettings } from '../flow/settings';
import type { Row, Target } from '../flow/target';
import type { Search } from './anchors';
import { BUTTONS, chunksOf, collapse, isButton, isField, looselyHolds, only, type Root } from './dom';
import type { RecordIds } from './record-ids';
import { browserSearch, innerSelectors, uniqueSelector } from './routes';
import { isRecord, ITEM, recordName, rowByText, rowsAround } from './rows';
import { isStableText, stableParts } from './stable-text';

export type BrowserFacts = Pick<Target, 'name' | 'tag' | 'css' | 'byName' | 'row' | 'record' | 'frames' | 'hosts'>;

/** How a tool that drives a real browser finds the element. */
export function browserFacts(element: Element, ids: RecordIds, settings: RecordSettings): BrowserFacts {
  const searchAround = (inner: Element): Search => browserSearch(inner.getRootNode() as Root, ids, settings);
  const cssOf = (inner: Element): string => uniqueSelector(inner, searchAround(inner)) ?? tagOf(inner);
  const search = searchAround(element);
  const hosts = hostsOf(element).map(cssOf);
  const frames = framesOf(element.ownerDocument).flatMap((frame) => [cssOf(frame)]);
  const text = visibleName(element);
  const row = rowOf(element, search);
  const records = row?.record ? [] : rowsAround(element, search).filter((item) => isRecord(item, search));
  const named = records.some((item) => item.matches(ITEM)) ? records.map((item) => recordName(item, search)) : [];
  return {
    name: stableParts(text || hintedName(element), ids)[0] ?? '',
    tag: element.localName,
    css: cssOf(element),
    byName: text && isStableText(text, ids) ? uniqueness(element, text, search.root) : undefined,
    row,
    record: named.find(Boolean),
    frames: frames.length > 0 ? frames : undefined,
    hosts: hosts.length > 0 ? hosts : undefined,
  };
}

/** The document or shadow root that a step's `frames` and `hosts` lead to, starting from the top document. */
export function rootAt(top: Document, { frames = [], hosts = [] }: Pick<Target, 'frames' | 'hosts'>): Root | undefined {
  let root: Root | null | undefined = top;
  for (const frame of frames) root = root?.querySelector<HTMLIFrameElement>(frame)?.contentDocument;
  for (const host of hosts) root = root?.querySelector(host)?.shadowRoot;
  return root ?? undefined;
}

/** Finds a target by its browser facts alone. A row's text is surer than `css`, which may count positions. */
export function findByFacts(top: Document, target: Target): Element | undefined {
  const root = rootAt(top, target);
  const { row, css } = target;
  if (!root) return undefined;
  if (!row) return css ? only(root.querySelectorAll(css)) : undefined;
  const holdsText = (item: Element): boolean => collapse(item.textContent ?? '').includes(row.text);
  const found = only([...root.querySelectorAll(row.css)].filter(holdsText));
  return found && row.inner ? only(found.querySelectorAll(row.inner)) : found;
}

export function framesOf(inner: Document): Element[] {
  const frame = inner.defaultView?.frameElement;
  return frame ? [...framesOf(frame.ownerDocument), frame] : [];
}

function hostsOf(element: Element): Element[] {
  const { host } = element.getRootNode() as Partial<ShadowRoot>;
  return host?.nodeType ? [...hostsOf(host), host] : [];
}

function rowOf(element: Element, search: Search): Row | undefined {
  const rows = rowsAround(element, search);
  const outer = rows.find((row) => row.matches(ITEM)) ?? rows[0];
  const row = outer && rowByText(outer, search);
  if (!outer || !row || outer === element) return row;
  const isAlone = outer.querySelectorAll(tagOf(element)).length === 1;
  const inner = isAlone ? tagOf(element) : innerSelectors(outer, element, search)[0];
  const sameName = (other: Element): boolean => other !== element && visibleName(other) === visibleName(element);
  const needsRow = row.record || [...search.root.querySelectorAll(tagOf(element))].some(sameName);
  return inner && needsRow ? { ...row, inner } : undefined;
}

function visibleName(element: Element): string {
  if (element.localName === 'input' && isButton(element)) return collapse(element.getAttribute('value') ?? '');
  const holder = isField(element) ? element.labels?.[0] : element;
  if (!holder || (element as HTMLElement).isContentEditable) return '';
  return chunksOf(holder)
    .map(({ text }) => text)
    .join(' ');
}

function hintedName(element: Element): string {
  const hints = ['aria-label', 'placeholder', 'title', 'alt', 'name'].map((name) => element.getAttribute(name));
  const event = element.getAttribute('phx-click')?.replace(/^\[.*/s, '');
  return collapse([...hints, element.querySelector('img[alt]')?.getAttribute('alt'), event].find(Boolean) ?? '');
}

/** The element that shows the name, and the selector of those that a driver would confuse with it. */
function namesakesOf(element: Element): { holder: Element | undefined; selector: string } | undefined {
  if (isField(element)) return { holder: element.labels?.[0], selector: 'label' };
  if (isButton(element)) return { holder: element, selector: BUTTONS };
  return element.matches('a[href]') ? { holder: element, selector: 'a' } : undefined;
}

function spokenText(element: Element): string {
  return element.getAttribute('aria-label') ?? (element.textContent || element.getAttribute('value')) ?? '';
}

function uniqueness(element: Element, name: string, root: Root): Target['byName'] {
  const { holder, selector = '' } = namesakesOf(element) ?? {};
  if (!holder || element.matches('[aria-label], [aria-labelledby]') || holder.querySelector('img[alt], [aria-label]'))
    return undefined;
  const isWholeName = (other: Element): boolean => collapse(spokenText(other)) === name;
  if (!isWholeName(holder) && !holder.querySelector('select, textarea')) return undefined;
  const holdsName = looselyHolds(name);
  let isPartOfAnother = false;
  for (const other of root.querySelectorAll(selector)) {
    if (other === holder || !holdsName(spokenText(other))) continue;
    if (isWholeName(other)) return undefined;
    isPartOfAnother = true;
  }
  if (!isPartOfAnother) return 'substring';
  return isWholeName(holder) ? 'exact' : undefined;
}
