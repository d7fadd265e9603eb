import { z } from 'zod';
import type { App, Visitor } from '../app';
import { appLayout } from '../components/layouts';
import { type Diff, Differ, isEmpty } from './diff';
import { flashSchema, fromToken, toToken } from './session';
import { offersSchema } from './upload';
import { type Flash, type Live, matchRoute, NotFound, type Values, type View } from './view';

const LIVEVIEW_VERSION = '1.2.10';

const joinSchema = z.object({
  url: z.string().optional(),
  redirect: z.string().optional(),
  session: z.string(),
  flash: z.string().nullish(),
  params: z.object({ _mounts: z.number() }),
});

const eventSchema = z.object({
  type: z.string(),
  event: z.string(),
  value: z.union([z.string(), z.record(z.string(), z.unknown())]),
  cid: z.number().nullish(),
  uploads: z.record(z.string(), offersSchema).optional(),
});

/** How a view reaches its channel. */
export interface Link {
  push(event: string, payload: object): void;
  signal: AbortSignal;
}

/** One joined LiveView. A method that throws has crashed the view. */
export class LiveChannel {
  readonly view: View;
  /** Set when the view has navigated away, and its channel should close. */
  redirect?: { to: string; kind: 'push'; flash?: string };
  private readonly live: Live;
  private readonly differ = new Differ();
  private sentTitle?: string;

  constructor(
    private readonly app: App,
    private readonly visitor: Visitor,
    link: Link,
    payload: unknown,
  ) {
    const join = joinSchema.parse(payload);
    const url = new URL(join.redirect ?? join.url ?? '');
    const { route, params } = matchRoute(app.routes, 'GET', url);
    if (!('live' in route)) throw new NotFound(`${url.pathname} is not a LiveView.`);
    this.live = {
      ...app.contextOf(visitor),
      url,
      params,
      flash: flashOf(join),
      isConnected: true,
      signal: link.signal,
      update: (change) => {
        if (link.signal.aborted) return;
        change();
        const diff = this.diff();
        if (!isEmpty(diff)) link.push('diff', diff);
      },
      navigate: (to, flash) => (this.redirect = { to, kind: 'push', flash: flash && toToken(flash) }),
    };
    this.log('join', url.pathname, { mounts: join.params._mounts });
    this.view = route.live(this.live);
    this.view.handleParams?.();
  }

  joined(): object {
    return { rendered: this.diff(), liveview_version: LIVEVIEW_VERSION };
  }

  handle(event: string, payload: unknown): object {
    if (this.live.store.isClosed) throw new Error('The sandbox of this view has ended.');
    const answer = this.run(event, payload);
    if (this.redirect) return { live_redirect: this.redirect };
    const diff = this.diff();
    return isEmpty(diff) ? { ...answer } : { ...answer, diff };
  }

  private run(event: string, payload: unknown): object | void {
    const { upload } = this.view;
    switch (event) {
      case 'event':
        return this.runEvent(eventSchema.parse(payload));
      case 'live_patch':
        this.live.url = new URL(z.object({ url: z.string() }).parse(payload).url);
        this.log('patch', this.live.url.pathname, Object.fromEntries(this.live.url.searchParams));
        return this.view.handleParams?.();
      case 'allow_upload':
        return upload?.preflight(z.object({ entries: offersSchema }).parse(payload).entries);
      case 'progress': {
        const { entry_ref, progress } = z.object({ entry_ref: z.string(), progress: z.unknown() }).parse(payload);
        const entry = upload?.entries.find(({ ref }) => ref === entry_ref);
        if (entry && typeof progress === 'number') entry.progress = progress;
        return;
      }
      case 'cids_destroyed':
        return { cids: [] };
    }
  }

  private runEvent({ type, event, value, cid, uploads }: z.infer<typeof eventSchema>): void {
    const values = toValues(value);
    this.log(type, event, typeof value === 'string' ? plainValues(values) : value);
    const { upload } = this.view;
    upload?.offer(uploads?.[upload.ref] ?? []);
    if (this.app.settings.broken.includes(event)) return;
    if (event === 'lv:clear-flash') return void delete this.live.flash[values.get('key') as keyof Flash];
    const handlers = (cid ? this.differ.components[cid - 1] : this.view)?.events ?? {};
    if (!Object.hasOwn(handlers, event)) throw new Error(`There is no handler for the event "${event}".`);
    handlers[event]?.(values);
  }

  private diff(): Diff {
    const diff = this.differ.next(appLayout(this.live, this.view.render()));
    if (this.view.title !== this.sentTitle) diff.t = this.sentTitle = this.view.title;
    return diff;
  }

  private log(type: string, name: string, value: Record<string, unknown>): void {
    this.app.events.push({ type, name, path: this.live.url.pathname, value, sandbox: this.visitor.sandbox });
  }
}

/** A live navigation brings its own flash. That of the first HTTP render is in the session token, and shows once. */
function flashOf(join: z.infer<typeof joinSchema>): Flash {
  if (join.params._mounts > 0) return {};
  return fromToken(flashSchema, join.redirect ? join.flash : join.session) ?? {};
}

function toValues(value: string | Record<string, unknown>): Values {
  if (typeof value === 'string') return new URLSearchParams(value);
  return new URLSearchParams(Object.entries(value).map(([name, item]) => [name, String(item ?? '')]));
}

/** As in Plug, the last value of a name wins, unless the name ends in `[]`. */
export function plainValues(values: Values): Record<string, unknown> {
  return Object.fromEntries(
    [...values].map(([name, value]) => [name, name.endsWith('[]') ? values.getAll(name) : value]),
  );
}
