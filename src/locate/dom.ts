import { escapeRegex } from '../common/escape-regex';

const NOT_PROSE = 'script, style, noscript, textarea, select, datalist, title, head';
const SHOW_TEXT = 4;
export const ELEMENT_NODE = 1;
export const TEXT_NODE = 3;
export const BUTTONS = 'button, [role=button], input:is([type=submit], [type=button], [type=reset], [type=image])';

export type Root = Document | ShadowRoot | Element;

export interface Chunk {
  /** The element that holds the text directly. */
  element: Element;
  text: string;
}

/** Nearest first, up to but not including `top`. */
export function ancestorsOf(element: Element, top?: Root): Element[] {
  const ancestors: Element[] = [];
  if (element === top) return ancestors;
  for (let at = element.parentElement; at && at !== top; at = at.parentElement) ancestors.push(at);
  return ancestors;
}

/** Many times faster than spreading `children`, which counts in a long table. */
export function childrenOf(parent: ParentNode | null | undefined): Element[] {
  const children: Element[] = [];
  for (let child = parent?.firstElementChild; child; child = child.nextElementSibling) children.push(child);
  return children;
}

export function collapse(text: string): string {
  return text.replace(/[ \t\n\r\f]+/g, ' ').trim();
}

/** A test for whether a text holds `words`, in any case and with any whitespace between them. */
export function looselyHolds(words: string): (text: string) => boolean {
  const pattern = new RegExp(escapeRegex(words).replace(/ /g, '\\s+'), 'i');
  return (text) => pattern.test(text);
}

/** The runs of text that a person could read in and under an element, in order. */
export function chunksOf(root: Element): Chunk[] {
  const chunks: Chunk[] = [];
  const walker = root.ownerDocument.createTreeWalker(root, SHOW_TEXT);
  while (walker.nextNode()) {
    const { data, parentElement: element } = walker.currentNode as Text;
    const text = collapse(data);
    if (text && element && !root.contains(element.closest(NOT_PROSE))) chunks.push({ element, text });
  }
  return chunks;
}

export function ownTexts(element: Element): string[] {
  return [...element.childNodes].flatMap((node) => (node.nodeType === TEXT_NODE ? [(node as Text).data] : []));
}

export function isField(element: Element): element is HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement {
  if (element.localName === 'input') return !isButton(element);
  return element.localName === 'select' || element.localName === 'textarea';
}

export function isButton(element: Element): boolean {
  return element.matches(BUTTONS);
}

export function unique<Item>(items: Iterable<Item>): Item[] {
  return [...new Set(items)];
}

export function only<Item>(items: ArrayLike<Item>): Item | undefined {
  return items.length === 1 ? items[0] : undefined;
}

export function isToggle(element: Element): element is HTMLInputElement {
  return element.matches('input:is([type=checkbox], [type=radio])');
}

/** The element that an event began on, inside open shadow roots too. */
export function originOf(event: Event): Element | undefined {
  return event.composedPath().find((node): node is Element => (node as Node).nodeType === ELEMENT_NODE);
}

/** A person who points at an icon means the element that holds it. */
export function holderOfIcon(element: Element): Element {
  return element.closest('svg')?.parentElement ?? element;
}
