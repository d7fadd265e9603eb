import type { Term, Values } from '../../flow/data/term';
import { isKind, type TermOf } from '../../flow/data/terms';
import * as ex from '../builders/elixir';
import type { Clock } from './clock';
import { struct } from './names';

const { call, raw, string } = ex;

export interface Writer {
  clock: Clock;
  module(name: string): ex.Expr;
}

/** A stored value as Elixir. Text is only ever written as a string, and the flow's schema holds the rest to its form. */
export function writeTerm(term: Term, writer: Writer, isTimed = false): ex.Expr {
  const each = (items: Term[]): ex.Expr[] => items.map((item) => writeTerm(item, writer));
  if (Array.isArray(term)) return ex.list(each(term));
  if (typeof term !== 'object' || term === null) return ex.json(term);
  switch (term.$) {
    case 'atom':
      return ex.atom(term.text);
    case 'integer':
      return raw(term.text.replace(/\B(?=(\d{3})+$)/g, '_'));
    case 'float':
      return raw(term.text.replace(/^-?\d{6,}/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, '_')));
    case 'decimal':
      return call('Decimal.new', [string(term.text)]);
    case 'bytes':
      return call('Base.decode64!', [string(term.text)]);
    case 'uuid':
      return call('Ecto.UUID.dump!', [string(term.text)]);
    case 'time':
      return raw(`~T[${term.text}]`);
    case 'tuple':
      return ex.tuple(each(term.items));
    case 'map':
      return ex.map(term.entries.map((entry) => each(entry) as [ex.Expr, ex.Expr]));
    case 'struct':
      return struct(writer.module(term.name), writeFields(term.fields, writer));
    case 'hidden':
      return madeUp(term);
    default:
      return writer.clock.write(term, isTimed);
  }
}

function writeFields(fields: Values, writer: Writer): ex.Keywords {
  const set = Object.entries(fields).filter(([, value]) => value !== null);
  return Object.fromEntries(set.map(([name, value]) => [name, writeTerm(value, writer)]));
}

function madeUp({ as }: TermOf<'hidden'>): ex.Expr {
  if (as === 'other') return raw('nil');
  if (as === 'hash') return string('not a password');
  return as === 'bytes' ? call(':crypto.strong_rand_bytes', [raw('32')]) : call('Ecto.UUID.generate');
}

/** A pattern for an embed, a map or a list of them, which holds only the plain values that `keeps` accepts. */
export function writePattern(term: Term, keeps: (value: Term) => boolean): ex.Expr | undefined {
  const parts = (entries: [Term, Term][]): [Term, ex.Expr][] =>
    entries.flatMap(([key, value]) => {
      const pattern = writePattern(value, keeps);
      return pattern ? [[key, pattern]] : [];
    });
  if (Array.isArray(term)) return ex.list(term.map((item) => writePattern(item, keeps) ?? raw('_')));
  if (isKind(term, 'struct')) return ex.atomMap(Object.fromEntries(parts(Object.entries(term.fields))));
  if (isKind(term, 'map')) {
    const textual = parts(term.entries).filter(([key]) => typeof key === 'string');
    return ex.map(textual.map(([key, pattern]) => [ex.json(key), pattern]));
  }
  if (!keeps(term)) return undefined;
  if (isKind(term, 'atom')) return /^[a-z]\w*$/.test(term.text) ? ex.atom(term.text) : undefined;
  return typeof term === 'object' ? undefined : ex.json(term);
}
