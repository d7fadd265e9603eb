/**
 * The document as HTML, with its main LiveView left empty. The socket brings that part, which is most of a large page.
 * A controller page has no other source for what the server sent, so it is kept whole.
 */
export function layoutHtml(document: Document): string {
  let inner = document.querySelector('[data-phx-main]');
  if (!inner) return document.documentElement?.outerHTML ?? '';
  let html = tagAround(inner, '');
  for (let outer = inner.parentElement; outer; inner = outer, outer = outer.parentElement) {
    const parts = Array.from(outer.childNodes, (child) => (child === inner ? html : nodeHtml(child)));
    html = tagAround(outer, parts.join(''));
  }
  return html;
}

function tagAround({ localName, attributes }: Element, content: string): string {
  const written = Array.from(attributes, ({ name, value }) => ` ${name}="${escaped(value)}"`);
  return `<${localName}${written.join('')}>${content}</${localName}>`;
}

function nodeHtml(node: Node): string {
  return node.nodeType === node.TEXT_NODE
    ? escaped(node.nodeValue ?? '')
    : ((node as Partial<Element>).outerHTML ?? '');
}

function escaped(text: string): string {
  return text.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
