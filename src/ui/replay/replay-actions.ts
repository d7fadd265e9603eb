import { Camera, CircleDot, CirclePlay, Play, StepForward, UserCheck, UserX } from 'lucide-react';
import browser from 'webextension-polyfill';
import { UserError } from '../../common/user-error';
import { viewerUrl } from '../../extension/snapshots/viewer';
import type { SnapshotKind } from '../../replay/snapshot/snapshot';
import { snapshotKinds } from '../../store/snapshots';
import type { MenuItem } from '../shared/menu';
import { attempt } from '../state/toast';
import { startReplay, toggleBreakpoint, useCanReplay, useReplay } from './replay-state';

export function openSnapshot(flowId: string, stepId: string, wanted?: SnapshotKind): Promise<void> {
  return attempt(async () => {
    const kinds = await snapshotKinds(flowId, stepId);
    const kind = wanted ? kinds.find((each) => each === wanted) : kinds.at(-1);
    if (!kind) throw new UserError('This step has no snapshot. A replay takes one at each step that it reaches.');
    await browser.tabs.create({ url: viewerUrl({ flowId, stepId, kind }) });
  });
}

export function useStepReplayItems(flowId: string, stepId: string): MenuItem[] {
  const canReplay = useCanReplay();
  const isBreakpoint = useIsBreakpoint(flowId, stepId);
  return [
    {
      label: 'Run to here and record',
      icon: CirclePlay,
      disabled: !canReplay,
      run: () => startReplay({ flowIds: [flowId], recordAfter: stepId }),
    },
    {
      label: isBreakpoint ? 'Remove breakpoint' : 'Add breakpoint',
      icon: CircleDot,
      run: () => toggleBreakpoint(flowId, stepId),
    },
    { label: 'Open snapshot', icon: Camera, run: () => openSnapshot(flowId, stepId) },
  ];
}

export function useIsBreakpoint(flowId: string, stepId: string): boolean {
  return useReplay(({ settings }) => settings.breakpoints[flowId]?.includes(stepId) ?? false);
}

export function flowReplayItems(flowId: string): MenuItem[] {
  return [
    { label: 'Replay', icon: Play, run: () => startReplay({ flowIds: [flowId] }) },
    { label: 'Replay step by step', icon: StepForward, run: () => startReplay({ flowIds: [flowId], stepwise: true }) },
    { label: 'Replay logged out', icon: UserX, run: () => startReplay({ flowIds: [flowId], privateWindow: true }) },
    {
      label: 'Replay with my login',
      icon: UserCheck,
      run: () => startReplay({ flowIds: [flowId], privateWindow: false }),
    },
  ];
}
