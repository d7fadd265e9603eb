import { SHORT_ESCAPES, UNSAFE_CHARACTERS } from '../text';

/** A JavaScript string literal, in the quotes that need fewer escapes. */
export function jsString(text: string, preferred: '"' | "'" = '"'): string {
  const other = preferred === '"' ? "'" : '"';
  const quote = text.split(preferred).length > text.split(other).length ? other : preferred;
  return quote + escapeUnsafe(text.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`)) + quote;
}

export function jsRegex(source: string): string {
  return `/${escapeUnsafe(source.replace(/\[\^\/]|\//g, (found) => (found === '/' ? '\\/' : found)))}/`;
}

/** The escapes are valid in JavaScript's strings and regular expressions, and in JSON. */
export function escapeUnsafe(text: string): string {
  const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(UNSAFE_CHARACTERS, (found) => SHORT_ESCAPES[found] ?? found.split('').map(escapeUnit).join(''));
}
