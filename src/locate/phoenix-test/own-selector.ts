/** Elixir's `inspect` cuts a longer string short, with `<> ...` after it. */
const PRINTABLE_LIMIT = 4096;
const UNPRINTABLE = /[\ufffe\uffff]|(?![\n\r\t\v\f\b])\p{Cc}/u;
const ASTRAL = /[\u{10000}-\u{10ffff}]/gu;
const INVISIBLE = /\u034f|[\xa0\u061c\u2000-\u200f\u2028-\u202e\u205f-\u2064\u2066-\u2069\ufeff\ufff9-\ufffc]/g;
const ESCAPED = /["\\\n\r\t\v\f\b]|#(?=\{)/g;
const ESCAPE_LETTERS: Record<string, string> = { '\n': 'n', '\r': 'r', '\t': 't', '\v': 'v', '\f': 'f', '\b': 'b' };

/** The selector by which the library finds an element again: its id, or else all its attributes but `class`. */
export function ownSelector(element: Element): string {
  const id = element.getAttribute('id');
  if (id !== null) return `[id=${inspect(id)}]`;
  let selector = element.localName;
  for (const name of element.getAttributeNames()) {
    const value = element.getAttribute(name) ?? '';
    const isJsCommand = name.startsWith('phx-') && value.includes('[[');
    if (name !== 'class' && !isJsCommand) selector += `[${name}=${inspect(value)}]`;
  }
  return selector;
}

/** The library quotes CSS values as Elixir strings. CSS reads most of those escapes as something else. */
export function inspect(text: string): string {
  const characters = text.replace(ASTRAL, '_');
  if (UNPRINTABLE.test(characters)) return '<<...>>';
  const escaped = text
    .replace(ESCAPED, (character) => `\\${ESCAPE_LETTERS[character] ?? character}`)
    .replace(INVISIBLE, (character) => `\\u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`);
  return characters.length > PRINTABLE_LIMIT ? `"${escaped}" <> ...` : `"${escaped}"`;
}
