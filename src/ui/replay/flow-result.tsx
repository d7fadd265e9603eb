import { useLiveQuery } from 'dexie-react-hooks';
import { Camera } from 'lucide-react';
import { type ReactElement, useEffect } from 'react';
import type { FlowRun, Run } from '../../extension/storage/run-state';
import { updateBetween } from '../../flow/apply-edits';
import type { Flow } from '../../flow/flow';
import type { Step } from '../../flow/step';
import type { Failure, Repair } from '../../replay/command';
import { database } from '../../store/database';
import { snapshotKinds } from '../../store/snapshots';
import { Button } from '../shared/button';
import { Notice } from '../shared/notice';
import { edit } from '../state/history';
import { attempt } from '../state/toast';
import { offerUndo } from '../steps/step-actions';
import { openSnapshot } from './replay-actions';
import { type StepMark, useFlowRun, useReplay } from './replay-state';

/** Marks the steps of the flow on screen, and explains the one that failed. An edit makes a result out of date. */
export function FlowResult({ flowId, flow }: { flowId: string; flow: Flow }): ReactElement | null {
  const status = useReplay(({ run }) => run?.status);
  const updatedAt = useLiveQuery(async () => (await database.flows.get(flowId))?.updatedAt, [flowId]) ?? 0;
  const found = useFlowRun(flowId);
  const entry = found && updatedAt <= (found.endedAt ?? Infinity) ? found : undefined;
  useEffect(() => useReplay.setState({ marks: marksOf(flow.steps, entry, status) }), [flow, entry, status]);

  if (!entry?.failure) return null;
  const index = flow.steps.findIndex(({ id }) => id === entry.stepId);
  return <FailureNotice flowId={flowId} step={flow.steps[index]} number={index + 1} failure={entry.failure} />;
}

function marksOf(steps: Step[], entry?: FlowRun, status?: Run['status']): Map<string, StepMark> {
  const played = steps.filter((step) => !step.disabled);
  const at = played.findIndex(({ id }) => id === entry?.stepId);
  const marks = new Map<string, StepMark>(
    played.slice(0, at < 0 ? (entry?.done ?? 0) : at).map(({ id }) => [id, 'passed']),
  );
  if (entry?.stepId && entry.failure) marks.set(entry.stepId, 'failed');
  if (entry?.stepId && !entry.outcome) marks.set(entry.stepId, status === 'paused' ? 'paused' : 'running');
  return marks;
}

interface FailureNoticeProps {
  flowId: string;
  /** Absent when the run failed before or after its steps. */
  step?: Step;
  number: number;
  failure: Failure;
}

function FailureNotice({ flowId, step, number, failure }: FailureNoticeProps): ReactElement {
  const { message, sought, near, messages, repairs } = failure;
  const kinds = useLiveQuery(() => snapshotKinds(flowId, step?.id ?? ''), [flowId, step?.id]);
  const accept = async (old: Step, repair: Repair): Promise<void> => {
    await edit(flowId, [updateBetween(old, repair.step) ?? []].flat());
    offerUndo(flowId, `Repaired step ${number}. Replay the flow to check the rest.`);
  };
  return (
    <div className="replay-failure">
      <Notice tone="error" role="alert">
        <p>
          {step && <strong>Step {number} failed. </strong>}
          {message}
        </p>
        {sought && (
          <p>
            Sought: <code>{sought}</code>
          </p>
        )}
        {step &&
          repairs.map((repair) => (
            <div key={repair.summary} className="repair">
              <span>
                This would work: <code>{repair.summary}</code>
              </span>
              <Button aria-label={`Accept ${repair.summary}`} onClick={() => attempt(() => accept(step, repair))}>
                Accept
              </Button>
            </div>
          ))}
        <Lines title="Near matches" lines={near} open={repairs.length === 0} />
        <Lines title="Socket messages since the last action" lines={messages} />
        {step && kinds?.includes('replayed') && (
          <Button icon={Camera} onClick={() => openSnapshot(flowId, step.id, 'replayed')}>
            The page as it was
          </Button>
        )}
      </Notice>
    </div>
  );
}

function Lines({ title, lines, open }: { title: string; lines: string[]; open?: boolean }): ReactElement | null {
  if (lines.length === 0) return null;
  return (
    <details open={open}>
      <summary>
        {title} ({lines.length})
      </summary>
      <pre>{lines.join('\n')}</pre>
    </details>
  );
}
