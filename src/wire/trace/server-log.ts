import { changedOwner, type Held, heldIn, type Owner, ownersOf } from './assigns';
import type { EventOf, TraceEvent } from './events';
import { newTrace, type Trace } from './trace';

export interface ServerCaps {
  traces: number;
  /** Characters of the events as JSON. */
  size: number;
}

export const SERVER_CAPS: ServerCaps = { traces: 20_000, size: 32_000_000 };
/** Of each of one trace's lists: callbacks, queries, emails and jobs. */
const MAX_ENTRIES = 2000;

type Entry = EventOf<'callback' | 'query' | 'email' | 'job'>;

/** Puts the probe's events together as traces, and follows the assigns of each living view. */
export class ServerLog {
  /** Goes up with each event. */
  revision = 0;
  /** How many events were lost on their way here. */
  dropped = 0;
  /** How many old traces the caps pushed out. */
  forgotten = 0;
  #traces = new Map<number, Trace>();
  #oldest = this.#traces.values();
  #size = 0;
  /** The latest trace of each living process. It outlasts the caps, since the next changes build on it. */
  #latest = new Map<string, Trace>();
  #held = new Map<string, Held>();

  constructor(private readonly caps: ServerCaps = SERVER_CAPS) {}

  static of(events: TraceEvent[], caps?: ServerCaps): ServerLog {
    const log = new ServerLog(caps);
    for (const event of events) log.add(event);
    return log;
  }

  get count(): number {
    return this.#traces.size;
  }

  /** In the order in which they began. */
  traces(): Trace[] {
    return [...this.#traces.values()];
  }

  /** The assigns that a living process holds now. */
  heldBy(process: string | undefined): Held | undefined {
    return process === undefined ? undefined : this.#held.get(process);
  }

  add(event: TraceEvent): void {
    this.revision++;
    if (event.type === 'dropped') return void (this.dropped += event.count);
    const trace = this.#apply(event);
    if (!trace || !this.#traces.has(trace.id)) return;
    const size = JSON.stringify(event).length;
    trace.events.push(event);
    trace.size += size;
    this.#size += size;
    this.#trim();
  }

  /** Events from which a new log has the same traces, with the same assigns. */
  events(traces = this.traces()): TraceEvent[] {
    const left = new Map<string, Held | undefined>();
    const events = traces.flatMap((trace): TraceEvent[] => {
      const { process, before, after } = trace;
      if (process === undefined) return trace.events;
      const followsOn = left.get(process) === before;
      left.set(process, after);
      return before && !followsOn
        ? [{ type: 'snapshot', process, owners: ownersOf(before) }, ...trace.events]
        : trace.events;
    });
    return this.dropped > 0 ? [{ type: 'dropped', count: this.dropped }, ...events] : events;
  }

  /** Gives the trace that must keep the event. */
  #apply(event: Exclude<TraceEvent, { type: 'dropped' }>): Trace | undefined {
    if (event.type === 'begin') return this.#begin(event);
    if (event.type === 'snapshot') return this.#takeSnapshot(event);
    if (event.type === 'exit') return this.#exit(event);
    const trace = this.#traces.get(event.trace);
    if (!trace) return undefined;
    if (event.type === 'assigns') this.#change(trace, event);
    else if (event.type === 'end') this.#end(trace, event);
    else if (event.type === 'crash') crashed(trace, event);
    else if (!addEntry(trace, event)) return undefined;
    return trace;
  }

  #begin(begin: EventOf<'begin'>): Trace {
    const { process, hasAssigns } = begin;
    if (process !== undefined && !hasAssigns) this.#held.delete(process);
    const trace = newTrace(begin, this.heldBy(process));
    this.#traces.set(trace.id, trace);
    if (process !== undefined) this.#latest.set(process, trace);
    return trace;
  }

  /** A process answers between two messages, so this is how the earlier one left it. */
  #takeSnapshot({ process, owners }: EventOf<'snapshot'>): Trace | undefined {
    const held = heldIn(owners);
    const trace = this.#latest.get(process);
    this.#held.set(process, held);
    if (!trace || trace.hasAssigns) return undefined;
    trace.after = held;
    return trace;
  }

  #change(trace: Trace, changes: EventOf<'assigns'>): void {
    const { cid, changed, removed } = changes;
    const names = [...(trace.changed.get(cid) ?? []), ...changed.map(({ name }) => name), ...removed];
    trace.changed.set(cid, new Set(names));
    const owners = this.#ownersToChange(trace);
    owners.set(cid, changedOwner(owners.get(cid), changes));
  }

  #end(trace: Trace, { time, status, location, gone = [] }: EventOf<'end'>): void {
    Object.assign(trace, { isOver: true, endTime: Math.max(trace.endTime, time) });
    if (trace.cause.kind === 'request') trace.response = { status, location };
    for (const cid of gone) this.#ownersToChange(trace).delete(cid);
  }

  /** Traces share their assigns until one changes them. */
  #ownersToChange(trace: Trace): Map<number, Owner> {
    if (trace.after === trace.before) trace.after = new Map(trace.before);
    if (trace.process !== undefined && trace.after) this.#held.set(trace.process, trace.after);
    return trace.after as Map<number, Owner>;
  }

  #exit(exit: EventOf<'exit'>): Trace | undefined {
    const { process, time, crash } = exit;
    let trace = this.#latest.get(process);
    if (trace?.isOver && crash) {
      const { module, topic } = trace;
      const cause = { kind: 'info', callback: 'exit signal' } as const;
      const hasAssigns = this.#held.has(process);
      this.add({ type: 'begin', trace: exit.trace, time, cause, module, topic, process, hasAssigns });
      trace = this.#latest.get(process);
    }
    if (trace && crash && !trace.crash) crashed(trace, { time, crash });
    this.#latest.delete(process);
    this.#held.delete(process);
    return trace;
  }

  #trim(): void {
    while (this.#traces.size > 1 && (this.#traces.size > this.caps.traces || this.#size > this.caps.size)) {
      const oldest = this.#oldest.next().value;
      if (!oldest) return;
      this.#traces.delete(oldest.id);
      this.#size -= oldest.size;
      this.forgotten++;
    }
  }
}

function crashed(trace: Trace, { time, crash }: Pick<EventOf<'crash'>, 'time' | 'crash'>): void {
  // An exception passes through each callback around the one that raised it.
  if (trace.crash) return;
  trace.crash = crash;
  trace.endTime = Math.max(trace.endTime, time);
}

function addEntry(trace: Trace, entry: Entry): boolean {
  if (!entry.inTask) trace.endTime = Math.max(trace.endTime, entry.time + entry.ms);
  const lists = { callback: trace.callbacks, query: trace.queries, email: trace.emails, job: trace.jobs };
  const list: Entry[] = lists[entry.type];
  if (list.length < MAX_ENTRIES) return list.push(entry) > 0;
  trace.skipped++;
  return false;
}
