import { CSS_ESCAPE, cssUnescape } from '../../common/css';
import { PSEUDO_CLASSES } from './pseudo-classes';

export type Combinator = ' ' | '>' | '+' | '~';

export type Simple =
  | { type: 'any' }
  | { type: 'tag'; name: string }
  | { type: 'attribute'; name: string; operator: string; value: string; ignoreCase: boolean }
  | { type: 'state'; name: string }
  | { type: 'contains'; text: string; ignoreCase: boolean }
  | { type: 'is' | 'not' | 'has'; list: Complex[] }
  | { type: 'nth'; step: number; offset: number; fromEnd: boolean; ofType: boolean; of?: Complex[] };

/** `combinator` joins the compound to the one before it, or to the subject of a `:has()`. */
export interface Compound {
  combinator: Combinator;
  parts: Simple[];
}

export type Complex = Compound[];

/** A selector that lexbor, the engine behind PhoenixTest, does not accept. */
export class SelectorError extends Error {
  override name = 'SelectorError';
  /** lexbor does not report this error: it takes the Erlang VM down. */
  crashes = false;
}

interface Cursor {
  source: string;
  at: number;
}

const NAME_CHARACTER = String.raw`(?:[\w\-\u0080-\uffff]|${CSS_ESCAPE})`;
const NAME = new RegExp(`${NAME_CHARACTER}+`, 'y');
const IDENTIFIER = new RegExp(String.raw`(?!-?\d|-(?!${NAME_CHARACTER}))${NAME_CHARACTER}+`, 'y');
const STRING = new RegExp(String.raw`(["'])(?:${CSS_ESCAPE}|\\\n|(?!\1)[^\\\n\r\f])*\1`, 'y');
const SPACE = /[ \t\n\r\f]+/y;
const FORMULA = /odd|even|([+-]?\d*)n(?:\s*([+-])\s*(\d+))?|[+-]?\d+/iy;
const NTH_FUNCTION = /^nth-(last-)?(child|of-type)$/;

export function parseSelector(source: string): Complex[] {
  const cursor = { source, at: 0 };
  const list = parseList(cursor);
  if (cursor.at < source.length) reject(cursor);
  return list;
}

function parseList(cursor: Cursor, isRelative = false): Complex[] {
  const list = [parseComplex(cursor, isRelative)];
  while (take(cursor, /,/y)) list.push(parseComplex(cursor, isRelative));
  return list;
}

function parseComplex(cursor: Cursor, isRelative: boolean): Complex {
  const complex: Complex = [];
  take(cursor, SPACE);
  for (;;) {
    const sign = isRelative || complex.length > 0 ? take(cursor, /[>+~]/y) : undefined;
    take(cursor, SPACE);
    complex.push({ combinator: (sign ?? ' ') as Combinator, parts: parseParts(cursor) });
    const isSpaced = take(cursor, SPACE) !== undefined;
    const next = cursor.source.charAt(cursor.at);
    if (next === '' || next === ',' || next === ')') return complex;
    if (!isSpaced && !'>+~'.includes(next)) reject(cursor);
  }
}

