/** The start of lexbor's pseudo-class for an element's own text. */
export const CONTAINS = ':lexbor-contains(';
const PLAIN_NAME = /^[A-Za-z_][\w-]*$/;

export function cssString(text: string, quote = '"'): string {
  const escaped = text
    .replaceAll('\\', '\\\\')
    .replaceAll(quote, `\\${quote}`)
    .replace(/[\n\r\f]/g, (char) => `\\${char.charCodeAt(0).toString(16)} `);
  return quote + escaped + quote;
}

/** In single quotes, so that the selector needs no escapes inside an Elixir string. */
export function attributeSelector(name: string, value: string): string {
  return `[${name}=${cssString(value, "'")}]`;
}

export function idSelector(id: string): string {
  return PLAIN_NAME.test(id) ? `#${id}` : attributeSelector('id', id);
}

/** An HTML parser accepts tag names, such as `o:p`, that a selector cannot spell plainly. */
export function tagOf(element: Element): string {
  return PLAIN_NAME.test(element.localName) ? element.localName : '*';
}

export function isPlainName(name: string): boolean {
  return PLAIN_NAME.test(name);
}

export function containsSelector(text: string): string {
  return `${CONTAINS}${cssString(text)})`;
}

export function isStandardCss(selector: string): boolean {
  return !selector.includes(CONTAINS);
}

export function joinSelectors(...parts: (string | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}
