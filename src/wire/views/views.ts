import { isObject } from '../../common/json';
import { type Direction, type Message, responseOf } from '../frames/frame';
import { WireError } from '../limits';
import { diffOf, isViewTopic } from '../frames/live-view';
import { mergeDiff } from './merge';
import { type RenderOptions, renderTree } from './render';
import { toRendered } from './snapshot';
import type { Template, Tree } from './tree';

/** Views that have ended keep their last HTML, up to this many. */
const MAX_ENDED = 20;

interface View {
  joinRef: string | null;
  root: Template;
  components: Map<number, Template>;
  /** A clone reads `components` too, so the next change copies it first. */
  sharesComponents: boolean;
  plain?: string;
  marked?: string;
}

/** Follows the LiveViews on a socket and rebuilds their HTML. A merge is cheap; HTML is made when asked for. */
export class Views {
  #views = new Map<string, View>();
  #ended = new Set<string>();
  #joins = new Map<string, Message>();

  /** Never throws on bad traffic: a diff that does not fit changes nothing, and the reason is returned. */
  apply(message: Message, direction: Direction): string | undefined {
    if (!isViewTopic(message.topic)) return undefined;
    try {
      if (direction === 'sent') this.#sent(message);
      else this.#received(message);
      return undefined;
    } catch (error) {
      if (error instanceof WireError) return error.message;
      throw error;
    }
  }

  /** The view's inner HTML, with nested views' containers empty. Undefined before its join, or past a limit. */
  html(topic: string, options: RenderOptions = {}): string | undefined {
    const view = this.#views.get(topic);
    if (!view) return undefined;
    try {
      return (view[options.components ? 'marked' : 'plain'] ??= renderTree(view, options));
    } catch (error) {
      if (error instanceof WireError) return undefined;
      throw error;
    }
  }

  /** The views that have joined and not left. */
  topics(): string[] {
    return [...this.#views.keys()].filter((topic) => !this.#ended.has(topic));
  }

  /** Valid until the next `apply`; its `root` stays valid. */
  tree(topic: string): Tree | undefined {
    return this.#views.get(topic);
  }

  clone(): Views {
    const copy = new Views();
    for (const [topic, view] of this.#views) {
      view.sharesComponents = true;
      copy.#views.set(topic, { ...view, plain: undefined, marked: undefined });
    }
    copy.#ended = new Set(this.#ended);
    copy.#joins = new Map(this.#joins);
    return copy;
  }

  /** For each view, its join and a made-up reply that brings a new `Views` to the same state. */
  rejoins(): { join: Message | undefined; reply: Message }[] {
    return [...this.#views].flatMap(([topic, view]) => {
      if (this.#ended.has(topic) || this.html(topic) === undefined) return [];
      const { joinRef } = view;
      const join = this.#joins.get(topic);
      const payload = { status: 'ok', response: { rendered: toRendered(view) } };
      return { join, reply: { joinRef, ref: joinRef ?? join?.ref ?? null, topic, event: 'phx_reply', payload } };
    });
  }

  #sent(message: Message): void {
    if (message.event === 'phx_join') this.#joins.set(message.topic, message);
    if (message.event === 'phx_leave' && this.#viewOf(message)) this.#end(message.topic);
  }

  #received(message: Message): void {
    const { topic, joinRef } = message;
    const response = responseOf(message);
    if (isObject(response.rendered)) {
      const { root, components } = mergeDiff(undefined, new Map(), response.rendered);
      this.#views.set(topic, { joinRef, root, components: new Map(components), sharesComponents: false });
      this.#ended.delete(topic);
      return;
    }

    const diff = diffOf(message);
    if (diff && !this.#views.has(topic)) throw new WireError("The view's join is not in the capture.");
    const view = this.#viewOf(message);
    if (!view) return;
    if (message.event === 'phx_close') this.#end(topic);
    if (diff) {
      const { root, components } = mergeDiff(view.root, view.components, diff);
      view.root = root;
      view.plain = view.marked = undefined;
      for (const [cid, node] of components) ownComponents(view).set(cid, node);
    }
    // Only the reply to `cids_destroyed` has this key.
    if (Array.isArray(response.cids)) for (const cid of response.cids) ownComponents(view).delete(cid);
  }

  /** Live navigation keeps the topic, so a late message for the previous view is told by its join_ref. */
  #viewOf({ topic, joinRef }: Message): View | undefined {
    const view = this.#views.get(topic);
    return view && (joinRef === null || view.joinRef === null || joinRef === view.joinRef) ? view : undefined;
  }

  #end(topic: string): void {
    this.#ended.add(topic);
    const [oldest] = this.#ended;
    if (this.#ended.size <= MAX_ENDED || oldest === undefined) return;
    this.#ended.delete(oldest);
    this.#views.delete(oldest);
    this.#joins.delete(oldest);
  }
}

function ownComponents(view: View): Map<number, Template> {
  if (view.sharesComponents) view.components = new Map(view.components);
  view.sharesComponents = false;
  return view.components;
}
