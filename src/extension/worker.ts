import browser from 'webextension-polyfill';
import { messageOf } from '../common/user-error';
import { requireFlow } from '../store/flows';
import { listenForProject, watchFromStart } from './link/listen';
import { fromPage, type StartRequest, toWorker } from './messages';
import { watchRequests } from './navigation/watch-requests';
import { listenForReplays } from './replay/listen';
import { localArea } from './storage/areas';
import { JOURNAL_PREFIX, STORAGE_ERROR } from './storage/journal';
import { readRecording } from './storage/recording-state';
import { drain } from './worker/drain';
import { changeRecording, greet, recover, startRecording, stopRecording } from './worker/recording';
import { registerAllowedSites } from './worker/page-scripts';
import { tabStatus } from './worker/sites';

// Chrome stops this worker when it is idle, and wakes it for listeners that are added here, at the top level.

toWorker.listen({
  async start(request) {
    await registerAllowedSites();
    return start(request);
  },
  pause: ({ paused }) => changeRecording({ paused, asserting: false }),
  assert: ({ asserting }) => changeRecording({ asserting, paused: false }),
  stop: stopRecording,
  tabStatus: ({ tabId }) => tabStatus(tabId),
  storageError: () => localArea.read(STORAGE_ERROR),
  async readFlow({ flowId }) {
    await drain();
    return requireFlow(flowId);
  },
});

fromPage.listen({
  hello(_request, sender) {
    void greet(sender);
    return { tabId: sender.tab?.id };
  },
  endAsserting: () => changeRecording({ asserting: false }),
});

localArea.onChange((key, value) => {
  if (value === undefined ? key === STORAGE_ERROR : key.startsWith(JOURNAL_PREFIX)) void drain();
});

browser.commands.onCommand.addListener((command, tab) => {
  runCommand(command, tab?.id).catch(async (error: unknown) => {
    await browser.action.setBadgeText({ tabId: tab?.id, text: '!' });
    await browser.action.setTitle({ tabId: tab?.id, title: messageOf(error) });
  });
});

for (const event of [
  browser.runtime.onInstalled,
  browser.runtime.onStartup,
  browser.permissions.onAdded,
  browser.permissions.onRemoved,
]) {
  event.addListener(() => void registerAllowedSites());
}

watchRequests();
listenForReplays();
listenForProject();
void recover();

async function start(request: StartRequest): Promise<string> {
  await watchFromStart(request);
  return startRecording(request);
}

async function runCommand(command: string, tabId: number | undefined): Promise<void> {
  const recording = await readRecording();
  if (command === 'toggle-recording') await (recording ? stopRecording() : start({ tabId }));
  if (command === 'toggle-pause' && recording) await changeRecording({ paused: !recording.paused, asserting: false });
  if (command === 'toggle-assert' && recording)
    await changeRecording({ asserting: !recording.asserting, paused: false });
}
