import browser from 'webextension-polyfill';
import { sleep } from '../../common/async';
import { UserError } from '../../common/user-error';
import { recordedId } from '../../flow/combobox';
import type { Flow } from '../../flow/flow';
import { runnableSteps } from '../../flow/runnable';
import { resolveValue, secretNames } from '../../secrets/stand-ins';
import type { Step } from '../../flow/step';
import { isAction, pageAfter, tabKey } from '../../flow/step-kinds';
import { inLightOf } from '../../replay/circumstances';
import type { Command, Failure } from '../../replay/command';
import { learnIds, stepUrl, visitUrl } from '../../replay/paths';
import { sessionsOf } from '../../replay/users';
import { requireFlow } from '../../store/flows';
import { startProjectReplay, withEmailedLink } from '../link/replay';
import { answerBasicAuth } from '../navigation/basic-auth';
import { openSandbox } from '../sandbox/session';
import { snapshotHtml } from '../snapshots/receive';
import { viewerUrl } from '../snapshots/viewer';
import { sessionArea } from '../storage/areas';
import { readRecordSettings } from '../storage/record-settings';
import { readReplaySettings, type ReplaySettings, watchReplaySettings } from '../storage/replay-settings';
import { type FlowRun, KEYS, type Run, type Stage } from '../storage/run-state';
import { sendStep } from './send-step';
import { closeMadeTabs, newStage, openTab, tabFor } from './stage';

export type Stop = 'passed' | 'paused' | Failure;

/** The steps that a run plays. */
export function stepsToPlay({ steps }: Flow, recordAfter?: string): Step[] {
  const last = steps.findIndex(({ id }) => id === recordAfter);
  return runnableSteps(steps.slice(0, last < 0 ? undefined : last + 1));
}

/** How many of the flow's own steps come before each, by its id. */
export function stepNumbers(played: Step[]): Map<string, number> {
  return new Map([...new Set(played.map(({ id }) => recordedId(id)))].map((id, index) => [id, index]));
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
  const numbers = stepNumbers(steps);
  entry.total = numbers.size;
  if (steps.length === 0) throw new UserError('The flow has no step to play.');
  const stage = await stageFor(run, entry, flow, steps);
  const shared = await sharedBy(run, entry.flowId, steps);
  answerBasicAuth(steps, stage.baseUrl, shared.secrets, signal);
  const [firstUser] = sessionsOf(steps);

  let settings = await readReplaySettings();
  watchReplaySettings((changed) => (settings = changed), signal);
  const start = resumeIndex(steps, numbers, entry);
  let shownTab: number | undefined;
  for (const [offset, step] of steps.slice(start).entries()) {
    if (offset > 0 && settings.delay > 0) await sleep(settings.delay);
    signal.throwIfAborted();
    const stepId = recordedId(step.id);
    Object.assign(entry, { done: numbers.get(stepId), stepId, playedId: step.id });
    const isLaterGesture = recordedId(steps[start + offset - 1]?.id ?? '') === stepId;
    if (!isLaterGesture && pausesAt(run, entry, settings)) return 'paused';

    const tabId = await tabFor(run, stage, step, stage.isPrivate || (step.session ?? '') !== firstUser);
    // Chrome slows a hidden tab's timers and stops its frames.
    if (tabId !== shownTab) await browser.tabs.update((shownTab = tabId), { active: true }).catch(() => undefined);
    await save();
    const key = `${run.id} ${run.current} ${step.id}`;
    const command = { ...shared, step: await withEmailedLink(step, flow), files: filesOf(flow, step), key };
    const failure = await playStep({ run, stage, tabId, isRetry: offset === 0 }, command, signal);
    if (failure) return failure;
  }
  Object.assign(entry, { done: numbers.size, stepId: undefined, playedId: undefined });
  return 'passed';
}

/** The user may have edited the flow during a pause, and removed the step that was next. */
function resumeIndex(steps: Step[], numbers: Map<string, number>, { playedId, done }: FlowRun): number {
  const same = steps.findIndex(({ id }) => id === playedId);
  const index = same < 0 ? steps.findIndex(({ id }) => numbers.get(recordedId(id)) === done) : same;
  return index < 0 ? steps.length : index;
}

function pausesAt(
  { pausing, resumedAt }: Run,
  { flowId, stepId = '', done }: FlowRun,
  settings: ReplaySettings,
): boolean {
  return resumedAt !== stepId && Boolean((pausing && done > 0) || settings.breakpoints[flowId]?.includes(stepId));
}

function filesOf({ files }: Flow, step: Step): Command['files'] {
  const names = step.type === 'upload' ? step.files : [];
  return Object.fromEntries(Object.entries(files).filter(([name]) => names.includes(name)));
}

async function playStep(
  { run, stage, tabId, isRetry }: { run: Run; stage: Stage; tabId: number; isRetry: boolean },
  command: Command,
  signal: AbortSignal,
): Promise<Failure | undefined> {
  const { step, flowId } = command;
  const { unattended = false } = run.options;
  const visit = step.type === 'visit' ? stepUrl(step, stage.baseUrl, stage.ids) : undefined;
  const isSecure = (visit?.href ?? stage.baseUrl).startsWith('https:');
  const played = await sendStep(tabId, command, signal, { visit, isRetry, isSecure, unattended });
  if (played.kind === 'failed') {
    const expected = [step.page ?? stage.visited[tabKey(step)], pageAfter(step)].filter((page) => page !== undefined);
    const advice = loginAdvice(stage, unattended);
    return played.circumstances
      ? inLightOf(played.failure, played.circumstances, { expected, advice })
      : played.failure;
  }
  note(stage, step, played.path);
  if (played.opens?.startsWith('http')) await openTab(run, stage, tabId, visitUrl(played.opens, stage.baseUrl));
  if (step.type === 'open_browser' && !unattended) await showSnapshot(flowId, step.id);
  return undefined;
}

function loginAdvice({ isPrivate }: Stage, unattended: boolean): string {
  if (unattended) return 'The flow must log in by itself, with a password that the app accepts.';
  if (!isPrivate) return 'Log in to the app in this browser, or record the login as part of the flow.';
  return 'It began logged out, in a private window. Check the password, or choose "Replay with my login" in the flow\'s menu.';
}

async function stageFor(run: Run, entry: FlowRun, flow: Flow, steps: Step[]): Promise<Stage> {
  if (entry.startedAt && run.stage) return run.stage;
  await closeMadeTabs(run.stage);
  run.stage = undefined;
  // An app that the command starts for this flow has the flow's own data and login.
  const projectUrl = await startProjectReplay(flow);
  const options = projectUrl
    ? { ...run.options, baseUrl: projectUrl, privateWindow: false, sandbox: undefined }
    : run.options;
  const stage = await newStage(flow, steps, options);
  if (options.sandbox) await openSandbox(run.id, stage.baseUrl, options.sandbox);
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
  if (step.type === 'visit') stage.visited[tabKey(step)] = step.lands ?? { path: step.path, pattern: step.pattern };
  else if (isAction(step)) delete stage.visited[tabKey(step)];
  if (recorded) Object.assign(stage.ids, learnIds(recorded, path));
}

/** In the background, since the run goes on in its own tab. */
async function showSnapshot(flowId: string, stepId: string): Promise<void> {
  const key = { flowId, stepId, kind: 'replayed' } as const;
  await snapshotHtml(key);
  await browser.tabs.create({ url: viewerUrl(key), active: false });
}
