import type { ReactElement } from 'react';
import { type Finding, type FindingKind, marksOf, seenTimes } from '../../wire/findings/finding';
import { Button } from '../shared/button';
import { Notice } from '../shared/notice';
import { showLine } from './store';

const ERRORS: FindingKind[] = ['crash', 'request-crash', 'rejoin-loop'];
/** The others are shown by the server's side of a message. */
const SEEN_IN_HTML: FindingKind[] = ['keystrokes', 'resent', 'longpoll'];

export function FindingList({ findings }: { findings: Finding[] }): ReactElement {
  if (findings.length === 0) {
    return (
      <p className="hint">
        No findings. Plume looks for an event per keystroke, re-sent HTML, slow replies, crashes, rejoin loops and long
        poll. With the server's side, it also looks for queries that are slow, in a loop or on every keystroke, and for
        very large assigns.
      </p>
    );
  }
  return (
    <div className="scroll findings">
      {findings.map((finding) => (
        <Notice key={finding.title} tone={ERRORS.includes(finding.kind) ? 'error' : 'warning'}>
          <h2>{finding.title}</h2>
          <span>{finding.evidence}</span>
          <span>
            <strong>Usual cure:</strong> {finding.cure}
          </span>
          <span>
            {seenTimes(finding)}:
            {marksOf(finding).map((mark) => (
              <Button
                key={mark}
                variant="plain"
                aria-label={`Show message ${mark}`}
                onClick={() => showLine(mark, SEEN_IN_HTML.includes(finding.kind) ? 'Changes' : 'Server')}
              >
                #{mark}
              </Button>
            ))}
          </span>
        </Notice>
      ))}
    </div>
  );
}
