import { objectOf, textOf } from '../common/json';
import { describe, describeReply } from '../wire/describe';
import type { SocketEvent } from '../wire/events';
import { decodeFrame, type Direction, type Message, responseOf } from '../wire/frame';
import { isLiveReloadUrl } from '../wire/transport';
import { diffOf, isViewTopic } from '../wire/views';

const MAX_LOG = 30;
const ANSWERED = ['phx_join', 'event', 'live_patch', 'allow_upload', 'progress'];
const REDIRECTS = ['redirect', 'live_redirect'];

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
  readonly #ignored = new Set<string>();
  #log: [Message, Direction][] = [];

  /** `onNavigate` is called when live navigation asks for another LiveView, while the old one is still shown. */
  constructor(private readonly onNavigate: () => void) {}

  take(event: SocketEvent): void {
    if (event.kind === 'open' && isLiveReloadUrl(event.url)) this.#ignored.add(event.socket);
    if (this.#ignored.has(event.socket)) return;
    if (event.kind === 'close') this.#forget(() => true);
    if (event.kind !== 'frame') return;
    const decoded = decodeFrame(event.data, event.direction);
    if (!decoded.ok || decoded.message.topic === 'phoenix' || decoded.message.topic.startsWith('lvu:')) return;
    if (this.#log.push([decoded.message, event.direction]) > MAX_LOG) this.#log.shift();
    if (event.direction === 'sent') this.#onSent(decoded.message, event);
    else if (isViewTopic(decoded.message.topic)) this.#onReceived(decoded.message, event.time);
  }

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

  #onSent({ topic, event, ref, joinRef, payload: body }: Message, { time, replayed }: SocketEvent): void {
    const payload = objectOf(body);
    if (!isViewTopic(topic)) return void (event.startsWith('phx_') || this.sent.push(event));
    if (event === 'phx_leave') this.#forget((push) => push.topic === topic);
    if (ref === null || !ANSWERED.includes(event)) return;

    const own = textOf(payload.event);
    const name = event === 'phx_join' ? 'the join' : JSON.stringify(event === 'event' ? own : event);
    this.#pending.set(`${topic} ${ref}`, { topic, joinRef, name, time, isHook: payload.type === 'hook' });
    if (event === 'event' || event === 'live_patch') this.sent.push(own ?? '');
    if (event === 'progress' && !(Number(payload.progress) < 100)) this.#uploading.delete(String(payload.entry_ref));
    if (event !== 'phx_join') return;
    this.joins++;
    this.isRedirecting = false;
    if (typeof payload.redirect !== 'string' || Number(objectOf(payload.params)._mounts) > 0) return;
    this.sent.push('');
    if (!replayed) this.onNavigate();
  }

  #onReceived(message: Message, time: number): void {
    const { topic, event, ref, joinRef } = message;
    const response = responseOf(message);
    const answered = event === 'phx_reply' ? this.#pending.get(`${topic} ${ref}`) : undefined;
    this.lastReceived = time;
    if (answered) this.#pending.delete(`${topic} ${ref}`);
    if (answered?.name === '"allow_upload"' && !response.error)
      for (const entry of Object.keys(objectOf(response.entries))) this.#uploading.add(entry);
    if (event === 'phx_error' || response.reason === 'join crashed') this.crashed = true;
    if (event === 'phx_error' || event === 'phx_close')
      this.#forget((push) => push.topic === topic && (joinRef === null || push.joinRef === joinRef));

    const isRefusedJoin = answered?.name === 'the join' && objectOf(message.payload).status === 'error';
    const redirects = REDIRECTS.includes(event) || REDIRECTS.some((key) => key in response);
    if (redirects || isRefusedJoin || response.link_redirect === true) this.isRedirecting = true;
  }

  #forget(isOver: (push: Push) => boolean): void {
    for (const [key, push] of this.#pending) if (isOver(push)) this.#pending.delete(key);
    this.#uploading.clear();
  }
}
