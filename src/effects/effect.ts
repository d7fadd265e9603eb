import type { Phrase } from './phrases';

/** A value that the person entered, where the page shows it. `spelling` is the part of the phrase that stands for it. */
export interface ShownValue extends Phrase {
  spelling: string;
}

/** An attribute that tells how an element is, such as `aria-pressed`. `value` is null when it has gone. */
export interface State {
  element: Element;
  name: string;
  value: string | null;
}

/**
 * One thing that a step did to the page. Elements are those of the page after the step, except what has gone.
 * Where an effect lists several rows or phrases, any one of them shows it, and the best comes first.
 */
export type Effect =
  | { kind: 'path' }
  | { kind: 'title'; title: string }
  | { kind: 'message'; box: Element; phrases: Phrase[] }
  | { kind: 'error'; phrase: Phrase }
  /** An entered value outside any list. `label` is the line of a details list that it stands in. */
  | { kind: 'value'; value: ShownValue; label?: Element }
  /** The row of the record that the person saved, with their values and any other cell that has changed. `key` is the person's own text in it. */
  | { kind: 'row_saved'; row: Element; key?: Phrase; cells: (ShownValue | Phrase)[] }
  | { kind: 'row_added'; rows: Element[] }
  /** A row that the step has left in view, such as a match of a filter, or the record that the person came for. */
  | { kind: 'row_shown'; rows: Element[] }
  | { kind: 'row_removed'; rows: Element[]; parent?: Element; neighbours: Element[] }
  /** A record that the person came from is no longer in the list where they found it. */
  | { kind: 'record_gone'; name: string; list: string; was: Phrase }
  | { kind: 'row_changed'; row: Element; phrases: (ShownValue | Phrase)[]; states: State[]; gone: Phrase[] }
  | { kind: 'rows_ordered'; runs: Element[][] }
  | { kind: 'text'; phrases: Phrase[] }
  | { kind: 'text_moved'; phrase: Phrase; into: Element }
  | { kind: 'text_gone'; phrases: Phrase[] }
  | { kind: 'state'; states: State[] }
  | { kind: 'part_added'; parts: Element[] }
  /** A form, a dialog or a field has gone from one of these elements. */
  | { kind: 'part_gone'; parts: Element[] };

export type EffectOf<Kind extends Effect['kind']> = Extract<Effect, { kind: Kind }>;

/** A step's effects, by how much they say. */
export interface Effects {
  /** A test checks each of these. */
  main: Effect[];
  /** Signs such as a button's new name. The first is checked if the main effects are only a message or a path. */
  signs: Effect[];
  /** What has closed or gone. The first is checked if nothing else can be, or if the test has just asserted it. */
  closings: Effect[];
}

/** A run of like changes is shown by its first and its last. */
export function ends<Item>(run: Item[]): Item[] {
  return run.length > 3 ? [...run.slice(0, 1), ...run.slice(-1)] : run;
}

export function groupBy<Item, Key>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
