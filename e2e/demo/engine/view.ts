import type { Settings } from '../options';
import type { Store } from '../store';
import type { Session } from './session';
import type { Template } from './template';
import type { Upload } from './upload';

export type Flash = { info?: string; error?: string };

/** What every page gets, live or not. */
export interface Context {
  store: Store;
  settings: Settings;
  session: Session;
  flash: Flash;
  url: URL;
  /** The path's `:name` segments. */
  params: Record<string, string | undefined>;
}

export interface Live extends Context {
  /** False in the first, plain HTTP render. */
  isConnected: boolean;
  /** Aborted when the view ends. */
  signal: AbortSignal;
  /** Makes a change outside an event, and pushes its diff. */
  update(change: () => void): void;
  /** Ends the view with a live navigation that takes `flash` along. */
  navigate(to: string, flash?: Flash): void;
}

/** The values of an event or a form, by their full names (`product[name]`). */
export type Values = URLSearchParams;
export type Handlers = Record<string, (values: Values) => void>;

export interface View {
  title: string;
  render(): Template;
  events?: Handlers;
  /** Runs after mounting and after each patch, when `live.url` is new. */
  handleParams?(): void;
  upload?: Upload;
}

/** A view's state lives in the closure of its mount function. */
export type Mount = (live: Live) => View;

export interface Component {
  render(myself: number): Template;
  events: Handlers;
}

export type Outcome = { title: string; body: Template; status?: number } | { redirect: string; flash?: Flash };
export type Action = (context: Context, values: Values) => Outcome;

/** `name` is what the `broken` option calls a controller's action. */
export type Route = { path: string; live: Mount } | { path: string; method: string; action: Action; name?: string };

export class NotFound extends Error {}

export function matchRoute(routes: Route[], method: string, url: URL): { route: Route; params: Context['params'] } {
  for (const route of routes) {
    if (method !== ('live' in route ? 'GET' : route.method)) continue;
    const match = new RegExp(`^${route.path.replace(/:(\w+)/g, '(?<$1>[^/]+)')}$`).exec(url.pathname);
    if (match) return { route, params: { ...match.groups } };
  }
  throw new NotFound(`There is no route for ${method} ${url.pathname}.`);
}
