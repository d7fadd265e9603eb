import type { HasOptions } from '../flow/step';
import type { Row } from '../flow/target';
import type { Search } from '../locate/anchors';

/** How well each kind of change shows a step's effect. */
export const SCORE = {
  flash: 100,
  error: 90,
  ownRowGone: 85,
  savedValue: 82,
  typedValue: 80,
  ownRecord: 75,
  path: 70,
  heading: 55,
  text: 50,
  storedRow: 40,
  rowGone: 35,
  orderAskedFor: 31,
  control: 30,
  newPart: 26,
  state: 25,
  textInPlace: 23,
  moved: 22,
  count: 20,
  numberInPlace: 19,
  order: 15,
  textGone: 10,
  ownElementGone: 8,
  boxCount: 6,
  style: 5,
};

export const MAX_LISTS = 20;

/** `element` is what the selector is about, and `state` the end of the selector that says how it must be. */
export type Attempt = HasOptions & { element?: Element; state?: string; css?: string };

/** What a submitted form held, as a page would show it. */
export interface Entered {
  /** The values that the person has set. */
  values: string[];
  /** All the texts that it held, by which its record's row is known. */
  held: string[];
}

/** A difference between two pages, with the assertions that might show it, plainest first. */
export interface Change {
  score: number;
  type: 'assert_has' | 'refute_has';
  /** Two changes with one subject say the same thing. */
  subject: Element | string;
  attempts: () => Iterable<Attempt>;
  /** It shows what the step saved, so it counts even if the document before held the same text. */
  isSaved?: boolean;
  /** It shows in the list what a flash only claims. */
  backsFlash?: boolean;
  row?: Row;
}

export interface Comparison {
  /** Absent when the page before was another document. */
  before?: Search;
  beforeText: string;
  after: Search;
  /** The page is another one, so most of it is new without being the step's effect. */
  moved: boolean;
  /** Only the query has changed, as with a search or the next page of a list. */
  requeried: boolean;
  /** What the person has typed so far. */
  typed: string[];
  entered?: Entered;
  /** The text of the row that the step acted on. */
  ownText?: string;
  /** The person made that row, but not all those beside it. A test will lack them, so a total will differ there. */
  hasStrangers: boolean;
  /** The record ids that the step sent. */
  sentIds: string[];
}
