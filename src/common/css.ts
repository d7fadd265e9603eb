/** The start of lexbor's pseudo-class for an element's own text. */
export const CONTAINS = ':lexbor-contains(';
export const CSS_ESCAPE = String.raw`\\(?:[0-9a-fA-F]{1,6}[ \t\n\r\f]?|[^\n\r\f0-9a-fA-F])`;
const ESCAPES = /\\(?:([0-9a-fA-F]{1,6})[ \t\n\r\f]?|\n|([^]))/g;
const LAST_CODE_POINT = 0x10ffff;
const PLAIN_NAME = /^[A-Za-z_][\w-]*$/;

export function cssString(text: string, quote = '"'): string {
  const escaped = text
    .replaceAll('\\', '\\\\')
    .replaceAll(quote, `\\${quote}`)
    .replace(/[\n\r\f]/g, (char) => `\\${char.charCodeAt(0).toString(16)} `);
  return quote + escaped + quote;
}

export function cssUnescape(text: string): string {
  return text.replace(ESCAPES, (_, hex?: string, character?: string) => {
    if (hex === undefined) return character ?? '';
    const code = parseInt(hex, 16);
    return code === 0 || code > LAST_CODE_POINT ? '\ufffd' : String.fromCodePoint(code);
  });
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

export function containsSelector(text: string, flag = ''): string {
  return `${CONTAINS}${joinSelectors(cssString(text), flag)})`;
}

export function isStandardCss(selector: string): boolean {
  return !selector.includes(CONTAINS);
}

export function joinSelectors(...parts: (string | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}
