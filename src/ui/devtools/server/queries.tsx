import { Fragment, type ReactElement, useState } from 'react';
import { counted } from '../../../common/units';
import { isLoop } from '../../../wire/findings/server-findings';
import { paramColumns } from '../../../wire/trace/sql-params';
import {
  aroundColumns,
  formatMs,
  placeOf,
  type Query,
  type QueryGroup,
  queryGroups,
  type Trace,
} from '../../../wire/trace/trace';
import { Button } from '../../shared/button';
import { FileLink } from './file-link';
import { ValueNode } from './value-tree';

const FIRST_RUNS = 3;
const MAX_GROUPS = 200;
const SHOWN_CALLERS = 2;

export function Queries({ trace }: { trace: Trace }): ReactElement | null {
  const groups = queryGroups(trace);
  if (groups.length === 0) return null;
  const ms = groups.reduce((sum, group) => sum + group.ms, 0);
  return (
    <>
      <h2>
        Queries <span className="muted">{`${trace.queries.length} in ${formatMs(ms)}`}</span>
      </h2>
      {groups.slice(0, MAX_GROUPS).map((group, index) => (
        <Group key={index} group={group} />
      ))}
      {groups.length > MAX_GROUPS && <p className="muted">and {groups.length - MAX_GROUPS} more</p>}
    </>
  );
}

function Group({ group }: { group: QueryGroup }): ReactElement {
  const [showsAll, showAll] = useState(false);
  const { sql, runs } = group;
  const callers = [...new Map(group.callers.map((frame) => [placeOf(frame), frame]))].slice(0, SHOWN_CALLERS);
  const columns = paramColumns(sql);
  return (
    <div className={`entry ${isLoop(group) ? 'loop' : ''}`}>
      <Sql sql={sql} />
      <div className="callers">
        {runs.length > 1 && <strong>{`${runs.length} times${isLoop(group) ? ' (N+1)' : ''}`}</strong>}
        {callers.map(([place, { file, line }], index) => (
          <Fragment key={place}>
            <span className="muted">{index === 0 ? 'from' : 'called by'}</span>
            <FileLink file={file} line={line} isShort />
          </Fragment>
        ))}
      </div>
      {(showsAll ? runs : runs.slice(0, FIRST_RUNS)).map((run, index) => (
        <Run key={index} run={run} columns={columns} />
      ))}
      {!showsAll && runs.length > FIRST_RUNS && (
        <Button variant="plain" onClick={() => showAll(true)}>
          Show all {runs.length}
        </Button>
      )}
    </div>
  );
}

function Sql({ sql }: { sql: string }): ReactElement {
  const [isWhole, setWhole] = useState(false);
  const parts = isWhole ? undefined : aroundColumns(sql);
  if (!parts) return <code className="sql">{sql}</code>;
  return (
    <code className="sql">
      {parts.start}
      <button type="button" className="label" title="Show the columns" onClick={() => setWhole(true)}>
        {parts.count} columns
      </button>
      {parts.end}
    </code>
  );
}

function Run({
  run: { params, rows, error, ms },
  columns,
}: {
  run: Query;
  columns: Map<number, string>;
}): ReactElement {
  return (
    <div className="run">
      <div className="outline values">
        {params.map((value, index) => (
          <ValueNode
            key={index}
            value={value}
            label={<span className="key">{`$${index + 1} ${columns.get(index) ?? ''}`.trim()}: </span>}
          />
        ))}
        {error && <code className="failed">{error}</code>}
      </div>
      <span className="muted">{typeof rows === 'number' && counted(rows, 'row')}</span>
      <span>{formatMs(ms)}</span>
    </div>
  );
}
