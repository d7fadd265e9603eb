import type { Flow } from '../../flow/flow';
import type { Circumstances } from '../../replay/circumstances';
import type { Command, Played } from '../../replay/command';
import type { Snapshot, SnapshotKey } from '../../replay/snapshot/snapshot';
import { channel } from '../messaging';
import type { SandboxSession } from '../sandbox/session';
import type { Run, RunOptions } from '../storage/run-state';

export type Answer = Played & { circumstances?: Circumstances };

export interface RunRequest extends Partial<RunOptions> {
  flowIds: string[];
  /** Values by the secret's name. One that is missing is made up. */
  secrets?: Record<string, string>;
  /** Pauses after the first step. */
  stepwise?: boolean;
}

/** From the editor or the command line to the worker. */
export const toRunner = channel<{
  /** What the request leaves out comes from the settings. Answers once the run has begun. */
  run(request: RunRequest): void;
  pause(request: null): void;
  resume(request: { stepwise?: boolean }): void;
  /** Stops a run, or forgets one that has ended. */
  stop(request: null): void;
  /** Answers once the run has ended or its flow has done more than `done` steps, and at the latest after a second. */
  progress(request: { done: number }): Run | undefined;
  /** Stores a flow and gives its id. */
  add(request: { flow: Flow }): string;
  /** A snapshot as a whole HTML document. */
  snapshot(request: SnapshotKey): string | undefined;
  sandbox(request: null): SandboxSession | undefined;
}>('replay');

/** From a content script to the worker. */
export const fromPlayer = channel<{
  /** Wakes the worker, and says whether a run is playing in the sender's tab. */
  isPlaying(request: null): boolean;
  isLoading(request: null): boolean;
  /** Brings the sender's tab into view, if a run is playing in it. */
  show(request: null): void;
  /** Says whether the store has every style that the snapshot left out. */
  keep(request: SnapshotKey & { snapshot: Snapshot }): boolean;
}>('from-player', true);

/** From the worker or the editor to a tab's top frame. */
export const toPlayer = channel<{
  play(request: Command): Answer;
  release(request: null): void;
  /** Adds a reconnect step to the recording, and does it. */
  recordReconnect(request: null): void;
}>('player');
