import type { Address } from '../../flow/sent-event';
import type { Failure } from '../../replay/command';
import type { IdMap } from '../../replay/paths';
import type { SandboxRoute } from '../sandbox/route';

/** All in `storage.session`. */
export const KEYS = {
  run: 'replay',
  acted: 'replayActed',
  secrets: 'replaySecrets',
  sandbox: 'sandbox',
  /** Why the last recording's sandbox ended badly. */
  sandboxError: 'sandboxError',
  /** A prefix, for the snapshots that a page could not hand to the worker. */
  leftSnapshot: 'leftSnapshot:',
};

export interface FlowRun {
  flowId: string;
  name: string;
  /** Counts of the steps that are not disabled. */
  total: number;
  done: number;
  /** The step that runs, is next or has failed. */
  stepId?: string;
  /** The same, or which of its gestures, where the step is played as several. */
  playedId?: string;
  outcome?: 'passed' | 'failed' | 'stopped';
  failure?: Failure;
  startedAt?: number;
  endedAt?: number;
}

/** The browser's side of the flow that is being played. */
export interface Stage {
  baseUrl: string;
  /** Tab ids and their paths, by session and tab number. */
  tabs: Record<string, number>;
  paths: Record<string, string>;
  /** Tabs that steps have opened and that no step has used yet, the latest last. */
  opened: number[];
  /** The tabs that the run made, except the first. */
  made: number[];
  ids: IdMap;
  /** What each tab was sent to, where its last action was a visit. A step that a person wrote names no page itself. */
  visited: Record<string, Address>;
  /** The first user is in the private window, and so begins logged out. */
  isPrivate: boolean;
}

export interface RunOptions {
  baseUrl?: string;
  timeout: number;
  snapshots: boolean;
  sandbox?: SandboxRoute;
  /** The tab to play in, if it shows the app. */
  tabId?: number;
  /** The last step to play. Recording then goes on after it. */
  recordAfter?: string;
  /** Plays in a private window, or with false in an ordinary one. Without it, a flow that logs in gets a private one. */
  privateWindow?: boolean;
  /** Nobody watches, and the browser is the run's own. `open_browser` steps keep their snapshot and open nothing. */
  unattended?: boolean;
}

export interface Run {
  id: string;
  status: 'running' | 'paused' | 'ended';
  options: RunOptions;
  flows: FlowRun[];
  current: number;
  stage?: Stage;
  /** The ordinary tab that an earlier flow of this run played in. */
  usedTabId?: number;
  /** It pauses before the next step. */
  pausing?: boolean;
  /** The step that it was resumed at, whose breakpoint has had its turn. */
  resumedAt?: string;
}
