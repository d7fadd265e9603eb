import browser from 'webextension-polyfill';
import type { SandboxRoute } from '../sandbox';
import { watchStored } from '../stored';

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
  return { ...DEFAULT_REPLAY_SETTINGS, ...((await browser.storage.local.get(KEY))[KEY] as Partial<ReplaySettings>) };
}

export async function changeReplaySettings(changes: Partial<ReplaySettings>): Promise<void> {
  await browser.storage.local.set({ [KEY]: { ...(await readReplaySettings()), ...changes } });
}

export function watchReplaySettings(listener: (settings: ReplaySettings) => void, signal: AbortSignal): void {
  watchStored<Partial<ReplaySettings>>(KEY, (stored) => listener({ ...DEFAULT_REPLAY_SETTINGS, ...stored }), signal);
}
