import { serial } from '../../common/async';
import { newId } from '../../common/new-id';
import { parseWebUrl } from '../../common/url';
import { messageOf, UserError } from '../../common/user-error';
import { plainFailure } from '../../replay/command';
import { requireFlow } from '../../store/flows';
import { closeSandbox } from '../sandbox/session';
import { sessionArea } from '../storage/areas';
import { readRecording } from '../storage/recording-state';
import { readReplaySettings } from '../storage/replay-settings';
import { type FlowRun, KEYS, type Run } from '../storage/run-state';
import { registerAllowedSites, setEngineUse } from '../worker/page-scripts';
import { goOnRecording } from './go-on-recording';
import type { RunRequest } from './messages';
import { playFlow, stepNumbers, stepsToPlay, type Stop } from './play-flow';
import { closeMadeTabs, releasePages } from './stage';

// The worker holds the one run and saves it before each step. A worker that starts anew goes on from what was saved.

const PROGRESS_MS = 1000;

const inTurn = serial();
const saves = new EventTarget();
let run: Run | undefined;
let playing: { controller: AbortController; done: Promise<void> } | undefined;

export function restoreRun(): Promise<void> {
  return inTurn(async () => {
    run = await sessionArea.read<Run>(KEYS.run);
    if (run?.status === 'running') play(run);
  });
}

export function currentRun(): Promise<Run | undefined> {
  return inTurn(async () => run);
}

export function startRun({ flowIds, secrets, stepwise, ...given }: RunRequest): Promise<void> {
  return inTurn(async () => {
    if (await readRecording()) throw new UserError('Stop the recording first.');
    const settings = await readReplaySettings();
    const { timeout, snapshots } = settings;
    const sandbox = settings.replayInSandbox ? settings.sandbox : undefined;
    const options = { baseUrl: settings.baseUrl || undefined, timeout, snapshots, sandbox, ...given };
    options.baseUrl &&= parseWebUrl(options.baseUrl).origin;
    const flows = await Promise.all(flowIds.map((flowId) => entryFor(flowId, options.recordAfter)));
    await halt();
    await closeMadeTabs(run?.stage);
    await registerAllowedSites();
    await setEngineUse('replay', true);
    await sessionArea.write(KEYS.secrets, secrets);
    run = { id: newId(), status: 'running', options, flows, current: 0, pausing: stepwise };
    await save();
    play(run);
  });
}

/** The step that is under way ends first. */
export function pauseRun(): Promise<void> {
  return inTurn(async () => {
    if (run?.status !== 'running') return;
    run.pausing = true;
    await save();
  });
}

export function resumeRun(stepwise = false): Promise<void> {
  return inTurn(async () => {
    if (run?.status !== 'paused') return;
    await playing?.done;
    Object.assign(run, { status: 'running', pausing: stepwise, resumedAt: run.flows[run.current]?.stepId });
    await save();
    play(run);
  });
}

/** With `forget`, a run that has ended already is cleared away. */
export function stopRun({ forget = false } = {}): Promise<void> {
  return inTurn(async () => {
    if (run?.status !== 'ended' || !forget) return halt();
    await closeMadeTabs(run.stage);
    run = undefined;
    await save();
  });
}

export async function progress(done: number): Promise<Run | undefined> {
  const deadline = Date.now() + PROGRESS_MS;
  await currentRun();
  while (run?.status === 'running' && (run.flows[run.current]?.done ?? 0) <= done && Date.now() < deadline) {
    await new Promise((resolve) => {
      saves.addEventListener('saved', resolve, { once: true });
      setTimeout(resolve, PROGRESS_MS);
    });
  }
  return run;
}

async function entryFor(flowId: string, recordAfter?: string): Promise<FlowRun> {
  const flow = await requireFlow(flowId);
  return { flowId, name: flow.name, total: stepNumbers(stepsToPlay(flow, recordAfter)).size, done: 0 };
}

async function save(): Promise<void> {
  await sessionArea.write(KEYS.run, run);
  saves.dispatchEvent(new Event('saved'));
}

function play(active: Run): void {
  const controller = new AbortController();
  playing = { controller, done: playAll(active, controller.signal).finally(() => controller.abort()) };
}

async function playAll(active: Run, signal: AbortSignal): Promise<void> {
  for (const entry of active.flows.slice(active.current)) {
    if (entry.outcome) continue;
    active.current = active.flows.indexOf(entry);
    const stop: Stop = await playFlow(active, entry, save, signal).catch((error) => plainFailure(messageOf(error)));
    if (signal.aborted) return;
    releasePages(active.stage);
    if (stop === 'paused') {
      Object.assign(active, { status: 'paused', pausing: false });
      return save();
    }
    await conclude(active, entry, stop);
  }
  await end(active);
}

async function conclude(active: Run, entry: FlowRun, stop: Exclude<Stop, 'paused'>): Promise<void> {
  const { recordAfter } = active.options;
  let failure = stop === 'passed' ? undefined : stop;
  entry.endedAt = Date.now();
  if (!failure && recordAfter !== undefined)
    failure = await goOnRecording(active, entry.flowId, recordAfter).catch((error) => plainFailure(messageOf(error)));
  else if (!failure) await closeMadeTabs(active.stage);
  const expired = await closeSandbox(active.id);
  if (failure && expired) failure = { ...failure, message: `${failure.message} ${expired}`, repairs: [] };
  Object.assign(entry, { outcome: failure ? 'failed' : 'passed', failure });
  active.resumedAt = undefined;
}

/** Stops a run that has not ended. */
async function halt(): Promise<void> {
  playing?.controller.abort();
  await playing?.done;
  if (!run || run.status === 'ended') return;
  releasePages(run.stage);
  await closeSandbox(run.id);
  const entry = run.flows[run.current];
  if (entry) entry.outcome ??= 'stopped';
  await end(run);
}

async function end(active: Run): Promise<void> {
  await sessionArea.write(KEYS.secrets, undefined);
  await sessionArea.write(KEYS.acted, undefined);
  await setEngineUse('replay', false);
  active.status = 'ended';
  await save();
}
