import browser from 'webextension-polyfill';
import { sleep } from '../../common/async';
import { UserError } from '../../common/user-error';
import type { Flow } from '../../flow/flow';
import { runnableSteps } from '../../flow/runnable';
import { resolveValue, secretNames } from '../../secrets/stand-ins';
import type { Step } from '../../flow/step';
import { pageAfter, tabKey } from '../../flow/step-kinds';
import type { Command, Failure } from '../../replay/command';
import { learnIds, stepUrl, visitUrl } from '../../replay/paths';
import { requireFlow } from '../../store/flows';
import { answerBasicAuth } from '../navigation/basic-auth';
import { openSandbox } from '../sandbox/session';
import { snapshotHtml } from '../snapshots/receive';
import { viewerUrl } from '../snapshots/viewer';
import { sessionArea } from '../storage/areas';
import { readRecordSettings } from '../storage/record-settings';
import { readReplaySettings, watchReplaySettings } from '../storage/replay-settings';
import { type FlowRun, KEYS, type Run, type Stage } from '../storage/run-state';
import { sendStep } from './send-step';
import { closeMadeTabs, newStage, openTab, sessionsOf, tabFor } from './stage';

export type Stop = 'passed' | 'paused' | Failure;

/** The steps that a run plays. */
export function stepsToPlay({ steps }: Flow, recordAfter?: string): Step[] {
  const last = steps.findIndex(({ id }) => id === recordAfter);
  return runnableSteps(steps.slice(0, last < 0 ? undefined : last + 1));
}

/** Plays the run's current flow from where it stands. `save` must have finished before each step begins. */
export async function playFlow(
  run: Run,
  entry: FlowRun,
  save: () => Promise<void>,
  signal: AbortSignal,
): Promise<Stop> {
  const flow = await requireFlow(entry.flowId);
  const steps = stepsToPlay(flow, run.options.recordAfter);
  entry.total = steps.length;
  if (steps.length === 0) throw new UserError('The flow has no step to play.');
  const stage = await stageFor(run, entry, flow, steps);
  const shared = await sharedBy(run, entry.flowId, steps);
  answerBasicAuth(steps, stage.baseUrl, shared.secrets, signal);
  const [firstUser] = sessionsOf(steps);

  let settings = await readReplaySettings();
  watchReplaySettings((changed) => (settings = changed), signal);
  // The user may have edited the flow during a pause.
  const found = steps.findIndex(({ id }) => id === entry.stepId);
  const start = found < 0 ? entry.done : found;
  let shownTab: number | undefined;
  for (const [offset, step] of steps.slice(start).entries()) {
    if (offset > 0 && settings.delay > 0) await sleep(settings.delay);
    signal.throwIfAborted();
    Object.assign(entry, { done: start + offset, stepId: step.id });
    const isBreak = (run.pausing && entry.done > 0) || settings.breakpoints[entry.flowId]?.includes(step.id);
    if (isBreak && run.resumedAt !== step.id) return 'paused';

    const tabId = await tabFor(run, stage, step, (step.session ?? '') !== firstUser);
    // Chrome slows a hidden tab's timers and stops its frames.
    if (tabId !== shownTab) await browser.tabs.update((shownTab = tabId), { active: true }).catch(() => undefined);
    await save();
    const names = step.type === 'upload' ? step.files : [];
    const files = Object.fromEntries(Object.entries(flow.files).filter(([name]) => names.includes(name)));
    const command = { ...shared, step, files, key: `${run.id} ${run.current} ${step.id}` };
    const visit = step.type === 'visit' ? stepUrl(step, stage.baseUrl, stage.ids) : undefined;
    const played = await sendStep(tabId, command, signal, { visit, isRetry: offset === 0 });
    if (played.kind === 'failed') return played.failure;

    note(stage, step, played.path);
    if (played.opens?.startsWith('http')) await openTab(run, stage, tabId, visitUrl(played.opens, stage.baseUrl));
    if (step.type === 'open_browser' && !run.options.unattended) await showSnapshot(entry.flowId, step.id);
  }
  Object.assign(entry, { done: steps.length, stepId: undefined });
  return 'passed';
}

async function stageFor(run: Run, entry: FlowRun, flow: Flow, steps: Step[]): Promise<Stage> {
  if (entry.startedAt && run.stage) return run.stage;
  await closeMadeTabs(run.stage);
  run.stage = undefined;
  const stage = await newStage(flow, steps, run.options.baseUrl);
  if (run.options.sandbox) await openSandbox(run.id, stage.baseUrl, run.options.sandbox);
  entry.startedAt = Date.now();
  return (run.stage = stage);
}

async function sharedBy(
  { options }: Run,
  flowId: string,
  steps: Step[],
): Promise<Omit<Command, 'key' | 'step' | 'files'>> {
  const given = await sessionArea.read<Record<string, string>>(KEYS.secrets);
  const secrets = Object.fromEntries(
    [...secretNames(steps)].map((name) => [name, resolveValue({ $secret: name }, given)]),
  );
  return {
    flowId,
    secrets,
    timeout: options.timeout,
    snapshots: options.snapshots,
    settings: await readRecordSettings(),
  };
}

function note(stage: Stage, step: Step, path: string): void {
  const recorded = pageAfter(step);
  stage.paths[tabKey(step)] = path;
  if (recorded) Object.assign(stage.ids, learnIds(recorded, path));
}

/** In the background, since the run goes on in its own tab. */
async function showSnapshot(flowId: string, stepId: string): Promise<void> {
  const key = { flowId, stepId, kind: 'replayed' } as const;
  await snapshotHtml(key);
  await browser.tabs.create({ url: viewerUrl(key), active: false });
}
