import browser from 'webextension-polyfill';
import { DEFAULT_RECORD_SETTINGS, type RecordSettings } from '../flow/settings';
import { watchStored } from './stored';

const KEY = 'recordSettings';

export async function readRecordSettings(): Promise<RecordSettings> {
  return { ...DEFAULT_RECORD_SETTINGS, ...((await browser.storage.local.get(KEY))[KEY] as Partial<RecordSettings>) };
}

export async function writeRecordSettings(settings: RecordSettings): Promise<void> {
  await browser.storage.local.set({ [KEY]: settings });
}

export function watchRecordSettings(listener: (settings: RecordSettings) => void, signal: AbortSignal): void {
  watchStored<Partial<RecordSettings>>(KEY, (stored) => listener({ ...DEFAULT_RECORD_SETTINGS, ...stored }), signal);
}
