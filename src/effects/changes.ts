import { attributeSelector } from '../common/css';
import type { Search } from '../locate/anchors';
import { childrenOf, type Chunk, chunksOf, collapse, ownTexts } from '../locate/dom';
import { isItem, isLookAlike } from './items';
import { pairBoxes, pairRows, textOf } from './pairing';
import type { Scene, Side } from './scene';

/** The server goes on rendering what is ignored, but neither a browser nor a test takes it in. */
const UNREAD = '[phx-update=ignore], head, script, style, textarea, select';
const LASTING_LISTS = ':is(table, tbody, ul, ol, [phx-update=stream])[id]:not(nav *)';

/** The rows of one list, before and after. A list that one page lacks has no rows there, and no `parent` after. */
export interface ListChange {
  parent?: Element;
  olds: Element[];
  nows: Element[];
  added: Element[];
  removed: Element[];
  /** The list itself has come or gone. */
  isWhole: boolean;
}

/** The plain differences between two pages, before any is given a meaning. */
export class Changes {
  /** Each element that differs or is a row, and what it was. */
  readonly was = new Map<Element, Element>();
  readonly lists: ListChange[] = [];
  /** Elements, other than rows, that have come, and the texts that have come and gone outside such rows. */
  readonly parts: Element[] = [];
  readonly texts: Chunk[] = [];
  readonly goneTexts: Chunk[] = [];
  /** Elements that have lost a child other than a row, as they were. */
  readonly shrunk = new Set<Element>();

  constructor(
    private readonly before: Side,
    private readonly after: Side,
  ) {}

  compare(old: Element, now: Element): void {
    if (old.isEqualNode(now) || now.matches(UNREAD)) return;
    this.was.set(now, old);
    this.goneTexts.push(...textsLacking(old, now));
    this.texts.push(...textsLacking(now, old));
    const [olds, nows] = [childrenOf(old), childrenOf(now)];
    const isRow = this.#rowTest(olds, nows);
    const isBox = (child: Element): boolean => !isRow(child);
    const rows = this.#compareRows(now, olds.filter(isRow), nows.filter(isRow));
    const boxes = pairBoxes([olds.filter(isBox), this.before], [nows.filter(isBox), this.after]);
    const kept = new Set(boxes.values());
    for (const child of olds) if (isBox(child) && !kept.has(child)) this.#remove(child, old);
    for (const child of nows) {
      const earlier = rows.get(child) ?? boxes.get(child);
      if (earlier) this.compare(earlier, child);
      else if (isBox(child)) this.#add(child);
    }
  }

  /** A last row has no look-alike left, so either page can show what kind of child is a row. */
  #rowTest(olds: Element[], nows: Element[]): (child: Element) => boolean {
    const items = new Set([
      ...olds.filter((child) => isItem(child, this.before)),
      ...nows.filter((child) => isItem(child, this.after)),
    ]);
    const alikes = items.size > 0 || !haveShifted(olds, nows) ? [] : [...olds, ...nows].filter(isPlainRow);
    const kinds = new Set([...items, ...alikes].filter(isLookAlike).map(kindOf));
    return (child) =>
      items.has(child) || (kinds.has(kindOf(child)) && !child.matches('tr, li, [phx-update=stream] > *'));
  }

  #compareRows(parent: Element, olds: Element[], nows: Element[]): Map<Element, Element> {
    const pairs = pairRows([olds, this.before], [nows, this.after]);
    for (const [now, old] of pairs) this.was.set(now, old);
    const kept = new Set(pairs.values());
    const [added, removed] = [nows.filter((row) => !pairs.has(row)), olds.filter((row) => !kept.has(row))];
    const isSame = olds.length === nows.length && nows.every((row, index) => pairs.get(row) === olds[index]);
    if (!isSame) this.lists.push({ parent, olds, nows, added, removed, isWhole: false });
    return pairs;
  }

  #add(part: Element): void {
    const { lists, texts } = contentOf(part, this.after);
    this.parts.push(part);
    this.texts.push(...texts);
    for (const [parent, nows] of lists)
      this.lists.push({ parent, olds: [], nows, added: nows, removed: [], isWhole: true });
  }

  #remove(part: Element, parent: Element): void {
    const { lists, texts } = contentOf(part, this.before);
    this.shrunk.add(parent);
    this.goneTexts.push(...texts);
    for (const olds of lists.values()) this.lists.push({ olds, nows: [], added: [], removed: olds, isWhole: true });
  }
}

/** On another page, only a form or a list that both pages have can be said to have changed. */
export function changesIn({ before, after, arrived }: Pick<Scene, 'before' | 'after' | 'arrived'>): Changes {
  const changes = new Changes(before, after);
  if (!arrived) changes.compare(before.root, after.root);
  else for (const [old, now] of lastingParts(before, after)) changes.compare(old, now);
  return changes;
}

function lastingParts(before: Side, after: Side): [old: Element, now: Element][] {
  const parts = [...after.root.querySelectorAll(`form[action][method=post i], ${LASTING_LISTS}`)];
  const outermost = parts.filter((part) => !parts.some((other) => other !== part && other.contains(part)));
  return outermost.flatMap((now): [Element, Element][] => {
    const name = now.localName === 'form' ? 'action' : 'id';
    const old = before.root.querySelector(now.localName + attributeSelector(name, now.getAttribute(name) ?? ''));
    return old ? [[old, now]] : [];
  });
}

function haveShifted(olds: Element[], nows: Element[]): boolean {
  if (olds.length !== nows.length) return true;
  const texts = olds.map(textOf);
  const known = new Set(texts);
  return nows.map(textOf).some((text, index) => text !== texts[index] && known.has(text));
}

/** Look-alikes with no sign of a record are rows too once their number or order changes, unless they are a form's fields. */
function isPlainRow(element: Element): boolean {
  return (
    isLookAlike(element) && !element.querySelector('form, textarea, select, input:not([type=checkbox], [type=hidden])')
  );
}

function kindOf(element: Element): string {
  return `${element.localName} ${element.classList[0]}`;
}

/** The element's own texts that `other` does not have. */
function textsLacking(element: Element, other: Element): Chunk[] {
  const had = ownTexts(other).map(collapse);
  return ownTexts(element)
    .map(collapse)
    .flatMap((text) => (text && !had.includes(text) ? [{ element, text }] : []));
}

/** A part's outermost lists by their parents, and its texts outside them. */
function contentOf(part: Element, search: Search): { lists: Map<Element, Element[]>; texts: Chunk[] } {
  const lists = new Map<Element, Element[]>();
  const inRows = new Set<Element>();
  const visit = (parent: Element): void => {
    const children = childrenOf(parent);
    const rows = new Set(children.filter((child) => isItem(child, search)));
    if (rows.size > 0) lists.set(parent, [...rows]);
    for (const row of rows) for (const element of [row, ...row.querySelectorAll('*')]) inRows.add(element);
    for (const child of children) if (!rows.has(child)) visit(child);
  };
  visit(part);
  return { lists, texts: chunksOf(part).filter(({ element }) => !inRows.has(element)) };
}
