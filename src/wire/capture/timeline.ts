import { objectOf } from '../../common/json';
import { counted } from '../../common/units';
import { describe, describeReply, refusalIn, REJOIN } from './describe';
import { messageIn, type SocketEvent } from '../frames/events';
import { type Exchange, type Frame, type Kind, newExchange } from './exchange';
import type { Message } from '../frames/frame';
import { isLiveReloadUrl, mountOf } from '../frames/transport';

/** The client resends its forms as soon as it has rejoined. No person is that quick. */
const RECOVERY_WINDOW_MS = 200;

export interface Connection {
  path: string;
  isReload: boolean;
  /** The number of the last message before it closed. */
  closedAfter: number | undefined;
  waiting: Map<string, Exchange>;
}

/** Pairs pushes with their replies. */
export class Timeline {
  exchanges: Exchange[] = [];
  readonly connections = new Map<string, Connection>();
  /** The id of the latest line. */
  lastId = 0;
  #rejoins = new Map<string, Exchange>();
  #recoveries = new WeakMap<Exchange, Exchange>();

  addConnectionEvent(event: Exclude<SocketEvent, { kind: 'frame' }>, after: number): Exchange | undefined {
    if (event.kind === 'dropped') {
      const summary = `${counted(event.count, 'earlier message')} dropped. Each view's state follows as a join.`;
      return this.#add('connection', 'gap', summary, event.time, after);
    }
    if (event.kind === 'open') {
      const opened = {
        path: mountOf(event.url),
        isReload: isLiveReloadUrl(event.url),
        closedAfter: undefined,
        waiting: new Map(),
      };
      this.connections.set(event.socket, opened);
    }
    const connection = this.connections.get(event.socket);
    if (!connection) return undefined;
    if (event.kind === 'close') {
      connection.closedAfter = after;
      for (const exchange of connection.waiting.values()) exchange.status = 'unanswered';
      connection.waiting.clear();
    }
    const [name, summary] =
      event.kind === 'close'
        ? ['disconnect', '']
        : ['connect', event.transport === 'longpoll' ? 'long poll' : 'WebSocket'];
    const exchange = this.#add(connection.isReload ? 'reload' : 'connection', name, summary, event.time, after);
    exchange.view = connection.path;
    return exchange;
  }

  addBroken(frame: Frame, reason: string): void {
    const exchange = this.#add('broken', 'unreadable frame', reason, frame.event.time, frame.number);
    exchange[frame.event.direction] = frame;
    exchange.problem = reason;
  }

  /** Returns the exchange that the message starts or completes. */
  addMessage(message: Message, frame: Frame, view: string): Exchange {
    const { direction, socket, time } = frame.event;
    const waiting = this.connections.get(socket)?.waiting;
    const key = `${message.ref} ${message.topic}`;
    const asked = isReply(message, frame) ? waiting?.get(key) : undefined;
    if (asked) {
      waiting?.delete(key);
      return this.#complete(asked, message, frame);
    }

    const { kind, name, summary, labels } = describe(message, direction);
    const exchange = this.#add(kind, name, summary, time, frame.number);
    const { cid } = objectOf(message.payload);
    exchange[direction] = frame;
    exchange.topic = message.topic;
    exchange.view = view;
    if (typeof cid === 'number') exchange.cid = cid;
    if (labels.length > 0) exchange.labels = labels;
    if (direction === 'sent' && message.ref !== null) {
      // A view that has redirected is gone, and never answers its leave.
      if (message.event !== 'phx_leave') exchange.status = 'waiting';
      waiting?.set(key, exchange);
    }
    if (kind === 'event') this.#noteRecovery(exchange);
    if (kind === 'crash' && waiting) blame(exchange, waiting);
    return exchange;
  }

  /** Forgets what started up to that message. */
  forget(number: number): void {
    this.exchanges = this.exchanges.filter((exchange) => exchange.number > number);
    for (const [socket, { waiting, closedAfter }] of this.connections) {
      if (closedAfter !== undefined && closedAfter <= number) this.connections.delete(socket);
      for (const [key, exchange] of waiting) if (exchange.number <= number) waiting.delete(key);
    }
    for (const [topic, exchange] of this.#rejoins) if (exchange.number <= number) this.#rejoins.delete(topic);
  }

  #complete(exchange: Exchange, reply: Message, frame: Frame): Exchange {
    const { redirects, labels } = describeReply(reply);
    exchange.received = frame;
    exchange.status = objectOf(reply.payload).status === 'ok' || redirects ? 'ok' : 'error';
    if (redirects) exchange.kind = 'redirect';
    if (exchange.status === 'error' && isJoin(exchange)) exchange.refusal = refusalIn(reply);
    else if (labels.length > 0) exchange.labels = [...exchange.labels, ...labels];
    if (exchange.kind === 'join' && exchange.name === REJOIN) this.#rejoins.set(exchange.topic, exchange);
    const rejoin = this.#recoveries.get(exchange);
    if (rejoin) rejoin.recoveredAt = frame.number;
    return exchange;
  }

  #noteRecovery(exchange: Exchange): void {
    const rejoin = this.#rejoins.get(exchange.topic);
    if (!rejoin?.received) return;
    if (exchange.labels[0] !== 'change' || exchange.time - rejoin.received.event.time > RECOVERY_WINDOW_MS) {
      this.#rejoins.delete(exchange.topic);
      return;
    }
    exchange.labels = [...exchange.labels, 'form recovery'];
    this.#recoveries.set(exchange, rejoin);
  }

  #add(kind: Kind, name: string, summary: string, time: number, number: number): Exchange {
    const exchange = newExchange(++this.lastId, { kind, name, summary, time, number });
    this.exchanges.push(exchange);
    return exchange;
  }
}

function isReply(message: Message, frame: Frame): boolean {
  return frame.event.direction === 'received' && message.event === 'phx_reply';
}

function isJoin({ sent }: Exchange): boolean {
  return sent !== undefined && messageIn(sent.event)?.event === 'phx_join';
}

/** A LiveView answers in order, so the oldest push without a reply is the one that it crashed on. */
function blame(crash: Exchange, waiting: Map<string, Exchange>): void {
  let culprit: Exchange | undefined;
  for (const [key, exchange] of waiting) {
    if (exchange.topic !== crash.topic) continue;
    // A plain Channel need not answer at all, so there the latest push is the likely one.
    if (exchange.kind !== 'internal' && (!culprit || exchange.kind === 'channel')) culprit = exchange;
    exchange.status = 'unanswered';
    waiting.delete(key);
  }
  if (!culprit) return;
  culprit.status = 'crashed';
  crash.summary = `after "${culprit.name}" (message ${culprit.number})`;
}
