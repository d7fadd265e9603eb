import { isObject, objectOf, textOf } from '../common/json';
import { appTraffic } from '../wire/frames/app-traffic';
import { type Message, responseOf } from '../wire/frames/frame';
import { diffOf, isRejoin, isUploadTopic, isViewTopic, redirectIn } from '../wire/frames/live-view';
import { Views } from '../wire/views/views';

const MAX_BURSTS = 4;
/** What asks a LiveView for a new page, and all that gets a reply from it. */
const ASKING = ['event', 'live_patch', 'phx_join'];
const ANSWERED = [...ASKING, 'allow_upload', 'progress'];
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
  /** Something that a person may have caused: not a heartbeat, a recovery or a followed redirect. Also an upload's progress. */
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
  /** The page is still handling the latest message, and when it was last done with one. */
  isRendering = false;
  lastRendered = 0;
  /** The address that the server knows has a `#fragment`. */
  hasFragment = false;
  /** How often a LiveView's process has crashed. */
  crashes = 0;
  /** The page title that the server last set. */
  title: string | undefined;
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
    if (!replayed && this.#mayBePersons(message, time)) this.listener?.sent(message);
    const { topic, event, ref } = message;
    if (!isViewTopic(topic)) return;
    if (ref !== null && ANSWERED.includes(event)) this.#pending.add(ref);
    if (!ASKING.includes(event)) return;

    this.#lastSent = time;
    this.moves = 0;
    const open = this.bursts.at(-1);
    if (open) open.after ??= this.views.clone();
    if (event === 'event') this.cameLate = false;
    else if (isRejoin(message)) this.#recovering = true;
    else this.#navigated(message);
  }

  #mayBePersons(message: Message, time: number): boolean {
    const { topic, event } = message;
    const payload = objectOf(message.payload);
    if (isUploadTopic(topic) || event === 'phx_leave') return false;
    if (!isViewTopic(topic)) return event !== 'phx_join';
    if (event === 'phx_join') return 'redirect' in payload && !this.redirect && !isRejoin(message);
    const isRecovery = this.#recovering && payload.type === 'form' && time - this.#rejoinedAt < RECOVERY_MS;
    return event === 'progress' || (ASKING.includes(event) && !isRecovery);
  }

  /** Takes a patch, or the join of a LiveView that takes the page. */
  #navigated({ event, payload }: Message): void {
    const url = textOf(objectOf(payload).url ?? objectOf(payload).redirect);
    if (url === undefined) return;
    this.#moveTo(url);
    if (event !== 'phx_join') return;
    this.mounts++;
    this.carriedOver = new Set(this.#changed);
    this.bursts = [];
    this.cameLate ||= this.redirect === 'push';
    this.redirect = undefined;
  }

  #received(message: Message, time: number, replayed?: boolean): void {
    if (!isViewTopic(message.topic)) return;
    const { event, ref } = message;
    if (this.#isUnasked(message)) this.#notePush(time);
    this.views.apply(message, 'received');
    this.version++;
    this.lastReceived = time;
    this.#noteViewState(message, time);
    if (event === 'phx_reply' && ref !== null) this.#pending.delete(ref);
    if (event === 'phx_error' || event === 'phx_close') this.#pending.clear();
    this.#noteMove(message);
    if (replayed) return;
    if (event === 'phx_error') this.crashes++;
    this.#noteRendering();
    this.listener?.received();
  }

  #isUnasked({ event, payload }: Message): boolean {
    if (event === 'live_patch') return !this.isWaiting;
    return event === 'diff' && Object.keys(objectOf(payload)).some((key) => key !== 'e');
  }

  #noteViewState(message: Message, time: number): void {
    const { rendered, diff } = responseOf(message);
    this.title = textOf(diffOf(message)?.t) ?? this.title;
    if (isObject(rendered)) {
      for (const topics of [this.#changed, this.carriedOver]) topics.delete(message.topic);
      if (this.#recovering) this.#rejoinedAt = time;
    } else if (message.event === 'phx_reply' && Object.keys(objectOf(diff)).length > 0) {
      this.#changed.add(message.topic);
    }
  }

  #noteMove(message: Message): void {
    const patch = message.event === 'live_patch' ? message.payload : responseOf(message).live_patch;
    const to = textOf(objectOf(patch).to);
    if (to !== undefined) this.#moveTo(to);
    const redirect = redirectIn(message);
    if (redirect) this.redirect = this.isWaiting ? 'reply' : redirect;
  }

  /** The page handles a message in the task in which it came, so that is over when a timer can run. */
  #noteRendering(): void {
    if (this.isRendering || !this.listener) return;
    this.isRendering = true;
    setTimeout(() => Object.assign(this, { isRendering: false, lastRendered: Date.now() }));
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
    const { pathname, search, hash } = new URL(url, base);
    this.hasFragment = hash !== '';
    if (this.path !== pathname + search) this.moves++;
    this.path = pathname + search;
    this.version++;
  }
}
