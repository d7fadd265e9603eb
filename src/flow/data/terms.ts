import type { Term } from './term';

// These live apart from the schema so that they can be used without zod.

type Tagged = Extract<Term, { $: string }>;
export type TermOf<Kind> = Tagged extends infer Each
  ? Each extends { $: infer Kinds }
    ? Kind extends Kinds
      ? Each
      : never
    : never
  : never;

export function isKind<Kind extends Tagged['$']>(term: Term | undefined, ...kinds: Kind[]): term is TermOf<Kind> {
  return typeof term === 'object' && term !== null && '$' in term && (kinds as string[]).includes(term.$);
}

/** A single value as a page or an address would spell it. Undefined for nil, a collection or a secret. */
export function termText(term: Term | undefined): string | undefined {
  if (term === undefined || term === null) return undefined;
  if (typeof term !== 'object') return String(term);
  return 'text' in term && term.$ !== 'bytes' ? term.text : undefined;
}

export function isSameTerm(one: Term | undefined, other: Term | undefined): boolean {
  return JSON.stringify(one ?? null) === JSON.stringify(other ?? null);
}

/** Copies a term with `change` applied to each value in it, innermost first. `key` is the value's field or key. */
export function mapTerm(term: Term, change: (term: Term, key: string) => Term, key = ''): Term {
  const inner = (item: Term, name = key): Term => mapTerm(item, change, name);
  const copy = (): Term => {
    if (Array.isArray(term)) return term.map((item) => inner(item));
    if (isKind(term, 'tuple')) return { ...term, items: term.items.map((item) => inner(item)) };
    if (isKind(term, 'map'))
      return { ...term, entries: term.entries.map(([name, item]) => [name, inner(item, termText(name))]) };
    if (!isKind(term, 'struct')) return term;
    const fields = Object.entries(term.fields).map(([name, item]) => [name, inner(item, name)]);
    return { ...term, fields: Object.fromEntries(fields) };
  };
  return change(copy(), key);
}

/** A term in a few words, for the editor and for reports. */
export function showTerm(term: Term | undefined): string {
  if (term === undefined || term === null) return 'nothing';
  if (Array.isArray(term)) return `[${term.map(showTerm).join(', ')}]`;
  if (isKind(term, 'hidden', 'bytes')) return '(not stored)';
  if (isKind(term, 'tuple')) return `{${term.items.map(showTerm).join(', ')}}`;
  if (isKind(term, 'map')) return `{${term.entries.map((entry) => entry.map(showTerm).join(': ')).join(', ')}}`;
  if (isKind(term, 'struct')) return showTerm({ $: 'map', entries: Object.entries(term.fields) });
  return termText(term) ?? '';
}
