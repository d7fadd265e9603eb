import { Check, CircleDot, type LucideIcon, Pause, Play, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { useIsBreakpoint } from './replay-actions';
import { type StepMark, useFlowRun, useReplay } from './replay-state';

const MARKS: Record<StepMark, [LucideIcon, string]> = {
  passed: [Check, 'Passed'],
  running: [Play, 'Playing'],
  paused: [Pause, 'Paused here'],
  failed: [X, 'Failed'],
};

/** A step's breakpoint, and how it did in the run. */
export function StepMarks({ flowId, stepId }: { flowId: string; stepId: string }): ReactElement {
  const mark = useReplay(({ marks }) => marks.get(stepId));
  const isBreakpoint = useIsBreakpoint(flowId, stepId);
  return (
    <>
      {isBreakpoint && <Mark kind="breakpoint" icon={CircleDot} label="Breakpoint" />}
      {mark && <Mark kind={mark} icon={MARKS[mark][0]} label={MARKS[mark][1]} />}
    </>
  );
}

function Mark({ kind, icon: Icon, label }: { kind: string; icon: LucideIcon; label: string }): ReactElement {
  return (
    <span className="replay-mark" data-mark={kind} role="img" aria-label={label} title={label}>
      <Icon size={14} aria-hidden />
    </span>
  );
}

/** How a flow of the library did in the run. */
export function FlowBadge({ flowId, updatedAt }: { flowId: string; updatedAt: number }): ReactElement | null {
  const entry = useFlowRun(flowId);
  const isOn = useReplay(({ run }) => run !== undefined && run.status !== 'ended');
  if (!entry || updatedAt > (entry.endedAt ?? Infinity)) return null;
  if (entry.outcome === 'passed') return <span className="badge success">Passed</span>;
  if (entry.outcome === 'failed') return <span className="badge error">Failed</span>;
  if (!isOn) return null;
  return <span className="badge accent">{entry.startedAt ? `${entry.done} of ${entry.total}` : 'Waiting'}</span>;
}
