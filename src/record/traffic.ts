import { isObject, objectOf, textOf } from '../common/json';
import { appTraffic } from '../wire/frames/app-traffic';
import { type Message, responseOf } from '../wire/frames/frame';
import { isRejoin, isUploadTopic, isViewTopic, redirectIn } from '../wire/frames/live-view';
import { Views } from '../wire/views/views';

const MAX_BURSTS = 4;
/** A form is recovered right after a rejoin, by change events that no person made. */
const RECOVERY_MS = 1000;

/** A run of changes that the server pushed unasked, such as an async result or a broadcast. */
export interface Burst {
  before: Views;
  pathBefore: string;
  /** Absent while the burst goes on. */
  after?: Views;
  /** How long after the last thing that the browser sent its latest push came. */
  delay: number;
}

export interface TrafficListener {
  /** Something that a person may have caused: not a heartbeat, a recovery or a followed redirect. */
  sent(message: Message): void;
  received(): void;
}

/** Follows one document's sockets, and knows what the server has rendered and which path it is on. */
export class Traffic {
  readonly views = new Views();
  /** Changes whenever the HTML or the path may have. */
  version = 0;
  /** How many LiveViews have taken the page in turn. */
  mounts = 0;
  bursts: Burst[] = [];
  lastReceived = 0;
  /** How often the path has changed since the browser last sent something. */
  moves = 0;
  /** The server has sent the browser elsewhere, so the navigation that follows is not the person's. */
  redirect: 'reply' | 'push' | undefined;
  /** The current LiveView came by a redirect that the server pushed on its own. */
  cameLate = false;
  /** The views that had changed when live navigation last replaced the main one, and have not joined since. */
  carriedOver = new Set<string>();
  listener: TrafficListener | undefined;
  readonly #changed = new Set<string>();

  readonly #pending = new Set<string>();
  #lastSent = 0;
  #rejoinedAt = 0;
  #recovering = false;

  constructor(public path: string) {}

  get isWaiting(): boolean {
    return this.#pending.size > 0;
  }

  readonly take = appTraffic({
    sent: (message, { time, replayed }) => this.#sent(message, time, replayed),
    received: (message, { time, replayed }) => this.#received(message, time, replayed),
    closed: () => this.#pending.clear(),
  });

  /** The person acted, so what the browser sends next is theirs. */
  noteInput(): void {
    this.#recovering = false;
  }

  #sent(message: Message, time: number, replayed?: boolean): void {
    this.views.apply(message, 'sent');
    const { topic, event, ref } = message;
    const payload = objectOf(message.payload);
    if (isUploadTopic(topic) || event === 'phx_leave') return;
    if (!isViewTopic(topic)) return event === 'phx_join' || replayed ? undefined : this.listener?.sent(message);
    if (ref !== null && (event === 'allow_upload' || event === 'progress')) this.#pending.add(ref);
    if (event !== 'event' && event !== 'live_patch' && event !== 'phx_join') return;

    const url = textOf(payload.url ?? payload.redirect);
    const rejoins = isRejoin(message);
    const isRecovery = this.#recovering && payload.type === 'form' && time - this.#rejoinedAt < RECOVERY_MS;
    const isOwn = event === 'phx_join' ? 'redirect' in payload && !this.redirect && !rejoins : !isRecovery;
    if (isOwn && !replayed) this.listener?.sent(message);

    if (ref !== null) this.#pending.add(ref);
    this.#lastSent = time;
    this.moves = 0;
    const open = this.bursts.at(-1);
    if (open) open.after ??= this.views.clone();
    if (rejoins) this.#recovering = true;
    if (event === 'event') this.cameLate = false;
    if (url !== undefined && event !== 'event' && !rejoins) this.#moveTo(url);
    if (url === undefined || event !== 'phx_join' || rejoins) return;
    this.mounts++;
    this.carriedOver = new Set(this.#changed);
    this.bursts = [];
    this.cameLate ||= this.redirect === 'push';
    this.redirect = undefined;
  }

  #received(message: Message, time: number, replayed?: boolean): void {
    if (!isViewTopic(message.topic)) return;
    const { event, ref } = message;
    const response = responseOf(message);
    const payload = objectOf(message.payload);
    const rendersAnew = event === 'diff' && Object.keys(payload).some((key) => key !== 'e');
    if (rendersAnew || (event === 'live_patch' && !this.isWaiting)) this.#notePush(time);
    this.views.apply(message, 'received');
    this.version++;
    this.lastReceived = time;
    if (isObject(response.rendered))
      for (const topics of [this.#changed, this.carriedOver]) topics.delete(message.topic);
    else if (event === 'phx_reply' && Object.keys(objectOf(response.diff)).length > 0) this.#changed.add(message.topic);

    if (event === 'phx_reply' && ref !== null) this.#pending.delete(ref);
    if (event === 'phx_error' || event === 'phx_close') this.#pending.clear();
    if (this.#recovering && isObject(response.rendered)) this.#rejoinedAt = time;
    const patch = textOf(event === 'live_patch' ? payload.to : objectOf(response.live_patch).to);
    if (patch !== undefined) this.#moveTo(patch);
    const redirect = redirectIn(message);
    if (redirect) this.redirect = this.isWaiting ? 'reply' : redirect;
    if (!replayed) this.listener?.received();
  }

  #notePush(time: number): void {
    const open = this.bursts.at(-1);
    const delay = time - this.#lastSent;
    if (open && !open.after) open.delay = delay;
    else
      this.bursts = [
        ...this.bursts.slice(1 - MAX_BURSTS),
        { before: this.views.clone(), pathBefore: this.path, delay },
      ];
  }

  #moveTo(url: string): void {
    const base = `http://plume.localhost${this.path}`;
    if (!URL.canParse(url, base)) return;
    const { pathname, search } = new URL(url, base);
    if (this.path !== pathname + search) this.moves++;
    this.path = pathname + search;
    this.version++;
  }
}
