import { refuse } from './refusal';
import { find, type Scope } from './scope';
import { findMatches } from './selector-matcher';
import { parseSelector } from './selector-parser';

/** Characters that end or alter the quoted id that the library pastes into a selector. */
const BREAKS_QUOTING = /['\\\n\r\f]/;

export interface Labelled {
  /** One entry for each label that has a field, so two labels for one field give it twice. */
  fields: Element[];
  /** A label's `for` led to a field with another id. */
  isMismatched: boolean;
}

type Lookup<Key> = (key: Key) => Element[];

/** The fields that match one of `selectors` and belong to one of `labels`, with a fixed number of page searches. */
export function labelledFields(scope: Scope, labels: Element[], selectors: string[]): Labelled {
  const result: Labelled = { fields: [], isMismatched: false };
  if (labels.length === 0) return result;
  const wrappedBy = wrappedLookup(scope, selectors);
  const idLookups = selectors.map((selector) => idLookup(scope, selector));

  for (const label of labels) {
    const id = label.getAttribute('for');
    const pointedAt = id === null ? [] : idLookups.flatMap((lookup) => lookup(id));
    if (pointedAt.length > 1) {
      refuse(
        'other',
        `PhoenixTest crashes: the label's for="${id}" and the selector lead to several fields.`,
        pointedAt,
      );
    }
    const explicit = pointedAt.find((field) => field.getAttribute('id') === id);
    const wrapped = wrappedBy(label);
    const implicit = wrapped.length === 1 ? wrapped[0] : undefined;
    if (explicit && implicit && !explicit.isEqualNode(implicit)) {
      refuse('other', 'The label wraps one field and points at another.', [implicit, explicit]);
    }
    const field = implicit ?? explicit;
    if (field) result.fields.push(field);
    else if (pointedAt.length > 0) result.isMismatched = true;
  }
  return result;
}

function wrappedLookup(scope: Scope, selectors: string[]): Lookup<Element> {
  const byLabel = new Map<Element, Element[]>();
  for (const field of selectors.flatMap((selector) => find(scope, selector))) {
    for (let label = field.closest('label'); label; label = label.parentElement?.closest('label') ?? null) {
      append(byLabel, label, field);
    }
  }
  return (label) => byLabel.get(label) ?? [];
}

/** The library appends `[id='…']` to the selector as text, unless the selector seems to name that id already. */
function idLookup(scope: Scope, selector: string): Lookup<string> {
  let asWritten: Element[] | undefined;
  let indexed: Lookup<string> | undefined;
  return (id) => {
    const namesId = [`[id='${id}'`, `[id="${id}"`, `#${id}`].some((form) => selector.includes(form));
    if (namesId) return (asWritten ??= find(scope, selector));
    if (BREAKS_QUOTING.test(id)) return find(scope, `${selector}[id='${id}']`);
    return (indexed ??= indexById(scope, selector))(id);
  };
}

/** In a selector list, only the last item gets the id. The others match whatever the label says. */
function indexById(scope: Scope, selector: string): Lookup<string> {
  const list = parseSelector(`${selector}[id]`);
  const always = list.length > 1 ? findMatches(scope, scope.elements, list.slice(0, -1)).slice(0, 2) : [];
  const byId = new Map<string | null, Element[]>();
  for (const field of findMatches(scope, scope.elements, list.slice(-1))) append(byId, field.getAttribute('id'), field);
  return (id) => [...new Set([...always, ...(byId.get(id) ?? [])])];
}

function append<Key>(groups: Map<Key, Element[]>, key: Key, element: Element): void {
  const group = groups.get(key);
  if (group) group.push(element);
  else groups.set(key, [element]);
}
