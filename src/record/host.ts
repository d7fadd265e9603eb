import type { Edit } from '../flow/edit';
import type { RecordSettings } from '../flow/settings';
import type { ActionStep, Step } from '../flow/step';
import type { Entered } from '../effects/scene';
import type { KnownRow } from '../effects/known-rows';
import type { Digest } from '../effects/digest';

/** What one document passes to the next when a step, or the page itself, leaves it. */
export interface Handoff {
  time: number;
  url: string;
  step?: ActionStep;
  suggested: Step[];
  before: Digest;
  entered?: Entered;
  /** The server redirected on its own, some time after the step. */
  late?: boolean;
}

/** What the pages of one recording share. It is held in memory only, and ends with the recording. */
export interface Memory {
  salt: string;
  /** By the step or field that holds it: a secret's name, and a short salted checksum to tell equal values by. */
  secrets: Record<string, { name: string; checksum: number }>;
  /** The latest values that the person typed, by step. */
  typed: Record<string, string>;
  /** A signature for each file name in use. */
  files: Record<string, string>;
  /** Browser tab ids by session, in the order of first use. */
  tabs: Record<string, number[]>;
  /** Where the steps so far leave each session's tabs. */
  paths: Record<string, string>;
  /** The latest step of any page, and its tab. */
  lastId?: string;
  lastTab?: number;
  handoff?: Handoff;
  /** Refutations that wait, disabled, for the step that makes them true. */
  deferred: Step[];
  /** The rows that the person has acted on, latest last. */
  knownRows?: KnownRow[];
  /** The suggestions that follow the latest step, for the next document. */
  asserted?: { after: string; steps: Step[] };
  /** The keys of the history entries that have been shown, latest last. */
  entries?: string[];
  /** The latest step back or forward that loaded a page, and when it was noted. */
  traversal?: { entry: string; time: number; step: ActionStep };
  /** The origins whose basic authentication a step holds already. */
  authenticated?: string[];
}

/** What the browser saw of a document's request, and the page cannot. */
export interface Opening {
  /** The address that was asked for, where the server redirected it. Its tokens are masked. */
  redirectedFrom?: string;
  hasBasicAuth: boolean;
}

/** What the page's own `confirm`, `alert`, `prompt`, `open` and requests did. A dialog `waited` so many milliseconds. */
export type PageCall =
  | { kind: 'confirm' | 'alert' | 'prompt'; message: string; accepted: boolean; answer?: string; waited: number }
  | { kind: 'open'; url: string }
  | { kind: 'fetch'; url: string };

export type Listen = <Type extends keyof WindowEventMap>(
  type: Type,
  handler: (event: WindowEventMap[Type]) => void,
) => void;

/** All that the recorder needs from the extension. */
export interface RecorderHost {
  window: Window & typeof globalThis;
  baseUrl: string;
  settings: RecordSettings;
  session: string | undefined;
  tabId: () => number | undefined;
  /** Hears events before any listener of the page does. */
  listen: Listen;
  write: (edit: Edit) => void;
  memory: () => Memory;
  remember: (changes: Partial<Memory>) => void;
  /** Calls back now, and again whenever the browser has learnt more. */
  watchOpening: (handler: (opening: Opening) => void) => void;
  signal: AbortSignal;
}
