// Builds a LiveView's DOM from its last one: what a diff has left alone is copied, which costs a tenth of parsing it.

import { childrenOf } from '../dom';
import { outlineOf, type Piece } from './outline';

/** Elements in which the parser reads well-nested HTML the same way wherever they stand. */
const CONTAINERS = /^(?:div|main|section|article|aside|nav|header|footer|form|fieldset|ul|ol|table|thead|tbody)$/;
/** What a table's parts may hold. The parser moves anything else out of them, or wraps it. */
const TABLE_PARTS: Record<string, RegExp | undefined> = {
  table: /^(?:caption|colgroup|thead|tbody|tfoot)$/,
  thead: /^tr$/,
  tbody: /^tr$/,
};
const HTML = 'http://www.w3.org/1999/xhtml';
const HOLDS_NO_TEXT = /^(?:table|thead|tbody|tfoot|tr|colgroup)$/;
/** Elements whose content the test's view replaces after parsing. */
const REFILLED = '[data-phx-session], [data-phx-parent-id], [phx-update=ignore]';

/** An element whose content is known to be just what its outline says. */
export interface Parsed {
  element: Element;
  outline: Piece;
}

export interface Filling {
  /** Absent where the parser has mended the HTML, so that nothing can be copied from it. */
  parsed: Parsed | undefined;
  /** The elements that were not copied whole: those parsed with all their content, and containers of copies. */
  changed: { deep: Element[]; shallow: Element[] } | 'all';
}

/** Has the effect of `container.innerHTML = html`. */
export function fill(container: Element, html: string, earlier: Parsed | undefined): Filling {
  const outline = outlineOf(html, earlier?.outline);
  const changed = { deep: [], shallow: [] };
  container.replaceChildren();
  if (outline && earlier && copyInto(container, outline, earlier.element, changed))
    return { parsed: { element: container, outline }, changed };
  container.innerHTML = html;
  const isRegular = outline && mirrors(childrenOf(container), outline.children);
  if (outline) outline.was = undefined;
  return { parsed: isRegular ? { element: container, outline } : undefined, changed: 'all' };
}

/** Fills `parent` as `piece` says, from `old`, the element of the piece that it was. False if that cannot be done. */
function copyInto(parent: Element, piece: Piece, old: Element, changed: Exclude<Filling['changed'], 'all'>): boolean {
  const nodes = nodesOf(old, piece.was?.children ?? []);
  piece.was = undefined;
  if (!nodes) return false;
  const pending: Piece[] = [];
  const flush = (): boolean => parseInto(parent, pending.splice(0), changed.deep);
  for (const child of piece.children) {
    const same = nodes.get(child);
    const former = child.was && (nodes.get(child.was) as Element | undefined);
    if (!same && !(former && canEnter(child, former))) {
      pending.push(child);
      continue;
    }
    if (pending.length > 0 && !flush()) return false;
    const copy = parent.appendChild((same ?? (former as Element)).cloneNode(same !== undefined)) as Element;
    if (same) continue;
    changed.shallow.push(copy);
    if (!copyInto(copy, child, former as Element, changed)) return false;
  }
  return flush();
}

function canEnter(piece: Piece, former: Element): boolean {
  if (!CONTAINERS.test(piece.tag ?? '') || former.matches(REFILLED)) return false;
  const allowed = TABLE_PARTS[piece.tag ?? ''];
  if (!allowed) return true;
  const isSound = ({ tag, html }: Piece): boolean => (tag ? allowed.test(tag) : isBlank(html));
  return piece.children.every(isSound) && (piece.was?.children ?? []).every(isSound);
}

function isBlank(html: string): boolean {
  return html.startsWith('<!--') || !/[^ \t\n\r\f]/.test(html);
}

function nodesOf(element: Element, pieces: Piece[]): Map<Piece, Node> | undefined {
  const nodes = new Map<Piece, Node>();
  let node: Node | null = element.firstChild;
  for (const piece of pieces) {
    if (!node) return undefined;
    nodes.set(piece, node);
    node = node.nextSibling;
  }
  return node ? undefined : nodes;
}

function parseInto(parent: Element, pieces: Piece[], parsed: Element[]): boolean {
  if (pieces.length === 0) return true;
  const [last, count] = [parent.lastElementChild, parent.childNodes.length];
  parent.insertAdjacentHTML('beforeend', pieces.map(({ html }) => html).join(''));
  const added: Element[] = [];
  for (let at = last ? last.nextElementSibling : parent.firstElementChild; at; at = at.nextElementSibling)
    added.push(at);
  for (const element of added) parsed.push(element);
  return parent.childNodes.length === count + pieces.length && mirrors(added, pieces);
}

/** Whether the parser has made just the elements that the pieces name, nested as they are. */
function mirrors(elements: Element[], pieces: Piece[]): boolean {
  const named = pieces.filter(({ tag }) => tag);
  return (
    elements.length === named.length &&
    named.every((piece, index) => {
      const element = elements[index] as Element;
      piece.was = undefined;
      return isReadAsWritten(piece, element) && mirrors(contentOf(element, piece), piece.children);
    })
  );
}

function isReadAsWritten({ tag = '', closesItself, children }: Piece, element: Element): boolean {
  if (element.localName.toLowerCase() !== tag || (closesItself && element.namespaceURI === HTML)) return false;
  return !HOLDS_NO_TEXT.test(tag) || children.every((child) => child.tag || isBlank(child.html));
}

function contentOf(element: Element, { tag, children }: Piece): Element[] {
  const own = childrenOf(tag === 'template' ? (element as HTMLTemplateElement).content : element);
  const hasImpliedBody = tag === 'table' && !children.some((child) => child.tag === 'tbody');
  return hasImpliedBody ? own.flatMap((child) => (child.localName === 'tbody' ? childrenOf(child) : [child])) : own;
}
