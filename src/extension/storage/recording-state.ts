import type { RecordSettings } from '../../flow/settings';
import { localArea } from './areas';

const KEY = 'recording';

/** The one recording that is under way. It lives in storage, so pages can read it while the worker is stopped. */
export interface Recording {
  flowId: string;
  baseUrl: string;
  paused: boolean;
  /** Clicks pick elements to assert on, and do not reach the page. */
  asserting: boolean;
  /** Every tab on one of these origins is recorded. */
  origins: string[];
  /** The tabs that have shown a recorded page. An origin that one of them goes on to is recorded too. */
  tabs: { id: number }[];
  settings: RecordSettings;
  snapshots?: boolean;
  /** Plume made the flow's name up, and makes a better one at the end. */
  isUnnamed?: boolean;
  /** The first user works in the private window, and so the second in an ordinary one. */
  isPrivate?: boolean;
  /** New steps go before this one. Absent for the end of the flow. */
  before?: string;
}

export async function readRecording(): Promise<Recording | undefined> {
  return localArea.read<Recording>(KEY);
}

export async function writeRecording(recording: Recording | undefined): Promise<void> {
  await localArea.write(KEY, recording);
}

/** Calls back with the state now, and after each change. */
export function watchRecording(listener: (recording: Recording | undefined) => void, signal: AbortSignal): void {
  localArea.watch(KEY, listener, signal);
}
