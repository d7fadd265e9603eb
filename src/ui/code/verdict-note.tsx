import type { ReactElement } from 'react';
import { findTarget, type Verdict } from '../../export';
import { Button } from '../shared/button';
import { useView } from '../state/view';

export const VERDICT_TONES = { runs: 'info', workaround: 'warning', refused: 'error' } as const;

/** Why a step does not run as it is, and the ways out. It goes inside a notice. */
export function VerdictNote({ verdict }: { verdict: Verdict }): ReactElement {
  if (verdict.kind === 'runs') return <p>{verdict.note}</p>;
  const [other] = verdict.kind === 'refused' ? verdict.targets : [];
  return (
    <>
      <p>{verdict.reason}</p>
      {verdict.fix && (
        <p>
          <strong>Fix:</strong> {verdict.fix}
        </p>
      )}
      {other && (
        <Button onClick={() => useView.setState({ target: other })}>Switch to {findTarget(other).label}</Button>
      )}
    </>
  );
}
