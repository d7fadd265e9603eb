// The server's side of a line, for `plume inspect`.
import { counted } from '../../common/units';
import type { Exchange } from '../../wire/capture/exchange';
import type { Crash } from '../../wire/trace/events';
import { paramColumns } from '../../wire/trace/sql-params';
import {
  changedAssigns,
  crashText,
  formatMs,
  paramsOf,
  placeOf,
  type Query,
  type QueryGroup,
  queryGroups,
  shortSql,
  type Trace,
} from '../../wire/trace/trace';
import { preview, type Value } from '../../wire/trace/value';
import { waterfall } from '../../wire/trace/waterfall';

const MAX_LISTED_RUNS = 3;
const MAX_BODY = 400;

export function traceLines(trace: Trace): string[] {
  const callbacks = waterfall(trace).filter(({ kind }) => kind === 'callback');
  return [
    ...callbacks.map(({ module, name, spans, ms }) => `${module}.${name}${times(spans.length)}  ${formatMs(ms)}`),
    ...queryGroups(trace).flatMap(queryLines),
    ...trace.emails.map(({ to, subject, body }) => `email to ${to.join(', ')}: ${subject} ${preview(body, MAX_BODY)}`),
    ...trace.jobs.map(({ worker, queue, args }) => `job ${worker} on ${queue}: ${preview(args)}`),
    ...assignLines(trace),
    ...(trace.crash ? crashLines(trace, trace.crash) : []),
    ...(trace.skipped > 0 ? [`${trace.skipped} more entries are not kept.`] : []),
  ];
}

export function logLines({ log = [] }: Exchange): string[] {
  return log.flatMap(({ text }) => text.split('\n').map((line) => `log: ${line}`));
}

export function traceJson(trace: Trace): object {
  const { id, cause, module, response, crash, skipped } = trace;
  const round = (ms: number): number => Math.round(ms * 1000) / 1000;
  const timed = (entries: Trace['callbacks' | 'queries' | 'emails' | 'jobs']): object[] =>
    entries
      .toSorted((a, b) => a.time - b.time)
      .map(({ type, trace: _id, time, ms, ...rest }) => ({
        startMs: round(time - trace.time),
        ms: round(ms),
        ...rest,
      }));
  return {
    ...{ id, cause, module, response },
    ms: round(trace.endTime - trace.time),
    callbacks: timed(trace.callbacks),
    queries: timed(trace.queries),
    emails: timed(trace.emails),
    jobs: timed(trace.jobs),
    assigns: trace.hasAssigns ? changedAssigns(trace) : undefined,
    crash: crash && {
      message: crashText(crash),
      stack: crash.stack,
      params: paramsOf(trace),
      assignsBefore: trace.before && assignsBefore(trace),
    },
    skipped: skipped || undefined,
  };
}

function assignsBefore({ before }: Trace): { cid: number; module: string; assigns: Record<string, Value> }[] {
  return Array.from(before ?? [], ([cid, { module, assigns }]) => {
    return { cid, module, assigns: Object.fromEntries(Array.from(assigns, ([name, { value }]) => [name, value])) };
  });
}

function queryLines({ sql, runs, ms, callers: [caller] }: QueryGroup): string[] {
  const columns = paramColumns(sql);
  const runLine = ({ params, rows, error }: Query): string => {
    const named = params.map((value, at) => `${columns.get(at) ?? `$${at + 1}`}=${preview(value)}`);
    return `  ${[...named, error ?? (typeof rows === 'number' ? counted(rows, 'row') : '')].join('  ')}`;
  };
  return [
    `query${times(runs.length)}  ${formatMs(ms)}${caller ? `  ${placeOf(caller)}` : ''}`,
    `  ${shortSql(sql)}`,
    ...runs
      .slice(0, MAX_LISTED_RUNS)
      .map(runLine)
      .filter((line) => line.trim()),
    ...(runs.length > MAX_LISTED_RUNS ? [`  and ${runs.length - MAX_LISTED_RUNS} more (--json has all)`] : []),
  ];
}

function assignLines(trace: Trace): string[] {
  return changedAssigns(trace).flatMap(({ cid, module, differences }) =>
    differences.map(({ path, before, after }) => {
      const now = after === undefined ? '(removed)' : preview(after);
      return `${cid > 0 ? `${module} ` : ''}@${path}: ${before === undefined ? now : `${preview(before)} → ${now}`}`;
    }),
  );
}

function crashLines(trace: Trace, crash: Crash): string[] {
  const params = paramsOf(trace);
  const before = Object.entries(assignsBefore(trace).find(({ cid }) => cid === 0)?.assigns ?? {});
  return [
    ...crashText(crash).split('\n'),
    ...crash.stack.map((frame) => `  ${frame.file ? `${placeOf(frame)}: ` : ''}${frame.call}`),
    ...(params ? [`params: ${preview(params, MAX_BODY)}`] : []),
    ...before.map(([name, value]) => `before the crash, @${name}: ${preview(value)}`),
  ];
}

function times(count: number): string {
  return count > 1 ? ` ×${count}` : '';
}
