import { formatDuration } from '../../common/units';
import type { SocketEvent } from '../frames/events';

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
  | 'broken';

export const HIDDEN_KINDS: readonly Kind[] = ['heartbeat', 'reload'];

/** One frame of a capture. */
export interface Frame {
  /** Counts from 1 over all sockets and both directions. */
  number: number;
  bytes: number;
  event: SocketEvent & { kind: 'frame' };
}

/** A line of the timeline: a push with its reply, a message from the server, or a change of connection. */
export interface Exchange {
  /** Goes up along the timeline. */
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

/** The round-trip time, or what came of it instead. */
export function outcomeOf(exchange: Exchange): string {
  const ms = roundTrip(exchange);
  if (ms !== undefined) return exchange.status === 'error' ? `error, ${formatDuration(ms)}` : formatDuration(ms);
  if (exchange.status === 'crashed') return 'crashed';
  return exchange.status ? 'no reply' : '';
}
