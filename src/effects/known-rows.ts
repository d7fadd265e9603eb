import type { RecordSettings } from '../flow/settings';
import { searchIn } from '../locate/describe-target';
import { listSelectors, recordName } from '../locate/rows';
import type { TestView } from '../locate/test-view';
import { itemAround } from './items';
import { phrasesIn } from './phrases';

/** A record's row that the person has acted on, as it was then. A later page that shows it again is worth asserting. */
export interface KnownRow {
  name: string;
  /** The page that listed it, with its query, and the selector of that list's rows. */
  path: string;
  list: string;
  texts: string[];
}

const MAX_KNOWN = 10;

/** The known rows with that of a step's element, if it is in a record's row. `element` is one of `view`. */
export function withKnownRow(
  known: KnownRow[],
  element: Element,
  view: TestView,
  settings: RecordSettings,
): KnownRow[] {
  const search = searchIn(view.page, view, settings);
  const row = itemAround(element, search);
  const name = row && recordName(row, search);
  if (!row || !name) return known;
  const texts = phrasesIn(row).map(({ text }) => text);
  const latest = { name, path: view.path, list: listSelectors(row, search)[0] ?? '', texts };
  return [...known.filter((other) => other.name !== name).slice(1 - MAX_KNOWN), latest];
}
