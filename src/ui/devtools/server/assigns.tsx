import { Fragment, type ReactElement, useMemo, useState } from 'react';
import { formatBytes } from '../../../common/units';
import type { Difference, Owner } from '../../../wire/trace/assigns';
import { changedAssigns, type Trace } from '../../../wire/trace/trace';
import { type Item, narrowed, type Value } from '../../../wire/trace/value';
import { ValueNode, ValueTree } from './value-tree';

/** A smaller assign does not show its size. */
const NOTED_BYTES = 10_000;

export const NOT_COLLECTED = 'Assigns are collected only while the panel is open, and it was closed then.';

export function AssignChanges({ trace }: { trace: Trace }): ReactElement {
  const owners = changedAssigns(trace);
  const isNew = trace.before === undefined;
  return (
    <>
      <h2>{isNew ? 'Assigns' : 'Changed assigns'}</h2>
      {owners.length === 0 && <p className="muted">{trace.hasAssigns ? 'None.' : NOT_COLLECTED}</p>}
      {owners.map(({ cid, module, differences }) => (
        <Fragment key={cid}>
          {cid > 0 && (
            <h3>
              {module} <span className="muted">component {cid}</span>
            </h3>
          )}
          {trace.before?.has(cid) ? (
            differences.map((difference) => <Change key={difference.path} {...difference} />)
          ) : (
            <ValueTree items={differences.map(({ path, after }) => [`@${path}`, after ?? 'nil'])} />
          )}
        </Fragment>
      ))}
    </>
  );
}

function Change({ path, before, after }: Difference): ReactElement {
  const side = (change: string, sign: string, value: Value | undefined): ReactElement | false =>
    value !== undefined && (
      <div className={`side ${change}`}>
        <span className="sign" role="img" aria-label={change === 'added' ? 'after' : 'before'}>
          {sign}
        </span>
        <ValueNode value={value} />
      </div>
    );
  return (
    <div className="assign-change outline values">
      <code className="key">@{path}</code>
      <div>
        {side('removed', '−', before)}
        {side('added', '+', after)}
      </div>
    </div>
  );
}

/** All the assigns of a view or a component, as a tree to search. */
export function AllAssigns({ owner }: { owner: Owner }): ReactElement {
  const [query, setQuery] = useState('');
  const text = query.trim();
  const items = useMemo(() => {
    const all = Array.from(owner.assigns, ([name, { value }]): Item => [`@${name}`, value]);
    all.sort(([a], [b]) => a.localeCompare(b));
    return text ? narrowed(all, text) : all;
  }, [owner, text]);
  const noteOf = (key: string): ReactElement | false => {
    const bytes = owner.assigns.get(key.slice(1))?.bytes ?? 0;
    return bytes >= NOTED_BYTES && <span className="label">{formatBytes(bytes)}</span>;
  };
  return (
    <div className="all-assigns">
      <input
        type="search"
        aria-label="Search the assigns"
        placeholder="Search the assigns"
        value={query}
        onChange={({ target }) => setQuery(target.value)}
      />
      {items.length === 0 && text && <p className="muted">No match. The parts that were cut are not searched.</p>}
      <ValueTree key={text} items={items} open={text ? Infinity : 0} noteOf={noteOf} />
    </div>
  );
}
