import type { Flow } from '../flow/flow';
import type { RecordSettings } from '../flow/settings';
import type { Step } from '../flow/step';
import type { Checked } from '../locate/find-step';
import type { Memory } from '../record/host';
import { channel } from './messaging';
import type { SandboxRoute } from './sandbox/route';

export interface PageStatus {
  otherSiteFrames: string[];
  /** Its LiveView connected before Plume was installed or allowed, so only a reload shows its traffic. */
  isBlind: boolean;
}

/** Whether Plume can record a tab, and if not, why. `permit` holds the match patterns that would allow it. */
export type TabStatus =
  ({ recordable: true; url: string } & PageStatus) | { recordable: false; reason: string; permit?: string[] };

/** The outcome of checking an edited step against the open page. Nothing is known if the step's page is `closed`. */
export type Check = Checked | { kind: 'closed' };

export interface StartRequest {
  /** The recording starts on the page in this tab, or else with the next page of `url`'s origin that is opened. */
  tabId?: number;
  url?: string;
  /** A flow to go on with, at its end or after the step `after`. Without it there is a new one, called `name`. */
  flowId?: string;
  after?: string;
  name?: string;
  settings?: Partial<RecordSettings>;
  /** These two take the place of the settings. */
  snapshots?: boolean;
  sandbox?: SandboxRoute;
  /** The tabs of a replay that the recording goes on from, and where they are. */
  replayed?: Pick<Memory, 'tabs' | 'paths'>;
  /** That replay has its first user in the private window. */
  isPrivate?: boolean;
}

/** From the editor or the command line to the worker. */
export const toWorker = channel<{
  /** Gives the flow's id. */
  start(request: StartRequest): string;
  pause(request: { paused: boolean }): void;
  assert(request: { asserting: boolean }): void;
  /** Answers once every step is stored. */
  stop(request: null): void;
  tabStatus(request: { tabId: number }): TabStatus;
  readFlow(request: { flowId: string }): Flow;
  /** Why recorded steps could not be stored, if any could not. */
  storageError(request: null): string | undefined;
}>('worker');

/** From a content script to the worker. It can learn its own tab, and nothing about any flow. */
export const fromPage = channel<{
  hello(request: null): { tabId: number | undefined };
  endAsserting(request: null): void;
}>('from-page', true);

/** From the small script that every page has. It asks for the engine, for its own document. */
export const fromResident = channel<{ load(request: null): void }>('from-resident', true);

/** From the editor or the worker to a tab. */
export const toPage = channel<{
  status(request: null): PageStatus;
  /** Outlines the step's element, or with null ends that. Says whether the element was found. */
  highlight(request: { step: Step | null }): boolean;
  check(request: { step: Step }): Check;
  /** Records the visit that a flow starts with. */
  begin(request: { flowId: string }): void;
  /** Answers once all that the page has recorded is written. */
  flush(request: null): void;
  /** The steps that this page has recorded or replayed, with the time (epoch ms) at which each began. */
  stepTimes(request: null): { time: number; step: Step }[];
  /** Adds to the recording the assertion that best shows a change of one view's HTML. Gives the steps added. */
  assertChange(request: { topic: string; before: string; after: string }): Step[];
}>('page');
