import browser from 'webextension-polyfill';
import { createFlow } from '../../store/flows';
import { RECORDING } from '../sandbox/recording';
import { readSandbox } from '../sandbox/session';
import { snapshotHtml, storeLeftSnapshots, storeSnapshot } from '../snapshots/receive';
import { sessionArea } from '../storage/areas';
import { readRecording, watchRecording } from '../storage/recording-state';
import { KEYS } from '../storage/run-state';
import { answerResidents } from '../worker/page-scripts';
import { stopRecording } from '../worker/recording';
import { fromPlayer, toRunner } from './messages';
import { currentRun, pauseRun, progress, restoreRun, resumeRun, startRun, stopRun } from './runner';
import { isTabLoading, showTab, tabsOf } from './stage';

/** The worker's side of replays, sandboxes and snapshots. Call it at the top level, so that its events wake the worker. */
export function listenForReplays(): void {
  void restoreRun();
  void storeLeftSnapshots();
  answerResidents();

  toRunner.listen({
    run: startRun,
    pause: pauseRun,
    resume: ({ stepwise }) => resumeRun(stepwise),
    stop: () => stopRun({ forget: true }),
    progress: ({ done }) => progress(done),
    add: ({ flow }) => createFlow(flow),
    snapshot: snapshotHtml,
    sandbox: readSandbox,
  });

  fromPlayer.listen({
    isPlaying: (_request, { tab }) => isPlayingIn(tab?.id),
    async show(_request, { tab }) {
      if (tab && (await isPlayingIn(tab.id))) await showTab(tab);
    },
    isLoading: async (_request, { tab }) => isTabLoading(await browser.tabs.get(tab?.id ?? -1)),
    keep: storeSnapshot,
  });

  sessionArea.onChange((key, value) => {
    if (key.startsWith(KEYS.leftSnapshot) && value) void storeLeftSnapshots();
  });
  browser.tabs.onRemoved.addListener((tabId) => void onTabClosed(tabId));
  watchRecording((recording) => recording && void yieldToRecording(), new AbortController().signal);
}

async function isPlayingIn(tabId = -1): Promise<boolean> {
  const run = await currentRun();
  return run?.status === 'running' && tabsOf(run.stage).includes(tabId);
}

/** A step under way notices a closed tab by itself. A sandbox must not outlive the last tab that uses it. */
async function onTabClosed(tabId: number): Promise<void> {
  const run = await currentRun();
  if (run?.status === 'paused' && tabsOf(run.stage)[0] === tabId) await stopRun();
  if ((await readSandbox())?.owner !== RECORDING) return;
  const recorded = (await readRecording())?.tabs.map(({ id }) => id) ?? [];
  const open = await browser.tabs.query({});
  if (recorded.includes(tabId) && !open.some(({ id = -1 }) => id !== tabId && recorded.includes(id)))
    await stopRecording();
}

/** The keyboard shortcut can start a recording during a run. */
async function yieldToRecording(): Promise<void> {
  const run = await currentRun();
  const entry = run?.flows[run.current];
  if (entry && entry.done < entry.total) await stopRun();
}
