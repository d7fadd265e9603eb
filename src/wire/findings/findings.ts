import { objectOf, textOf } from '../../common/json';
import { clip, counted, formatBytes, formatDuration } from '../../common/units';
import { REJOIN } from '../capture/describe';
import type { SocketEvent } from '../frames/events';
import { type Exchange, type Frame, roundTrip } from '../capture/exchange';
import { formEventOf } from '../frames/form';
import { type Message, responseOf } from '../frames/frame';
import { diffOf } from '../frames/live-view';
import { resentSize } from './resent';
import { fieldsIn } from '../../common/html-tags';
import { isLiveReloadUrl, mountOf } from '../frames/transport';
import type { Views } from '../views/views';

const TYPING = { events: 6, gapMs: 1000 };
const RESENT = { bytes: 2000, share: 0.6 };
const SLOW_MS = 1000;
const LOOP = { joins: 3, gapMs: 15_000 };
const MAX_FINDINGS = 200;
const MAX_EXAMPLES = 10;
/** The client answers these with a page load, as it does whenever it crosses a live_session. */
const ROUTINE_REFUSALS = ['stale', 'unauthorized'];

const CURES = {
  keystrokes: 'Add phx-debounce="300" to the field, or phx-debounce="blur" to send it once, when it is left.',
  resent:
    'Use a stream for the list, or give its rows a :key (LiveView 1.1 and later), so that only changed rows travel. ' +
    'Split a large assign, so that change tracking can skip its parts.',
  slow: 'Move the slow work into assign_async/3 or start_async/3, and show a loading state meanwhile.',
  crash: "The server's log has the exception. The view mounts afresh, and loses what is not in the URL or in a form.",
  'rejoin-loop':
    "Look in the server's log for an error in mount/3, in handle_params/3 or in a message sent on mount. " +
    'If there is none, check whether a proxy closes the socket.',
  longpoll:
    "Let WebSocket upgrades through the proxy, and check the endpoint's check_origin. " +
    'The client remembers a fallback: remove phx:fallback:* from sessionStorage to try again.',
};

export type FindingKind = keyof typeof CURES;

export interface Finding {
  kind: FindingKind;
  title: string;
  evidence: string;
  cure: string;
  /** How often it was seen. */
  count: number;
  /** The numbers of the first messages that show it, and of the latest. */
  messages: number[];
}

interface Streak {
  key: string;
  count: number;
  time: number;
  first: number;
}

/** Watches the traffic for the usual faults. Each message is looked at once, as it comes. */
export class Findings {
  #found = new Map<string, Finding & { worst: number }>();
  #typing: (Streak & { length: number; debounced?: boolean }) | undefined;
  #joins = new Map<string, Streak>();
  #triedWebSocket = new Set<string>();

  list(): Finding[] {
    return Array.from(this.#found.values(), ({ worst, ...finding }) => finding);
  }

  observeConnection(event: SocketEvent, exchange: Exchange | undefined): void {
    if (event.kind !== 'open' || !exchange || isLiveReloadUrl(event.url)) return;
    const path = mountOf(event.url);
    if (event.transport === 'websocket') return void this.#triedWebSocket.add(path);
    const evidence = this.#triedWebSocket.has(path)
      ? 'The client tried a WebSocket, then went on by long poll, which costs an HTTP request for each message.'
      : 'No WebSocket was tried in this capture: an earlier fallback is remembered, or the app asks for long poll.';
    this.#note('longpoll', `${path} runs on long poll`, exchange.number + 1, 0, evidence);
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
      this.#note('slow', `"${exchange.name}" is slow in ${exchange.view}`, exchange.number, ms, evidence);
    }
  }

  #watchTyping(exchange: Exchange, message: Message, views: Views): void {
    const form = formEventOf(message);
    const { type, value } = objectOf(message.payload);
    const isKey = type === 'keyup' || type === 'keydown';
    const text = isKey ? textOf(objectOf(value).value) : form?.fields.findLast(([name]) => name === form.target)?.[1];
    if (text === undefined) return;

    const key = `${exchange.topic} ${exchange.name} ${form?.target}`;
    const last = this.#typing;
    const goesOn =
      last?.key === key && exchange.time - last.time <= TYPING.gapMs && Math.abs(text.length - last.length) <= 1;
    const streak = goesOn ? last : { key, count: 0, time: 0, first: exchange.number, length: -1 };
    // A slider or a select sends values of one length, and is no typing.
    if (text.length !== streak.length) streak.count++;
    this.#typing = Object.assign(streak, { time: exchange.time, length: text.length });
    if (streak.count < TYPING.events) return;

    this.#typing.debounced ??= fieldsIn(views.html(exchange.topic) ?? '').some((field) => {
      const isThis = form ? field.get('name') === form.target : field.get(`phx-${type}`) === exchange.name;
      return isThis && (field.has('phx-debounce') || field.has('phx-throttle'));
    });
    if (this.#typing.debounced) return;
    const evidence = `${streak.count} "${exchange.name}" events in a row, each one character apart, from message ${streak.first}.`;
    const field = form?.target ? clip(form.target, 100) : `The field behind "${exchange.name}"`;
    this.#note('keystrokes', `${field} sends an event on every keystroke`, streak.first, streak.count, evidence);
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
    if (this.#joins.size > MAX_FINDINGS) this.#joins.clear();
    this.#joins.set(exchange.view, streak);
    if (streak.count < LOOP.joins) return;
    const evidence = `It joined ${streak.count + 1} times from message ${streak.first} on, and handled no event in between.`;
    this.#note('rejoin-loop', `${exchange.view} keeps rejoining`, exchange.number, streak.count, evidence);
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
    this.#note('crash', `${exchange.view} crashed`, exchange.number, 0, `Its process went down ${cause}.`);
  }

  #watchSize(exchange: Exchange, message: Message, frame: Frame, views: Views): void {
    const diff = frame.bytes >= RESENT.bytes && !responseOf(message).rendered ? diffOf(message) : undefined;
    const before = views.tree(message.topic);
    const share = diff && before ? Math.min(1, resentSize(diff, before) / frame.event.data.length) : 0;
    if (share < RESENT.share) return;
    const evidence = `${Math.round(share * 100)}% of the ${formatBytes(frame.bytes)} in message ${frame.number} was already on the page.`;
    const cause = exchange.sent ? `"${exchange.name}"` : 'A server push';
    this.#note(
      'resent',
      `${cause} re-sends unchanged HTML in ${exchange.view}`,
      exchange.number,
      frame.bytes * share,
      evidence,
    );
  }

  /** One finding for each title. It keeps the evidence of its worst case. */
  #note(kind: FindingKind, title: string, number: number, badness: number, evidence: string): void {
    const known = this.#found.get(title);
    if (!known && this.#found.size >= MAX_FINDINGS) return;
    const finding = known ?? { kind, title, evidence, cure: CURES[kind], count: 0, messages: [], worst: badness };
    this.#found.set(title, finding);
    if (badness > finding.worst) Object.assign(finding, { worst: badness, evidence });
    if (finding.messages.at(-1) === number) return;
    finding.count++;
    if (finding.messages.length < MAX_EXAMPLES) finding.messages.push(number);
    else finding.messages[MAX_EXAMPLES - 1] = number;
  }
}

export function seenTimes(finding: Finding): string {
  return finding.count === 1 ? 'Seen once' : `Seen ${counted(finding.count, 'time')}`;
}
