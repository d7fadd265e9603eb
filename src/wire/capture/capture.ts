import { byteLength } from '../../common/units';
import type { SocketEvent } from '../frames/events';
import type { Exchange, Frame } from './exchange';
import type { Finding } from '../findings/finding';
import { Findings } from '../findings/findings';
import { withServerFindings } from '../findings/server-findings';
import type { TraceEvent } from '../trace/events';
import { ServerLog } from '../trace/server-log';
import { decodeFrame, type Message } from '../frames/frame';
import { Lines, type Page } from './lines';
import { logLineIn, noteLogLine } from './log-lines';
import { Mounts } from './mounts';
import { Prologue } from './prologue';
import { Timeline } from './timeline';
import { Views } from '../views/views';

export interface Caps {
  messages: number;
  bytes: number;
}

export const PANEL_CAPS: Caps = { messages: 120_000, bytes: 48_000_000 };

/** The views are saved this often, so going back to any message replays no more than this. */
const SEGMENT = { events: 200, bytes: 256 * 1024 };
/** Dropping leaves this share of a cap in use, so that it is rare. */
const KEPT_SHARE = 0.9;

interface Segment {
  /** How many messages came before it. */
  after: number;
  views: Views;
  events: SocketEvent[];
  bytes: number;
}

/** Socket traffic as a timeline with findings, from which any view can be rebuilt at any message. */
export class Capture {
  readonly timeline = new Timeline();
  readonly mounts = new Mounts();
  findings = new Findings();
  /** The number of the latest message. */
  count = 0;
  /** How many old messages the caps pushed out, here or before the traffic got here. */
  dropped = 0;
  /** The size of the frames that are kept. */
  bytes = 0;
  #views = new Views();
  #segments: Segment[] = [];
  #kept = 0;
  #prologue = new Prologue();
  #lines = new Lines(this.timeline, this.mounts);
  #server: ServerLog;
  #page: Page = { since: 0 };
  #listed: { revision: number; lines: Exchange[]; findings?: Finding[] } | undefined;

  /** `server` may also hold the work for other pages. */
  constructor(
    private readonly caps: Caps = { messages: Infinity, bytes: Infinity },
    server = new ServerLog(),
  ) {
    this.#server = server;
  }

  static of(events: SocketEvent[], caps?: Caps, server?: ServerLog): Capture {
    const capture = new Capture(caps, server);
    for (const event of events) capture.add(event);
    return capture;
  }

  get server(): ServerLog {
    return this.#server;
  }

  setServer(server: ServerLog): void {
    this.#server = server;
    this.#listed = undefined;
  }

  /** The messages up to this number are gone. */
  get start(): number {
    return this.#segments[0]?.after ?? this.count;
  }

  add(event: SocketEvent): void {
    this.#listed = undefined;
    const segment = this.#openSegment();
    const bytes = event.kind === 'frame' ? byteLength(event.data) : event.kind === 'open' ? event.url.length : 0;
    segment.events.push(event);
    segment.bytes += bytes;
    this.bytes += bytes;
    this.#kept++;
    if (event.kind === 'frame') {
      this.#addFrame({ number: ++this.count, bytes, event });
    } else {
      if (event.kind === 'dropped') this.dropped += event.count;
      this.findings.observeConnection(event, this.timeline.addConnectionEvent(event, this.count));
    }
    if (this.#kept > this.caps.messages || this.bytes > this.caps.bytes) this.#trim();
  }

  /** The timeline as it is shown: with the server's side, and with the repeats of a refused join folded. */
  lines(): Exchange[] {
    const { revision } = this.server;
    if (this.#listed?.revision !== revision)
      this.#listed = { revision, lines: this.#lines.list(this.server.traces(), this.#page) };
    return this.#listed.lines;
  }

  /** The findings of the traffic and of the server's side. */
  allFindings(): Finding[] {
    const lines = this.lines();
    const found = this.#listed?.findings ?? withServerFindings(this.findings, lines);
    if (this.#listed) this.#listed.findings = found;
    return found;
  }

  /** Narrows the server's work that is listed. */
  limitTo(page: Partial<Page>): void {
    this.#page = { ...this.#page, ...page };
    this.#listed = undefined;
  }

  /** The server's side of the lines, for saving. */
  traceEvents(): TraceEvent[] {
    const listed = new Set(this.lines().map(({ trace }) => trace));
    return this.server.events(this.server.traces().filter((trace) => listed.has(trace)));
  }

  /** The views as they stood after that message. The result is the caller's own. */
  viewsAt(number: number): Views {
    if (number >= this.count) return this.#views.clone();
    const segment = this.#segments.findLast(({ after }) => after <= number) ?? this.#segments[0];
    if (!segment) return this.#views.clone();
    const views = segment.views.clone();
    let at = segment.after;
    for (const event of segment.events) {
      if (event.kind !== 'frame') continue;
      if (++at > number) break;
      const decoded = decodeFrame(event.data, event.direction);
      if (decoded.ok) views.apply(decoded.message, event.direction);
    }
    return views;
  }

  /** Everything kept, after what is needed to rebuild the views without the rest. */
  events(): SocketEvent[] {
    return [...this.#prologue.events(), ...this.#segments.flatMap((segment) => segment.events)];
  }

  /** Empties the timeline. The views live on, since the next diff builds on them. */
  clear(): void {
    this.#forgetWhile(() => this.#segments.length > 0);
    this.findings = new Findings();
    this.dropped = 0;
    this.limitTo({ since: Date.now() });
  }

  #addFrame(frame: Frame): void {
    const { data, direction } = frame.event;
    const decoded = decodeFrame(data, direction);
    if (!decoded.ok) return this.timeline.addBroken(frame, decoded.reason);

    const { message } = decoded;
    if (message.event === 'phx_join') this.mounts.joining(message);
    const logged = logLineIn(message, frame);
    if (logged) noteLogLine(logged, this.timeline.exchanges);
    const exchange = this.timeline.addMessage(message, frame, this.mounts.nameOf(message));
    this.findings.observe(exchange, message, frame, this.#views);
    this.#apply(message, frame, exchange);
  }

  #apply(message: Message, frame: Frame, exchange: Exchange): void {
    const problem = this.#views.apply(message, frame.event.direction);
    if (problem) exchange.problem = problem;
    else if (frame.event.direction === 'received') this.mounts.received(message, frame);
  }

  #openSegment(): Segment {
    const last = this.#segments.at(-1);
    if (last && last.events.length < SEGMENT.events && last.bytes < SEGMENT.bytes) return last;
    const segment = { after: this.count, views: this.#views.clone(), events: [], bytes: 0 };
    this.#segments.push(segment);
    return segment;
  }

  #trim(): void {
    const { start, caps } = this;
    const isOver = (): boolean => this.#kept > caps.messages * KEPT_SHARE || this.bytes > caps.bytes * KEPT_SHARE;
    this.#forgetWhile(() => this.#segments.length > 1 && isOver());
    this.dropped += this.start - start;
    this.limitTo({ since: this.timeline.exchanges[0]?.time ?? this.#page.since });
  }

  #forgetWhile(condition: () => boolean): void {
    while (condition()) {
      const { events = [], bytes = 0 } = this.#segments.shift() ?? {};
      for (const event of events) this.#prologue.add(event);
      this.#kept -= events.length;
      this.bytes -= bytes;
    }
    const views = this.viewsAt(this.start);
    this.timeline.forget(this.start);
    this.mounts.forget(this.start, (topic) => Boolean(views.tree(topic) ?? this.#views.tree(topic)));
  }
}
