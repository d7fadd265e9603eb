import { create } from 'zustand';
import { type LinkedProject, PROJECT_KEY } from '../../extension/link/messages';
import { type RunRequest, toRunner } from '../../extension/replay/messages';
import { whyNotPrivate } from '../../extension/replay/private-window';
import type { SandboxSession } from '../../extension/sandbox/session';
import { sessionArea } from '../../extension/storage/areas';
import {
  changeReplaySettings,
  DEFAULT_REPLAY_SETTINGS,
  type ReplaySettings,
  watchReplaySettings,
} from '../../extension/storage/replay-settings';
import { type FlowRun, KEYS, type Run } from '../../extension/storage/run-state';
import type { Flow } from '../../flow/flow';
import { logsInItself } from '../../replay/users';
import { secretNames } from '../../secrets/stand-ins';
import { loadFlow } from '../../store/flows';
import { useBrowser } from '../state/browser-state';
import { editsSettled } from '../state/history';
import { attempt } from '../state/toast';
import { useView } from '../state/view';

export type StepMark = 'passed' | 'running' | 'paused' | 'failed';

interface ReplayState {
  run?: Run;
  settings: ReplaySettings;
  sandbox?: SandboxSession;
  sandboxError?: string;
  /** A run that waits for the values of these secrets. */
  asking?: { request: RunRequest; names: string[] };
  /** A run that waits for the user's word, because the flow `name` cannot begin logged out. */
  warning?: { request: RunRequest; name: string; reason: string };
  /** For the steps of the flow on screen. */
  marks: Map<string, StepMark>;
}

export const useReplay = create<ReplayState>(() => ({ settings: DEFAULT_REPLAY_SETTINGS, marks: new Map() }));

export function watchReplay(signal: AbortSignal): void {
  const set = useReplay.setState;
  sessionArea.watch<Run>(KEYS.run, onRun, signal);
  sessionArea.watch<SandboxSession>(KEYS.sandbox, (sandbox) => set({ sandbox }), signal);
  sessionArea.watch<string>(KEYS.sandboxError, (sandboxError) => set({ sandboxError }), signal);
  watchReplaySettings((settings) => set({ settings }), signal);
}

export function useFlowRun(flowId: string): FlowRun | undefined {
  return useReplay(({ run }) => run?.flows.find((entry) => entry.flowId === flowId));
}

export function useCanReplay(): boolean {
  const isRecording = useBrowser(({ recording }) => recording !== undefined);
  return useReplay(({ run }) => !run || run.status === 'ended') && !isRecording;
}

/** First warns of a flow that logs in and cannot begin logged out, and asks for the flows' secrets. */
export function startReplay(request: RunRequest, { isWarned = false } = {}): Promise<void> {
  return attempt(async () => {
    await editsSettled();
    const flows = (await Promise.all(request.flowIds.map(loadFlow))).filter((flow) => flow !== undefined);
    const isNew = !isWarned && !request.secrets && request.privateWindow === undefined;
    const warning = isNew ? await whyNotLoggedOut(flows) : undefined;
    useReplay.setState({ asking: undefined, warning: warning && { request, ...warning } });
    if (warning) return;
    const names = [...secretNames(flows.map(enabledSteps))];
    if (names.length > 0 && !request.secrets) return useReplay.setState({ asking: { request, names } });
    await toRunner.send('run', { ...request, tabId: useBrowser.getState().tab?.id });
  });
}

async function whyNotLoggedOut(flows: Flow[]): Promise<{ name: string; reason: string } | undefined> {
  const project = await sessionArea.read<LinkedProject>(PROJECT_KEY);
  const getsOwnApp = ({ data }: Flow): boolean => Boolean(data && project && !project.isForPanel);
  for (const flow of flows.filter((each) => logsInItself(each) && !getsOwnApp(each))) {
    const reason = await whyNotPrivate(enabledSteps(flow), useReplay.getState().run?.stage?.made);
    if (reason) return { name: flow.name, reason };
  }
  return undefined;
}

function enabledSteps({ steps }: Flow): Flow['steps'] {
  return steps.filter((step) => !step.disabled);
}

export function toggleBreakpoint(flowId: string, stepId: string): Promise<void> {
  const { [flowId]: old = [], ...others } = useReplay.getState().settings.breakpoints;
  const ids = old.includes(stepId) ? old.filter((id) => id !== stepId) : [...old, stepId];
  return changeSettings({ breakpoints: ids.length > 0 ? { ...others, [flowId]: ids } : others });
}

export function changeSettings(changes: Partial<ReplaySettings>): Promise<void> {
  return attempt(() => changeReplaySettings(changes));
}

/** The list follows the step that is being played. */
function onRun(run: Run | undefined): void {
  const before = useReplay.getState().run;
  useReplay.setState({ run });
  const { flowId, stepId } = run?.flows[run.current] ?? {};
  const { screen } = useView.getState();
  const hasMoved = stepId && stepId !== before?.flows[before.current]?.stepId;
  if (hasMoved && screen.name === 'flow' && screen.id === flowId) useView.setState({ activeStep: stepId });
}
