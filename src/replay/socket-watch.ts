import { objectOf, textOf } from '../common/json';
import { appTraffic } from '../wire/frames/app-traffic';
import { describe, describeReply } from '../wire/capture/describe';
import type { SocketEvent } from '../wire/frames/events';
import { type Direction, type Message, responseOf } from '../wire/frames/frame';
import { diffOf, isRejoin, isUploadTopic, isViewTopic, redirectIn } from '../wire/frames/live-view';

const MAX_LOG = 30;
const ANSWERED = ['phx_join', 'event', 'live_patch', 'allow_upload', 'progress'];

interface Push {
  topic: string;
  joinRef: string | null;
  name: string;
  time: number;
  isHook: boolean;
}

/** Knows what LiveView is still waiting for on one document's sockets. */
export class SocketWatch {
  joins = 0;
  /** The names of the events sent since `mark`, with "" for a navigation. */
  sent: string[] = [];
  lastReceived = 0;
  /** The server has sent the browser elsewhere, and no LiveView has joined since. */
  isRedirecting = false;
  /** A view has crashed since `mark`. */
  crashed = false;

  readonly #pending = new Map<string, Push>();
  readonly #uploading = new Set<string>();
  #log: [Message, Direction][] = [];

  /** `onNavigate` is called when live navigation asks for another LiveView, while the old one is still shown. */
  constructor(private readonly onNavigate: () => void) {}

  readonly take = appTraffic({
    sent: (message, event) => this.#logs(message, 'sent') && this.#onSent(message, event),
    received: (message, { time }) => this.#logs(message, 'received') && this.#onReceived(message, time),
    closed: () => this.#forget(() => true),
  });

  /** An action begins. */
  mark(): void {
    this.sent = [];
    this.crashed = false;
    this.#log = [];
  }

  /** What the server has yet to answer. A hook on a timer never rests, so its pushes after `cutoff` do not count. */
  awaited(cutoff: number): string | undefined {
    const push = [...this.#pending.values()].find(({ isHook, time }) => !isHook || time < cutoff);
    return push?.name ?? (this.#uploading.size > 0 ? 'the upload' : undefined);
  }

  lines(): string[] {
    return this.#log.map(([message, direction]) => {
      const arrow = direction === 'sent' ? '→' : '←';
      if (message.event !== 'phx_reply') {
        const { kind, name, summary, labels } = describe(message, direction);
        return [arrow, kind, name === kind ? '' : name, summary, ...labels].filter(Boolean).join(' ');
      }
      const change = diffOf(message) ? 'with a diff' : 'with no change';
      const { status } = objectOf(message.payload);
      return [arrow, 'reply', textOf(status), change, ...describeReply(message).labels].filter(Boolean).join(' ');
    });
  }

  /** Says whether the message counts: a file's chunks do not. */
  #logs(message: Message, direction: Direction): boolean {
    if (isUploadTopic(message.topic)) return false;
    if (this.#log.push([message, direction]) > MAX_LOG) this.#log.shift();
    return true;
  }

  #onSent(message: Message, { time, replayed }: SocketEvent): void {
    const { topic, event, ref, joinRef } = message;
    const payload = objectOf(message.payload);
    if (!isViewTopic(topic)) return void (event.startsWith('phx_') || this.sent.push(event));
    if (event === 'phx_leave') this.#forget((push) => push.topic === topic);
    if (ref === null || !ANSWERED.includes(event)) return;

    const pushed = textOf(payload.event);
    const name = event === 'phx_join' ? 'the join' : JSON.stringify(event === 'event' ? pushed : event);
    this.#pending.set(`${topic} ${ref}`, { topic, joinRef, name, time, isHook: payload.type === 'hook' });
    if (event === 'event' || event === 'live_patch') this.sent.push(pushed ?? '');
    if (event === 'progress' && !(Number(payload.progress) < 100)) this.#uploading.delete(String(payload.entry_ref));
    if (event === 'phx_join') this.#onJoin(message, replayed);
  }

  /** A join that names a `redirect` is live navigation. */
  #onJoin(message: Message, replayed: boolean | undefined): void {
    this.joins++;
    this.isRedirecting = false;
    if (typeof objectOf(message.payload).redirect !== 'string' || isRejoin(message)) return;
    this.sent.push('');
    if (!replayed) this.onNavigate();
  }

  #onReceived(message: Message, time: number): void {
    const { topic, event, ref, joinRef } = message;
    if (!isViewTopic(topic)) return;
    const response = responseOf(message);
    const answered = event === 'phx_reply' ? this.#pending.get(`${topic} ${ref}`) : undefined;
    this.lastReceived = time;
    if (answered) this.#pending.delete(`${topic} ${ref}`);
    if (answered?.name === '"allow_upload"' && !response.error)
      for (const entry of Object.keys(objectOf(response.entries))) this.#uploading.add(entry);
    if (event === 'phx_error' || response.reason === 'join crashed') this.crashed = true;
    if (event === 'phx_error' || event === 'phx_close')
      this.#forget((push) => push.topic === topic && (joinRef === null || push.joinRef === joinRef));

    if (redirectIn(message)) this.isRedirecting = true;
  }

  #forget(isOver: (push: Push) => boolean): void {
    for (const [key, push] of this.#pending) if (isOver(push)) this.#pending.delete(key);
    this.#uploading.clear();
  }
}