function parseParts(cursor: Cursor): Simple[] {
  const parts: Simple[] = [];
  const tag = take(cursor, IDENTIFIER);
  if (tag) parts.push({ type: 'tag', name: cssUnescape(tag) });
  else if (take(cursor, /\*/y)) parts.push({ type: 'any' });
  for (let sign; (sign = take(cursor, /[#.[:]/y));) parts.push(parsePart(cursor, sign));
  if (parts.length === 0) reject(cursor);
  return parts;
}

function parsePart(cursor: Cursor, sign: string): Simple {
  if (sign === '[') return parseAttribute(cursor);
  if (sign === ':') return parsePseudoClass(cursor);
  // Unlike a browser, lexbor ignores case in ids and classes, and lets an id start with a digit.
  const value = cssUnescape(need(cursor, sign === '#' ? NAME : IDENTIFIER));
  const [name, operator] = sign === '#' ? ['id', '='] : ['class', '~='];
  return { type: 'attribute', name, operator, value, ignoreCase: true };
}

function parseAttribute(cursor: Cursor): Simple {
  take(cursor, SPACE);
  const name = cssUnescape(need(cursor, IDENTIFIER));
  take(cursor, SPACE);
  const operator = take(cursor, /[~|^$*]?=/y) ?? '';
  const { value, ignoreCase } = operator ? parseValue(cursor) : { value: '', ignoreCase: false };
  need(cursor, /]/y);
  return { type: 'attribute', name, operator, value, ignoreCase };
}

function parseValue(cursor: Cursor): { value: string; ignoreCase: boolean } {
  take(cursor, SPACE);
  const value = cssUnescape(take(cursor, STRING)?.slice(1, -1) ?? need(cursor, IDENTIFIER));
  take(cursor, SPACE);
  const flag = take(cursor, /[is]/y);
  take(cursor, SPACE);
  return { value, ignoreCase: flag === 'i' };
}

function parsePseudoClass(cursor: Cursor): Simple {
  const name = cssUnescape(need(cursor, IDENTIFIER)).toLowerCase();
  if (!take(cursor, /\(/y)) {
    if (!PSEUDO_CLASSES.has(name)) reject(cursor, `:${name} is not supported`);
    return { type: 'state', name };
  }
  const part = parseFunction(cursor, name);
  need(cursor, /\)/y);
  return part;
}

function parseFunction(cursor: Cursor, name: string): Simple {
  if (name === 'has') return parseHas(cursor);
  if (name === 'not') return { type: 'not', list: parseList(cursor) };
  if (name === 'is' || name === 'where') return { type: 'is', list: parseList(cursor) };
  if (name === 'lexbor-contains') {
    const { value, ignoreCase } = parseValue(cursor);
    return { type: 'contains', text: value, ignoreCase };
  }
  const nth = NTH_FUNCTION.exec(name) ?? reject(cursor, `:${name}() is not supported`);
  const ofType = nth[2] === 'of-type';
  const formula = parseFormula(cursor);
  const of = !ofType && take(cursor, /of\b/iy) ? parseList(cursor) : undefined;
  return { type: 'nth', ...formula, fromEnd: nth[1] !== undefined, ofType, of };
}

function parseHas(cursor: Cursor): Simple {
  try {
    return { type: 'has', list: parseList(cursor, true) };
  } catch (error) {
    if (error instanceof SelectorError && error.message.includes('() is not supported')) error.crashes = true;
    throw error;
  }
}

function parseFormula(cursor: Cursor): { step: number; offset: number } {
  take(cursor, SPACE);
  const formula = need(cursor, FORMULA).toLowerCase().replace(/\s/g, '');
  take(cursor, SPACE);
  if (formula === 'odd' || formula === 'even') return { step: 2, offset: formula === 'odd' ? 1 : 0 };
  const [before = '', after] = formula.split('n');
  if (after === undefined) return { step: 0, offset: Number(before) };
  return { step: Number(/\d/.test(before) ? before : `${before}1`), offset: Number(after) };
}

function take(cursor: Cursor, pattern: RegExp): string | undefined {
  pattern.lastIndex = cursor.at;
  const text = pattern.exec(cursor.source)?.[0];
  cursor.at += text?.length ?? 0;
  return text;
}

function need(cursor: Cursor, pattern: RegExp): string {
  return take(cursor, pattern) ?? reject(cursor);
}

function reject({ source, at }: Cursor, reason?: string): never {
  const unexpected =
    at < source.length ? `"${source.charAt(at)}" at position ${at + 1} is unexpected` : 'it ends early';
  const shown = source.length > 200 ? `${source.slice(0, 200)}…` : source;
  throw new SelectorError(`PhoenixTest rejects the selector ${shown}: ${reason ?? unexpected}.`);
}
