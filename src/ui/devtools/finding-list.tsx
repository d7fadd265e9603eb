import type { ReactElement } from 'react';
import { seenTimes, type Finding } from '../../wire/findings/findings';
import { Button } from '../shared/button';
import { Notice } from '../shared/notice';
import { showMessage } from './store';

export function FindingList({ findings }: { findings: Finding[] }): ReactElement {
  if (findings.length === 0) {
    return (
      <p className="hint">
        No findings. Plume looks for an event per keystroke, re-sent HTML, slow replies, crashes, rejoin loops and long
        poll.
      </p>
    );
  }
  return (
    <div className="scroll findings">
      {findings.map((finding) => (
        <Notice
          key={finding.title}
          tone={finding.kind === 'crash' || finding.kind === 'rejoin-loop' ? 'error' : 'warning'}
        >
          <h2>{finding.title}</h2>
          <span>{finding.evidence}</span>
          <span>
            <strong>Usual cure:</strong> {finding.cure}
          </span>
          <span>
            {seenTimes(finding)}:
            {finding.messages.map((number) => (
              <Button
                key={number}
                variant="plain"
                aria-label={`Show message ${number}`}
                onClick={() => showMessage(number)}
              >
                #{number}
              </Button>
            ))}
          </span>
        </Notice>
      ))}
    </div>
  );
}
