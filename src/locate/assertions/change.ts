import type { HasOptions } from '../../flow/step';
import type { Row } from '../../flow/target';
import type { Search } from '../anchors';

/** How well each kind of change shows a step's effect. */
export const SCORE = {
  flash: 100,
  error: 90,
  ownRowGone: 85,
  typedValue: 80,
  path: 70,
  heading: 55,
  text: 50,
  storedRow: 40,
  rowGone: 35,
  control: 30,
  state: 25,
  count: 20,
  order: 15,
  textGone: 10,
};

export const MAX_LISTS = 20;

/** A difference between two pages, with the assertions that might show it, plainest first. */
export interface Change {
  score: number;
  type: 'assert_has' | 'refute_has';
  /** Two changes with one subject say the same thing. */
  subject: Element | string;
  attempts: () => Iterable<HasOptions & { element?: Element }>;
  row?: Row;
}

export interface Comparison {
  /** Absent when the page before was another document. */
  before?: Search;
  beforeText: string;
  after: Search;
  /** The page is another one, so most of it is new without being the step's effect. */
  moved: boolean;
  /** What the person has typed so far. */
  typed: string[];
}
