import type { ReactElement } from 'react';
import type { Exchange, LogLine } from '../../../wire/capture/exchange';
import { paramsOf, type Trace } from '../../../wire/trace/trace';
import { isCollection, isText, preview } from '../../../wire/trace/value';
import { Notice } from '../../shared/notice';
import { useCapture, usePanel } from '../store';
import { AssignChanges } from './assigns';
import { AssignsBefore, Exception } from './crash';
import { Queries } from './queries';
import { LongText, ValueNode, ValueTree } from './value-tree';
import { Waterfall } from './waterfall';

export const HOW_TO_SEE = 'Start the app with "plume open" in its project to see callbacks, assigns and SQL here.';
const NOT_TRACED =
  'The server reported nothing for this line. Plume follows the LiveViews and the routed requests of the app that it started.';

export function ServerTab({ exchange }: { exchange: Exchange }): ReactElement {
  const { trace, log = [] } = exchange;
  const hasTraces = useCapture().server.revision > 0;
  const isServed = usePanel((state) => state.hasProject && !state.file) || hasTraces;
  const why = isServed ? NOT_TRACED : HOW_TO_SEE;
  if (!trace && log.length === 0) return <p className="hint">{why}</p>;
  return (
    <div className="scroll server-side" tabIndex={0}>
      {trace && <TraceSections exchange={exchange} trace={trace} />}
      {log.length > 0 && <Log lines={log} />}
      {!trace && <p className="muted">{why}</p>}
    </div>
  );
}

function TraceSections({ exchange, trace }: { exchange: Exchange; trace: Trace }): ReactElement {
  const { crash, skipped } = trace;
  return (
    <>
      {skipped > 0 && (
        <Notice tone="warning">This ran more than Plume keeps for one line: {skipped} entries are left out.</Notice>
      )}
      {crash && <Exception crash={crash} />}
      <Waterfall exchange={exchange} trace={trace} />
      {crash && <Params trace={trace} />}
      {crash && <AssignsBefore trace={trace} cid={exchange.cid} />}
      {!crash && trace.before && <AssignChanges trace={trace} />}
      <Queries trace={trace} />
      <Sent trace={trace} />
      {!crash && <Params trace={trace} />}
      {/* The first assigns of a view are many, and say less than its queries. */}
      {!crash && !trace.before && <AssignChanges trace={trace} />}
    </>
  );
}

function Params({ trace }: { trace: Trace }): ReactElement | null {
  const params = paramsOf(trace);
  if (params === undefined || params === '%{}') return null;
  return (
    <>
      <h2>{trace.cause.kind === 'info' ? 'Message' : 'Params'}</h2>
      {isCollection(params) && params.type === 'map' && !params.left ? (
        <ValueTree items={params.items} />
      ) : (
        <div className="outline values">
          <ValueNode value={params} />
        </div>
      )}
    </>
  );
}

function Sent({ trace: { emails, jobs } }: { trace: Trace }): ReactElement {
  return (
    <>
      {emails.length > 0 && <h2>Emails</h2>}
      {emails.map(({ subject, to, body, error }, index) => (
        <div key={index} className="entry">
          <strong>{subject}</strong> <span className="muted">to {to.join(', ')}</span>
          {error && <pre className="failed">Not delivered: {preview(error)}</pre>}
          {isText(body) && (
            <pre>
              <LongText value={body} />
            </pre>
          )}
        </div>
      ))}
      {jobs.length > 0 && <h2>Jobs queued</h2>}
      {jobs.map(({ worker, queue, args }, index) => (
        <div key={index} className="entry">
          <strong>{worker}</strong> <span className="muted">on {queue}</span>
          <ValueTree items={[['args', args]]} />
        </div>
      ))}
    </>
  );
}

function Log({ lines }: { lines: LogLine[] }): ReactElement {
  return (
    <>
      <h2>Log</h2>
      {lines.map(({ level, text }, index) => (
        <pre key={index} className={`entry log ${/^(?:error|critical|alert|emergency)$/.test(level) ? 'failed' : ''}`}>
          {text}
        </pre>
      ))}
    </>
  );
}
