import type { ReactElement } from 'react';
import type { FlowReport } from '../../verify/report';
import { closeProjectDialog } from '../project/project-dialog';
import { Notice } from '../shared/notice';
import { showStep } from '../state/view';

/** Whether one flow's test passed, and what it does and does not catch. */
export function FlowOutcome({ report, isNamed }: { report: FlowReport; isNamed: boolean }): ReactElement {
  const { name, failure, notes, catches, misses } = report;
  const subject = isNamed ? `"${name}"` : 'The test';
  return (
    <>
      {failure ? (
        <Notice tone="error" role="alert">
          <strong>{subject} fails.</strong>
          <FailedPlace failure={failure} canShow={!isNamed} />
          <pre className="failure" tabIndex={0} role="region" aria-label="ExUnit's message">
            {failure.message}
          </pre>
        </Notice>
      ) : (
        <Notice tone="success" role="status">
          <strong>{subject} passes.</strong>
          {catches.length > 0 && <p>Catches: {catches.join('; ')}.</p>}
        </Notice>
      )}
      {misses.length > 0 && <Notice tone="warning">Misses: {misses.join('; ')}.</Notice>}
      {notes.map((note) => (
        <Notice key={note}>{note}</Notice>
      ))}
    </>
  );
}

function FailedPlace({
  failure,
  canShow,
}: {
  failure: NonNullable<FlowReport['failure']>;
  canShow: boolean;
}): ReactElement {
  const { stepId, place } = failure;
  if (!stepId || !canShow) return <p>{place}</p>;
  const show = (): void => {
    closeProjectDialog();
    showStep(stepId);
  };
  return (
    <button type="button" className="link" onClick={show}>
      {place}
    </button>
  );
}
