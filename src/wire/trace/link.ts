// Which line of the timeline each trace of a LiveView belongs to. The server and the browser share a clock.
import type { Exchange } from '../capture/exchange';
import { messageIn } from '../frames/events';
import type { Trace } from './trace';

/** The browser's times are whole milliseconds. */
const SLACK_MS = 2;
/** A push that got no reply is not matched with work that began later than this. */
const UNANSWERED_MS = 60_000;
/** A diff reaches the page this soon after its render. An older render is taken to have changed no HTML. */
const DELIVERY_MS = 250;

const keys = new WeakMap<Exchange, string[]>();

/**
 * Sets `trace` on the exchanges of one topic. Gives the traces that are this page's: a nested view has the same topic
 * in every tab, so a process counts once it has answered one of these pushes.
 */
export function linkTopic(exchanges: Exchange[], traces: Trace[]): Trace[] {
  for (const exchange of exchanges) exchange.trace = undefined;
  linkAsked(exchanges, traces);
  const processes = new Set(exchanges.flatMap(({ trace }) => trace?.process ?? []));
  const ofPage = processes.size > 0 ? traces.filter(({ process = '' }) => processes.has(process)) : traces;
  linkPushed(exchanges, ofPage);
  return ofPage;
}

/** What the browser sent is known by its ref, or else by its name and its place in the order. */
function linkAsked(exchanges: Exchange[], traces: Trace[]): void {
  const queues = new Map<string, Exchange[]>();
  for (const exchange of exchanges.toReversed()) {
    for (const key of keysOf(exchange)) {
      const queue = queues.get(key) ?? [];
      queues.set(key, queue);
      queue.push(exchange);
    }
  }
  for (const trace of traces) {
    const queue = queues.get(keyOf(trace)) ?? [];
    const isPast = ({ trace: taken, received, time }: Exchange): boolean =>
      taken !== undefined || (received?.event.time ?? time + UNANSWERED_MS) + SLACK_MS < trace.time;
    let next = queue.at(-1);
    for (; next && isPast(next); next = queue.at(-1)) queue.pop();
    if (next && next.time - SLACK_MS <= trace.time) next.trace = trace;
  }
}

function keysOf(exchange: Exchange): string[] {
  const known = keys.get(exchange);
  if (known) return known;
  const message = exchange.sent && messageIn(exchange.sent.event);
  const found = !message
    ? []
    : message.event === 'phx_join'
      ? ['join']
      : [`ref ${message.ref}`, `name ${exchange.name}`];
  keys.set(exchange, found);
  return found;
}

function keyOf({ cause, callbacks }: Trace): string {
  if (cause.kind === 'mount') return 'join';
  if (cause.kind === 'push' && cause.ref) return `ref ${cause.ref}`;
  const event = callbacks.find(({ name }) => name === 'handle_event')?.detail;
  if (event) return `name ${event}`;
  return cause.kind === 'push' ? `name ${cause.event}` : '';
}

/** What the server pushed has no ref. A view works and sends in one order, so it comes from between two replies. */
function linkPushed(exchanges: Exchange[], traces: Trace[]): void {
  const asked = new Set(exchanges.map(({ trace }) => trace));
  const places = new Map(traces.map((trace, index) => [trace, index]));
  const arrivals = exchanges
    .filter(({ received }) => received)
    .sort((a, b) => (a.received?.number ?? 0) - (b.received?.number ?? 0));
  let next = 0;

  function* candidates({ time }: Exchange): Generator<Trace> {
    for (let at = next, trace = traces[at]; trace && trace.time <= time + SLACK_MS; trace = traces[++at]) {
      yield trace;
      if (asked.has(trace)) return;
    }
  }

  for (const exchange of arrivals) {
    if (exchange.kind === 'crash') exchange.trace = [...candidates(exchange)].findLast(({ crash }) => crash);
    else if (exchange.kind === 'push') exchange.trace = sourceOfDiff(exchange, candidates(exchange), asked);
    else if (exchange.kind === 'redirect' && !exchange.sent) exchange.trace = [...candidates(exchange)].at(-1);
    // One piece of work may push several things, and its reply or its diff comes last.
    const isLast = exchange.sent ?? (exchange.kind === 'push' && !asked.has(exchange.trace));
    if (exchange.trace && isLast) next = Math.max(next, (places.get(exchange.trace) ?? -1) + 1);
  }
}

function sourceOfDiff({ time }: Exchange, traces: Iterable<Trace>, asked: Set<unknown>): Trace | undefined {
  let latest: Trace | undefined;
  for (const trace of traces) {
    if (!asked.has(trace) && !mayHaveRendered(trace)) continue;
    if (time - trace.endTime <= DELIVERY_MS) return trace;
    latest = trace;
  }
  return latest;
}

/** Before LiveView 1.1, a component that renders alone has no telemetry for it. */
function mayHaveRendered({ cause, callbacks }: Trace): boolean {
  return callbacks.length > 0 || (cause.kind === 'info' && cause.callback === 'handle_async');
}
