import { barePath } from '../flow/paths';
import type { RecordSettings } from '../flow/settings';
import type { Target } from '../flow/target';
import type { Search } from '../locate/anchors';
import type { Assertion } from '../locate/calls';
import type { TestPage } from '../locate/phoenix-test/predict';
import { RecordIds } from '../locate/record-ids';
import { serverSearch } from '../locate/routes';
import type { TestView } from '../locate/test-view';
import { type Digest, pageOfDigest } from './digest';
import type { KnownRow } from './known-rows';

/** What a submitted form held, as a page would show it. */
export interface Entered {
  /** The values that the person has set, in a field or through a widget. */
  values: string[];
  /** All the texts that it held, by which its record's row is known. */
  held: string[];
}

/** What the recorder knows of a step. Only the pages and the settings are needed. */
export interface Circumstances {
  before: TestView | Digest;
  after: TestView;
  settings: RecordSettings;
  /** What the person has typed so far, latest first. */
  typed?: string[];
  knownRows?: KnownRow[];
  /** The step's own element, as it was. */
  target?: Target;
  entered?: Entered;
  /** The record ids that the step sent. */
  sentIds?: string[];
  /** The step sent more than a wish for another page, so it may have changed a record. */
  writes?: boolean;
  /**
   * The step only changed a field: `pending` for one of a form that is submitted later, `live` for one that acts at
   * once, and `pick` for a combobox, whose list of options closes.
   */
  field?: 'pending' | 'live' | 'pick';
  /** Another LiveView or document has taken the page's place. */
  moved?: boolean;
  /** The title that the server has set last. */
  title?: string;
  /** The assertions that stand straight before the step. */
  asserted?: Assertion[];
  /** Whether the element was seen to change with no step as its cause. */
  changesByItself?: (element: Element) => boolean;
  /** Rules out an assertion, such as one whose text holds a secret. */
  allows?: (assertion: Assertion) => boolean;
}

/** One of the two pages, as a test sees it. */
export interface Side extends Search {
  root: Element;
  page: TestPage;
  path: string;
}

/** A step's circumstances, with both pages ready to be searched. */
export interface Scene extends Omit<Circumstances, 'before' | 'after'> {
  before: Side;
  after: Side;
  view: TestView;
  /** The step led to another page, so most of what is new there is not its effect. */
  arrived: boolean;
  /** The name of the row that the step acted on. */
  actedOn?: string;
}

export function sceneOf(circumstances: Circumstances): Scene {
  const { before, after, settings, moved = false, target } = circumstances;
  const sideOf = (page: TestPage, path: string, ids = new RecordIds(page.root, path)): Side => ({
    ...serverSearch(page.root, page.driver, ids, settings),
    root: page.root,
    page,
    path,
  });
  return {
    ...circumstances,
    before:
      'page' in before
        ? sideOf(before.page, before.path, before.ids)
        : sideOf(pageOfDigest(before, after.browser), before.path),
    after: sideOf(after.page, after.path, after.ids),
    view: after,
    arrived: moved && barePath(before.path) !== barePath(after.path),
    actedOn: target?.row?.text ?? target?.record,
  };
}
