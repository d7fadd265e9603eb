import { assignDifferences, type Difference, type Held } from './assigns';
import type { Cause, Crash, EventOf, StackFrame, TraceEvent } from './events';
import { isText, preview, type Value } from './value';

export type Query = EventOf<'query'>;

/** What the server did for one request, or for one message to a LiveView's process. */
export interface Trace {
  id: number;
  time: number;
  /** When the process itself was done. Its tasks may go on. */
  endTime: number;
  isOver: boolean;
  cause: Cause;
  module: string;
  topic: string | undefined;
  process: string | undefined;
  callbacks: EventOf<'callback'>[];
  queries: Query[];
  emails: EventOf<'email'>[];
  jobs: EventOf<'job'>[];
  crash: Crash | undefined;
  response: Pick<EventOf<'end'>, 'status' | 'location'> | undefined;
  /** Whether assigns were collected while it ran. */
  hasAssigns: boolean;
  before: Held | undefined;
  after: Held | undefined;
  /** The names of the assigns that it changed, by cid. */
  changed: Map<number, Set<string>>;
  /** How many entries it had beyond those that are kept. */
  skipped: number;
  /** What it was made of, for saving. */
  events: TraceEvent[];
  size: number;
}

/** The runs of one statement from one place in the code. */
export interface QueryGroup {
  sql: string;
  table: string | undefined;
  callers: StackFrame[];
  runs: Query[];
  ms: number;
}

export interface OwnerDifferences {
  cid: number;
  module: string;
  differences: Difference[];
}

export function newTrace(begin: EventOf<'begin'>, held: Held | undefined): Trace {
  const { trace: id, time, cause, module, topic, process, hasAssigns } = begin;
  return {
    ...{ id, time, cause, module, topic, process, hasAssigns },
    ...{ callbacks: [], queries: [], emails: [], jobs: [], events: [] },
    endTime: time,
    isOver: false,
    crash: undefined,
    response: undefined,
    before: held,
    after: held,
    changed: new Map(),
    skipped: 0,
    size: 0,
  };
}

export function queryGroups({ queries }: Trace): QueryGroup[] {
  const groups = new Map<string, QueryGroup>();
  for (const query of queries) {
    const { sql, table, callers } = query;
    const key = [sql, ...callers.map(placeOf)].join('\n');
    const group = groups.get(key) ?? { sql, table: table ?? undefined, callers, runs: [], ms: 0 };
    groups.set(key, group);
    group.runs.push(query);
    group.ms += query.ms;
  }
  return [...groups.values()];
}

/** Such as `SELECT books`. */
export function queryName({ sql, table }: Pick<Query, 'sql' | 'table'>): string {
  return [/\w+/.exec(sql)?.[0].toUpperCase(), table].filter(Boolean).join(' ');
}

/** Ecto names every column that it reads, which buries the rest of a statement. */
export function aroundColumns(sql: string): { start: string; count: number; end: string } | undefined {
  const [, start, columns, end] = /^(SELECT )((?:\w+\.[^\s,]+, ){3,}\w+\.[^\s,]+)( FROM [^]*)$/.exec(sql) ?? [];
  return start && columns && end ? { start, count: columns.split(', ').length, end } : undefined;
}

export function shortSql(sql: string): string {
  const parts = aroundColumns(sql);
  return parts ? `${parts.start}…${parts.end}` : sql;
}

export function changedAssigns({ changed, before, after }: Trace): OwnerDifferences[] {
  const owners = Array.from(changed, ([cid, names]) => {
    const [old, now] = [before?.get(cid), after?.get(cid)];
    const differences = [...names]
      .sort()
      .flatMap((name) => assignDifferences(name, old?.assigns.get(name)?.value, now?.assigns.get(name)?.value));
    return { cid, module: (now ?? old)?.module ?? '', differences };
  });
  return owners.filter(({ differences }) => differences.length > 0).sort((a, b) => a.cid - b.cid);
}

/** What the work was given: an event's or a request's params, or the message from another process. */
export function paramsOf({ cause, callbacks }: Trace): Value | undefined {
  if (cause.kind === 'info' && cause.message) return cause.message;
  return callbacks.find(({ params }) => params)?.params ?? undefined;
}

/** Such as `lib/shop/catalog.ex:12`. */
export function placeOf({ file, line, call }: StackFrame): string {
  return file ? [file, line].filter(Boolean).join(':') : call;
}

export function crashText({ message }: Crash): string {
  return isText(message) ? message.text : preview(message);
}

/** Server times are often under a millisecond. */
export function formatMs(ms: number): string {
  if (ms < 9.95) return `${ms.toFixed(1)} ms`;
  return ms < 999.5 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(2)} s`;
}
