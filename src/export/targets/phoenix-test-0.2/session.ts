import type { Tab } from '../live-view-test/tab';

export interface Session {
  name: string;
  tab: Tab;
  /** The session's conn is that of a page which a patch or live navigation has left. */
  stale: boolean;
  /** A field has been filled in that no call has sent yet. */
  unsent: boolean;
}
