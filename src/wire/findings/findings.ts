import { objectOf, textOf } from '../../common/json';
import { formatBytes, formatDuration } from '../../common/units';
import { REJOIN } from '../capture/describe';
import type { SocketEvent } from '../frames/events';
import { type Exchange, type Frame, roundTrip } from '../capture/exchange';
import { type Message, responseOf } from '../frames/frame';
import { diffOf } from '../frames/live-view';
import { resentSize } from './resent';
import { type Finding, FindingSet } from './finding';
import { Typing } from './typing';
import { isLiveReloadUrl, mountOf } from '../frames/transport';
import type { Views } from '../views/views';

const RESENT = { bytes: 2000, share: 0.6 };
const SLOW_MS = 1000;
const LOOP = { joins: 3, gapMs: 15_000 };
const MAX_WATCHED_VIEWS = 200;
/** The client answers these with a page load, as it does whenever it crosses a live_session. */
const ROUTINE_REFUSALS = ['stale', 'unauthorized'];

interface Streak {
  key: string;
  count: number;
  time: number;
  first: number;
}

/** Watches the traffic for the usual faults. Each message is looked at once, as it comes. */
export class Findings {
  readonly typing = new Typing();
  #found = new FindingSet();
  #joins = new Map<string, Streak>();
  #triedWebSocket = new Set<string>();

  list(): Finding[] {
    return this.#found.list();
  }

  observeConnection(event: SocketEvent, exchange: Exchange | undefined): void {
    if (event.kind !== 'open' || !exchange || isLiveReloadUrl(event.url)) return;
    const path = mountOf(event.url);
    if (event.transport === 'websocket') return void this.#triedWebSocket.add(path);
    const evidence = this.#triedWebSocket.has(path)
      ? 'The client tried a WebSocket, then went on by long poll, which costs an HTTP request for each message.'
      : 'No WebSocket was tried in this capture: an earlier fallback is remembered, or the app asks for long poll.';
    this.#found.note('longpoll', `${path} runs on long poll`, exchange.number + 1, 0, evidence);
  }

  /** `views` does not have the message yet. */
  observe(exchange: Exchange, message: Message, frame: Frame, views: Views): void {
    if (exchange.kind === 'heartbeat' || exchange.kind === 'reload') return;
    if (frame.event.direction === 'sent') {
      if (exchange.kind === 'event') this.#watchTyping(exchange, message, views);
      if (exchange.kind === 'join') this.#watchJoins(exchange, message);
      return;
    }
    this.#watchFailure(exchange, message);
    this.#watchSize(exchange, message, frame, views);
    // An answer to anything but form recovery shows that the view worked between its joins.
    if (exchange.kind === 'event' && !exchange.labels.includes('form recovery')) this.#joins.delete(exchange.view);
    const ms = roundTrip(exchange) ?? 0;
    if (ms >= SLOW_MS && exchange.kind !== 'upload' && exchange.kind !== 'internal') {
      const evidence = `The slowest reply took ${formatDuration(ms)} (message ${exchange.number}).`;
      this.#found.note('slow', `"${exchange.name}" is slow in ${exchange.view}`, exchange.number, ms, evidence);
    }
  }

  #watchTyping(exchange: Exchange, message: Message, views: Views): void {
    const streak = this.typing.observe(exchange, message, views);
    if (!streak?.isEveryKey) return;
    const evidence = `${streak.count} "${exchange.name}" events in a row, each one character apart, from message ${streak.first}.`;
    this.#found.note(
      'keystrokes',
      `${streak.field} sends an event on every keystroke`,
      streak.first,
      streak.count,
      evidence,
    );
  }

  #watchJoins(exchange: Exchange, message: Message): void {
    const last = this.#joins.get(exchange.view);
    const { _mount_attempts: attempts } = objectOf(objectOf(message.payload).params);
    const isRetry =
      exchange.name === REJOIN || last?.key === 'failed' || (typeof attempts === 'number' && attempts > 0);
    const goesOn = last && isRetry && exchange.time - last.time <= LOOP.gapMs;
    const streak = {
      key: '',
      time: exchange.time,
      count: goesOn ? last.count + 1 : 0,
      first: goesOn ? last.first : exchange.number,
    };
    if (this.#joins.size > MAX_WATCHED_VIEWS) this.#joins.clear();
    this.#joins.set(exchange.view, streak);
    if (streak.count < LOOP.joins) return;
    const evidence = `It joined ${streak.count + 1} times from message ${streak.first} on, and handled no event in between.`;
    this.#found.note('rejoin-loop', `${exchange.view} keeps rejoining`, exchange.number, streak.count, evidence);
  }

  #watchFailure(exchange: Exchange, message: Message): void {
    const reason = textOf(responseOf(message).reason) ?? '';
    const isRefused = exchange.kind === 'join' && exchange.status === 'error' && !ROUTINE_REFUSALS.includes(reason);
    const streak = this.#joins.get(exchange.view);
    if (streak && (isRefused || exchange.kind === 'crash')) streak.key = 'failed';
    if (exchange.kind !== 'crash' && !(isRefused && reason === 'join crashed')) return;
    const cause = isRefused
      ? 'while it mounted'
      : exchange.summary.startsWith('after')
        ? exchange.summary
        : 'with no event waiting';
    this.#found.note('crash', `${exchange.view} crashed`, exchange.number, 0, `Its process went down ${cause}.`);
  }

  #watchSize(exchange: Exchange, message: Message, frame: Frame, views: Views): void {
    const diff = frame.bytes >= RESENT.bytes && !responseOf(message).rendered ? diffOf(message) : undefined;
    const before = views.tree(message.topic);
    const share = diff && before ? Math.min(1, resentSize(diff, before) / frame.event.data.length) : 0;
    if (share < RESENT.share) return;
    const evidence = `${Math.round(share * 100)}% of the ${formatBytes(frame.bytes)} in message ${frame.number} was already on the page.`;
    const cause = exchange.sent ? `"${exchange.name}"` : 'A server push';
    this.#found.note(
      'resent',
      `${cause} re-sends unchanged HTML in ${exchange.view}`,
      exchange.number,
      frame.bytes * share,
      evidence,
    );
  }
}
