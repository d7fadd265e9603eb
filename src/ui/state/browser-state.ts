import browser from 'webextension-polyfill';
import { create } from 'zustand';
import { messageOf } from '../../common/user-error';
import { type TabStatus, toWorker } from '../../extension/messages';
import { localArea } from '../../extension/storage/areas';
import { STORAGE_ERROR } from '../../extension/storage/journal';
import { watchRecordSettings } from '../../extension/storage/record-settings';
import { type Recording, watchRecording } from '../../extension/storage/recording-state';
import { DEFAULT_RECORD_SETTINGS, type RecordSettings } from '../../flow/settings';
import { showFlow, useView } from './view';

const PREFERENCES_KEY = 'exportPreferences';

export interface Preferences {
  app?: string;
  target?: string;
  /** "Save to project" writes the flow file beside the test. */
  saveFlowFile?: boolean;
}

interface BrowserState {
  recording?: Recording;
  /** The tab beside the editor. */
  tab?: { id: number; windowId?: number; status: TabStatus };
  storageError?: string;
  recordSettings: RecordSettings;
  preferences: Preferences;
  /** The keys that start and stop a recording. */
  shortcut?: string;
}

/** A mirror of what the worker and the browser know. Only `watchBrowser` writes to it. */
export const useBrowser = create<BrowserState>(() => ({ recordSettings: DEFAULT_RECORD_SETTINGS, preferences: {} }));

export async function setPreferences(changed: Preferences): Promise<void> {
  await localArea.write(PREFERENCES_KEY, { ...useBrowser.getState().preferences, ...changed });
}

export function watchBrowser(signal: AbortSignal): void {
  const set = useBrowser.setState;
  watchRecording(onRecording, signal);
  watchRecordSettings((recordSettings) => set({ recordSettings }), signal);
  localArea.watch<string>(STORAGE_ERROR, (storageError) => set({ storageError }), signal);
  localArea.watch<Preferences>(PREFERENCES_KEY, (preferences = {}) => set({ preferences }), signal);
  void browser.commands.getAll().then((commands) => {
    set({ shortcut: commands.find(({ name }) => name?.includes('record'))?.shortcut });
  });

  const { tabs, permissions } = browser;
  for (const event of [tabs.onActivated, tabs.onUpdated, permissions.onAdded, permissions.onRemoved]) {
    event.addListener(refreshTab);
    signal.addEventListener('abort', () => event.removeListener(refreshTab));
  }
}

/** A recording takes the editor to its flow, however it was started. */
function onRecording(recording: Recording | undefined): void {
  const { screen } = useView.getState();
  const isNew = recording && recording.flowId !== useBrowser.getState().recording?.flowId;
  if (isNew && !(screen.name === 'flow' && screen.id === recording.flowId)) showFlow(recording.flowId);
  useBrowser.setState({ recording });
  void refreshTab();
}

let latestRefresh = 0;

async function refreshTab(): Promise<void> {
  const turn = ++latestRefresh;
  const [{ id, windowId } = {}] = await browser.tabs.query({ active: true, currentWindow: true });
  if (id === undefined) return;
  const status = await toWorker
    .send('tabStatus', { tabId: id })
    .catch((error: unknown): TabStatus => ({ recordable: false, reason: messageOf(error) }));
  if (turn === latestRefresh) useBrowser.setState({ tab: { id, windowId, status } });
}
