import { DEFAULT_RECORD_SETTINGS, type RecordSettings } from '../../flow/settings';
import { localArea } from './areas';

const KEY = 'recordSettings';

export async function readRecordSettings(): Promise<RecordSettings> {
  return { ...DEFAULT_RECORD_SETTINGS, ...(await localArea.read<Partial<RecordSettings>>(KEY)) };
}

export async function writeRecordSettings(settings: RecordSettings): Promise<void> {
  await localArea.write(KEY, settings);
}

export function watchRecordSettings(listener: (settings: RecordSettings) => void, signal: AbortSignal): void {
  localArea.watch<Partial<RecordSettings>>(
    KEY,
    (stored) => listener({ ...DEFAULT_RECORD_SETTINGS, ...stored }),
    signal,
  );
}
