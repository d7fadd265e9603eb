import type { FlowFile } from '../flow/flow';
import type { RecordSettings } from '../flow/settings';
import type { Step } from '../flow/step';

/** A Phoenix app in development compiles on request, so the server gets this long whatever the timeout. */
const MIN_SERVER_MS = 20_000;

/** Noted just before a step's action, so that no later document or restarted worker does it again. */
export interface Acted {
  key: string;
  time: number;
  /** The address before the action. */
  from: string;
}

/** One step for a page to play. It is sent again to each new document until one answers. */
export interface Command {
  /** The same for every sending of this step in this run. */
  key: string;
  flowId: string;
  step: Step;
  acted?: Acted;
  timeout: number;
  /** Values by the secret's name, for each secret of the flow. */
  secrets: Record<string, string>;
  files: Record<string, FlowFile>;
  settings: RecordSettings;
  /** Whether every step keeps a snapshot. A failure and `open_browser` always do. */
  snapshots: boolean;
}

/** The step as it would work on the page as it is now. Only the user can accept it. */
export interface Repair {
  summary: string;
  step: Step;
}

export interface Failure {
  message: string;
  sought?: string;
  near: string[];
  /** The socket messages since the last action began. */
  messages: string[];
  repairs: Repair[];
}

export type Played =
  /** `opens` is a web address that the step asked to have opened in a new tab. */
  | { kind: 'passed'; path: string; opens?: string }
  | { kind: 'failed'; failure: Failure }
  /** The document went away first. */
  | { kind: 'left' };

export function plainFailure(message: string): Failure {
  return { message, near: [], messages: [], repairs: [] };
}

/** How long a step may wait for its element or its assertion. */
export function patienceFor(step: Step, timeout: number): number {
  const stepTimeout = 'timeout' in step ? step.timeout : 'target' in step ? step.target?.awaits?.timeout : undefined;
  return Math.max(timeout, stepTimeout ?? 0);
}

/** How long the server may take over a page, a join or a reply. */
export function serverTime(timeout: number): number {
  return Math.max(timeout, MIN_SERVER_MS);
}
