import { formatDuration } from '../../common/units';
import type { SocketEvent } from '../frames/events';
import { formatMs, type Trace } from '../trace/trace';

export type Kind =
  | 'event'
  | 'push'
  | 'join'
  | 'redirect'
  | 'upload'
  | 'crash'
  | 'channel'
  | 'connection'
  | 'internal'
  | 'heartbeat'
  | 'reload'
  | 'broken'
  | 'request'
  | 'server';

export const HIDDEN_KINDS: readonly Kind[] = ['heartbeat', 'reload'];

export interface LogLine {
  time: number;
  level: string;
  text: string;
}

/** One frame of a capture. */
export interface Frame {
  /** Counts from 1 over all sockets and both directions. */
  number: number;
  bytes: number;
  event: SocketEvent & { kind: 'frame' };
}

/**
 * A line of the timeline: a push with its reply, a message from the server, a change of connection, or work of the
 * server that sent no frame.
 */
export interface Exchange {
  /** Goes up in the order in which lines are made. */
  id: number;
  /** The number of its first frame, or of the last frame before it. */
  number: number;
  time: number;
  kind: Kind;
  name: string;
  /** The params or the outcome, in one short line. */
  summary: string;
  topic: string;
  /** The LiveView's module where it is known, else the topic or the socket's path. */
  view: string;
  cid: number | undefined;
  labels: readonly string[];
  /** `waiting` until the reply; `unanswered` when none can come any more. */
  status: 'waiting' | 'ok' | 'error' | 'crashed' | 'unanswered' | undefined;
  sent: Frame | undefined;
  received: Frame | undefined;
  /** Why a frame could not be read, or its diff not applied. */
  problem: string | undefined;
  /** On a rejoin, the message after which the view had recovered its forms. */
  recoveredAt: number | undefined;
  /** Why the server refused a join. */
  refusal: string | undefined;
  /** The later joins that were refused in the same way, which have no lines of their own. */
  repeats: Exchange[] | undefined;
  /** What the server did for it, if `plume` started the app. */
  trace: Trace | undefined;
  /** What the server logged after it, if live reload streams the log. */
  log: LogLine[] | undefined;
}

export type Heading = Pick<Exchange, 'kind' | 'name' | 'summary' | 'time' | 'number'>;

const NO_LABELS: readonly string[] = [];

export function newExchange(id: number, { kind, name, summary, time, number }: Heading): Exchange {
  return {
    id,
    number,
    time,
    kind,
    name,
    summary,
    topic: '',
    view: '',
    cid: undefined,
    labels: NO_LABELS,
    status: undefined,
    sent: undefined,
    received: undefined,
    problem: undefined,
    recoveredAt: undefined,
    refusal: undefined,
    repeats: undefined,
    trace: undefined,
    log: undefined,
  };
}

export function isServerLine({ kind }: Exchange): boolean {
  return kind === 'request' || kind === 'server';
}

/** What a person calls the line: its first frame's number, or `S` and the id of its trace. */
export function markOf(exchange: Exchange): string {
  if (isServerLine(exchange)) return `S${exchange.trace?.id}`;
  return exchange.sent || exchange.received ? String(exchange.number) : '';
}

export function roundTrip({ sent, received }: Exchange): number | undefined {
  return sent && received ? Math.max(0, received.event.time - sent.event.time) : undefined;
}

export function bytesOf({ sent, received }: Exchange): number {
  return (sent?.bytes ?? 0) + (received?.bytes ?? 0);
}

/** The last message that belongs to it. */
export function lastNumber(exchange: Exchange): number {
  return exchange.recoveredAt ?? exchange.received?.number ?? exchange.number;
}

/** The view, and the component if the event went to one. */
export function targetOf({ view, cid }: Exchange): string {
  return cid === undefined ? view : `${view} › component ${cid}`;
}

export function refusalText({ topic, refusal, repeats = [] }: Exchange): string | undefined {
  if (refusal === undefined) return undefined;
  return `${topic} refused the join${repeats.length > 0 ? ` ${repeats.length + 1} times` : ''}: ${refusal}`;
}

/** The round-trip time, or what came of it instead. */
export function outcomeOf(exchange: Exchange): string {
  const { trace } = exchange;
  if (trace && isServerLine(exchange)) return formatMs(trace.endTime - trace.time);
  const ms = roundTrip(exchange);
  if (ms !== undefined) return exchange.status === 'error' ? `error, ${formatDuration(ms)}` : formatDuration(ms);
  if (exchange.status === 'crashed') return 'crashed';
  return exchange.status ? 'no reply' : '';
}
