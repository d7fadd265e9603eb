import { withinLexborLimit } from '../../../common/lexbor-limit';
import { isSecret, madeUpValue, secretVariable } from '../../../secrets/stand-ins';
import { SHORT_ESCAPES, UNSAFE_CHARACTERS } from '../../text';
import { oneLine, widthOf } from './one-line';
import { attribute, call, type Expr, list, map, raw } from './syntax';

/** Other names get a prefix, so that a secret cannot be called `@tag` or `@on_load`. */
const PLAIN_SECRET = /^((short_)?password|code|card_[a-z]+)(_\d+)?$/;

export function string(text: string): Expr {
  return interpolated([text]);
}

/** Every selector of a test is printed here: safe for lexbor, and as `~s|…|` when that spares escaping quotes. */
export function selector(text: string): Expr {
  return interpolated([withinLexborLimit(text)], { sigil: true });
}

/** `"text #{code} text"`. The code must fit on one line, so it holds no `pipe` or block. */
export function interpolated(parts: (string | Expr)[], { sigil = false } = {}): Expr {
  const merged: (string | Expr)[] = [];
  for (const part of parts) {
    const last = merged.at(-1);
    if (typeof part === 'string' && typeof last === 'string') merged[merged.length - 1] = last + part;
    else merged.push(part);
  }
  const texts = merged.filter((part) => typeof part === 'string').join('');
  const asSigil = sigil && texts.includes('"') && !/[|\\]/.test(texts);
  const [open, close] = asSigil ? ['~s|', '|'] : ['"', '"'];
  const pieces = merged.map((part) => (typeof part === 'string' ? escape(part, asSigil) : `#{${inline(part)}}`));
  const code = merged.filter((part) => typeof part !== 'string');
  return {
    kind: 'text',
    text: open + pieces.join('') + close,
    width: pieces.reduce((sum, piece) => sum + widthOf(piece), open.length + close.length),
    ...(code.length > 0 && { inner: code }),
  };
}

function inline(code: Expr): string {
  const line = oneLine(code);
  if (!line) throw new Error('Interpolated code must fit on one line.');
  return line.text;
}

function escape(text: string, keepQuotes: boolean): string {
  return text.replace(keepQuotes ? /#(?=\{)/g : /["\\]|#(?=\{)/g, '\\$&').replace(UNSAFE_CHARACTERS, (character) => {
    // UTF-8 has no lone surrogates. A browser sends the replacement character for one.
    const point = /\p{Cs}/u.test(character) ? 0xfffd : (character.codePointAt(0) ?? 0);
    const hex = point.toString(16).toUpperCase().padStart(4, '0');
    return SHORT_ESCAPES[character] ?? (hex.length > 4 ? `\\u{${hex}}` : `\\u${hex}`);
  });
}

function isPlainAtom(name: string): boolean {
  return /^[a-z_][a-zA-Z0-9_]{0,200}[?!]?$/.test(name);
}

export function atom(name: string): Expr {
  return isPlainAtom(name) ? raw(`:${name}`) : call('String.to_atom', [string(name)]);
}

export function boolean(value: boolean): Expr {
  return raw(String(value));
}

export function number(value: number): Expr {
  const [, whole = '0', fraction, exponent] = /^(-?\d+)(\.\d+)?(?:e\+?(-?\d+))?$/.exec(String(value)) ?? [];
  const grouped = whole.replace('-', '').length > 5 ? whole.replace(/\B(?=(\d{3})+$)/g, '_') : whole;
  return raw(grouped + (exponent ? `${fraction ?? '.0'}e${exponent}` : (fraction ?? '')));
}

/**
 * Any JSON value, with string keys. A secret becomes a module attribute that an environment variable overrides.
 * `replace` may give other code for a value, such as a variable for a record id.
 */
export function json(value: unknown, replace?: (value: unknown, path: string[]) => Expr | undefined): Expr {
  const convert = (item: unknown, path: string[]): Expr => {
    const replaced = replace?.(item, path);
    if (replaced) return replaced;
    if (isSecret(item)) return secret(item.$secret);
    if (typeof item === 'string') return string(item);
    if (typeof item === 'number') return number(item);
    if (typeof item === 'boolean') return boolean(item);
    if (Array.isArray(item)) return list(item.map((child, index) => convert(child, [...path, String(index)])));
    if (typeof item !== 'object' || item === null) return raw('nil');
    return map(Object.entries(item).map(([key, child]) => [string(key), convert(child, [...path, key])]));
  };
  return convert(value, []);
}

function secret(given: string): Expr {
  // A `$secret` key inside an event's params is not checked by the flow's schema.
  const name = given.replace(/\W/g, '_').slice(0, 100);
  const value = call('System.get_env', [string(secretVariable(name)), string(madeUpValue(name))]);
  return attribute(PLAIN_SECRET.test(name) ? name : `secret_${name}`, value);
}
