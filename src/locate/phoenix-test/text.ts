import { ELEMENT_NODE, TEXT_NODE } from '../dom';

const HAS_INK = /[^ \t\n\r]/;
const ASCII_SPACES = /[ \t\n\v\f\r]+/g;
/** Elixir trims by this property. JavaScript's `trim` differs on U+0085 and U+FEFF. */
const UNICODE_SPACE = /\p{White_Space}/u;

/** PhoenixTest's text: a space before each child element, none after, and no whitespace-only nodes. */
export function elementText(element: Element): string {
  return tidy(spacedText(element));
}

/** LiveViewTest's text: the text nodes, joined as they are. */
export function liveViewText(element: Element): string {
  return tidy(joinedText(element));
}

export function withText(elements: Element[], text: string, exact = false): Element[] {
  if (exact) return elements.filter((element) => elementText(element) === text);
  return text === '' ? elements : elements.filter((element) => elementText(element).includes(text));
}

export function isBlank(text: string): boolean {
  return !HAS_INK.test(text);
}

function spacedText(element: Element): string {
  let text = '';
  for (let node = firstChild(element); node; node = node.nextSibling) {
    if (node.nodeType === TEXT_NODE) {
      const { data } = node as Text;
      if (!isBlank(data)) text += data;
    } else if (node.nodeType === ELEMENT_NODE) {
      const { localName } = node as Element;
      const isSkipped = text !== '' && (localName === 'select' || localName === 'textarea');
      if (!isSkipped) text += ` ${spacedText(node as Element)}`;
    }
  }
  return text;
}

function joinedText(element: Element): string {
  let text = '';
  for (let node = firstChild(element); node; node = node.nextSibling) {
    if (node.nodeType === TEXT_NODE) text += (node as Text).data;
    else if (node.nodeType === ELEMENT_NODE) text += joinedText(node as Element);
  }
  return text;
}

/** Selectors cannot enter a template, but its text counts. */
function firstChild(element: Element): ChildNode | null {
  const content = element.localName === 'template' ? (element as HTMLTemplateElement).content : undefined;
  return (content ?? element).firstChild;
}

function tidy(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && UNICODE_SPACE.test(text.charAt(start))) start++;
  while (end > start && UNICODE_SPACE.test(text.charAt(end - 1))) end--;
  return text.slice(start, end).replace(ASCII_SPACES, ' ');
}
