import type { SandboxRoute } from '../sandbox/route';
import { localArea } from './areas';

const KEY = 'replaySettings';

export interface ReplaySettings {
  /** Empty for the address that each flow was recorded on. */
  baseUrl: string;
  /** Milliseconds between steps, for a person who watches. */
  delay: number;
  timeout: number;
  snapshots: boolean;
  sandbox: SandboxRoute;
  recordInSandbox: boolean;
  replayInSandbox: boolean;
  /** The ids of the steps to pause before, by flow. */
  breakpoints: Record<string, string[]>;
}

export const DEFAULT_REPLAY_SETTINGS: ReplaySettings = {
  baseUrl: '',
  delay: 0,
  timeout: 5000,
  snapshots: true,
  sandbox: { path: '/sandbox', header: 'user-agent' },
  recordInSandbox: false,
  replayInSandbox: false,
  breakpoints: {},
};

export async function readReplaySettings(): Promise<ReplaySettings> {
  return { ...DEFAULT_REPLAY_SETTINGS, ...(await localArea.read<Partial<ReplaySettings>>(KEY)) };
}

export async function changeReplaySettings(changes: Partial<ReplaySettings>): Promise<void> {
  await localArea.write(KEY, { ...(await readReplaySettings()), ...changes });
}

export function watchReplaySettings(listener: (settings: ReplaySettings) => void, signal: AbortSignal): void {
  localArea.watch<Partial<ReplaySettings>>(
    KEY,
    (stored) => listener({ ...DEFAULT_REPLAY_SETTINGS, ...stored }),
    signal,
  );
}
