import { isSafeAttribute, isSafeTag, MAX_HTML_LENGTH } from '../../flow/rich-text';
import { ELEMENT_NODE, TEXT_NODE } from '../../locate/dom';

const VOID = ['br', 'hr', 'img'];
const NO_CONTENT = 'script, style, template, svg, object, iframe';
const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\u00a0': '&nbsp;' };
/** What an editor makes of one line of plain text. */
const ONE_LINE = /^(?:<(?:p|div)(?: [^>]*)?>)?[^<]*(?:<br(?: [^>]*)?>)?(?:<\/(?:p|div)>)?$/;

/** The content as HTML that can run no code, where plain text would lose some of it. */
export function formattingOf(root: ParentNode): string | undefined {
  const html = contentOf(root);
  return ONE_LINE.test(html) || html.length > MAX_HTML_LENGTH ? undefined : html;
}

function contentOf(parent: ParentNode): string {
  return [...parent.childNodes].map(htmlOf).join('');
}

function htmlOf(node: Node): string {
  if (node.nodeType === TEXT_NODE) return escape((node as Text).data);
  const element = node as Element;
  if (node.nodeType !== ELEMENT_NODE || element.matches(NO_CONTENT)) return '';
  const { localName: tag } = element;
  if (!isSafeTag(tag)) return contentOf(element);
  const attributes = [...element.attributes]
    .map(({ name, value }) => [name, escape(value)] as const)
    .filter(([name, value]) => isSafeAttribute(name, value))
    .map(([name, value]) => ` ${name}="${value}"`);
  return `<${tag}${attributes.join('')}>${VOID.includes(tag) ? '' : `${contentOf(element)}</${tag}>`}`;
}

function escape(text: string): string {
  return text.replace(/[&<>"\u00a0]/g, (character) => ESCAPES[character] ?? character);
}
