import { create } from 'zustand';
import { type RunRequest, toRunner } from '../../extension/replay/messages';
import type { SandboxSession } from '../../extension/sandbox/session';
import { sessionArea } from '../../extension/storage/areas';
import {
  changeReplaySettings,
  DEFAULT_REPLAY_SETTINGS,
  type ReplaySettings,
  watchReplaySettings,
} from '../../extension/storage/replay-settings';
import { type FlowRun, KEYS, type Run } from '../../extension/storage/run-state';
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

/** Asks for the flows' secrets first, if they have any. */
export function startReplay(request: RunRequest): Promise<void> {
  return attempt(async () => {
    await editsSettled();
    const flows = await Promise.all(request.flowIds.map(loadFlow));
    const names = [...secretNames(flows.map((flow) => flow?.steps.filter((step) => !step.disabled)))];
    if (names.length > 0 && !request.secrets) return useReplay.setState({ asking: { request, names } });
    useReplay.setState({ asking: undefined });
    await toRunner.send('run', { ...request, tabId: useBrowser.getState().tab?.id });
  });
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
