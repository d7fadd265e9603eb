import { tabKey } from '../../flow/step-kinds';
import { loadFlow } from '../../store/flows';
import { endSandboxed, RECORDING, tabsOfRecording } from '../sandbox/recording';
import { sendSandboxFrom } from '../sandbox/session';
import type { Run } from '../storage/run-state';
import { startRecording } from '../worker/recording';
import { stepsToPlay } from './play-flow';
import { tabsOf } from './stage';

/** Hands a run's tabs and its sandbox to a recording that adds steps after the last one played. */
export async function goOnRecording(run: Run, flowId: string, after: string): Promise<undefined> {
  const { stage } = run;
  const flow = await loadFlow(flowId);
  const last = flow && stepsToPlay(flow, after).at(-1);
  if (!stage || !last) return;
  const tabs: Record<string, number[]> = {};
  for (const [place, tabId] of Object.entries(stage.tabs)) (tabs[place.replace(/ \d+$/, '')] ??= []).push(tabId);
  await sendSandboxFrom(run.id, await tabsOfRecording(stage.baseUrl, tabsOf(stage)), RECORDING);
  try {
    await startRecording({
      flowId,
      after,
      tabId: stage.tabs[tabKey(last)],
      replayed: { tabs, paths: stage.paths },
      isPrivate: stage.isPrivate,
    });
    stage.made = [];
  } catch (error) {
    await endSandboxed();
    throw error;
  }
}
