import { queryGroups, queryName, type Trace } from './trace';

export interface Span {
  time: number;
  ms: number;
}

/** A row of the waterfall. A statement or a callback that ran several times has one row, with a span for each run. */
export interface Bar {
  kind: 'callback' | 'query' | 'email' | 'job';
  name: string;
  module?: string;
  spans: Span[];
  ms: number;
  /** How many callbacks it ran inside. */
  depth: number;
}

type Unplaced = Omit<Bar, 'ms' | 'depth'> & { inTask?: boolean };

/** The work of a trace in the order in which it began. */
export function waterfall(trace: Trace): Bar[] {
  const bars: Unplaced[] = [
    ...untimedCallback(trace),
    ...callbackBars(trace),
    ...queryGroups(trace).map((group): Unplaced => {
      const inTask = group.runs.every((run) => run.inTask);
      return { kind: 'query', name: queryName(group), spans: group.runs, inTask };
    }),
    ...trace.emails.map((email): Unplaced => ({ kind: 'email', name: `email ${email.subject ?? ''}`, spans: [email] })),
    ...trace.jobs.map((job): Unplaced => ({ kind: 'job', name: `job ${job.worker}`, spans: [job] })),
  ];
  const startOf = ({ spans }: Unplaced): number => spans[0]?.time ?? 0;
  const callbacks = bars.filter(({ kind }) => kind === 'callback');
  return bars
    .sort((a, b) => startOf(a) - startOf(b))
    .map((bar) => {
      const { inTask, ...rest } = bar;
      const around = callbacks.filter(
        (outer) => outer !== bar && outer.spans.some((span) => holds(span, bar.spans[0])),
      );
      return {
        ...rest,
        name: inTask ? `${bar.name} (in a task)` : bar.name,
        ms: bar.spans.reduce((sum, { ms }) => sum + ms, 0),
        depth: around.length,
      };
    });
}

function callbackBars({ callbacks }: Trace): Unplaced[] {
  const bars = new Map<string, Unplaced>();
  for (const callback of callbacks) {
    const { module, detail } = callback;
    const name = detail ? `${callback.name} "${detail}"` : callback.name;
    const bar = bars.get(`${module} ${name}`) ?? { kind: 'callback', name, module, spans: [] };
    bars.set(`${module} ${name}`, bar);
    bar.spans.push(callback);
  }
  return [...bars.values()];
}

/** `handle_info` and its like have no telemetry. They run from the message's arrival to the first callback that has. */
function untimedCallback({ cause, module, time, endTime, callbacks }: Trace): Unplaced[] {
  if (cause.kind !== 'info') return [];
  const end = callbacks.reduce((first, callback) => Math.min(first, callback.time), endTime);
  return [{ kind: 'callback', name: cause.callback, module, spans: [{ time, ms: Math.max(0, end - time) }] }];
}

/** By the middle of the inner one, since each start is worked out from an end and a duration. */
function holds(outer: Span, inner: Span | undefined): boolean {
  const middle = inner ? inner.time + inner.ms / 2 : NaN;
  return inner !== undefined && inner.ms < outer.ms && outer.time < middle && middle < outer.time + outer.ms;
}
