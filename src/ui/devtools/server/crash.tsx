import { type ReactElement, useState } from 'react';
import { counted } from '../../../common/units';
import type { Crash } from '../../../wire/trace/events';
import { placeOf, type Trace } from '../../../wire/trace/trace';
import { isText, preview } from '../../../wire/trace/value';
import { Button } from '../../shared/button';
import { AllAssigns, NOT_COLLECTED } from './assigns';
import { FileLink } from './file-link';
import { LongText } from './value-tree';

/** At first the stack shows this many frames, or all down to the project's first. */
const FIRST_FRAMES = 4;

export function Exception({ crash: { message, stack } }: { crash: Crash }): ReactElement {
  const [isWhole, setWhole] = useState(false);
  const shown = isWhole
    ? stack
    : stack.slice(0, Math.max(FIRST_FRAMES, stack.findIndex(({ inProject }) => inProject) + 1));
  return (
    <div className="exception">
      <pre className="failed">{isText(message) ? <LongText value={message} /> : preview(message)}</pre>
      <ol aria-label="Stack">
        {shown.map((frame, index) => (
          <li key={index} className={frame.inProject ? '' : 'muted'}>
            <code>{frame.call}</code> {frame.file && (frame.inProject ? <FileLink {...frame} /> : placeOf(frame))}
          </li>
        ))}
      </ol>
      {shown.length < stack.length && (
        <Button variant="plain" onClick={() => setWhole(true)}>
          Show {counted(stack.length - shown.length, 'more frame')}
        </Button>
      )}
    </div>
  );
}

/** Those of the view, and of the component that the event went to. A mount and a request start with none. */
export function AssignsBefore({
  trace: { before, cause },
  cid = 0,
}: {
  trace: Trace;
  cid?: number;
}): ReactElement | null {
  if (cause.kind === 'mount' || cause.kind === 'request') return null;
  const owners = [...new Set([cid, 0])].flatMap((each) => before?.get(each) ?? []);
  return (
    <>
      <h2>Assigns before the crash</h2>
      {owners.length === 0 && <p className="muted">{NOT_COLLECTED}</p>}
      {owners.map((owner, index) => (
        <div key={index}>
          {owners.length > 1 && <h3>{owner.module}</h3>}
          <AllAssigns owner={owner} />
        </div>
      ))}
    </>
  );
}
