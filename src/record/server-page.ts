import type { Address } from '../flow/sent-event';
import type { Page } from '../flow/step';
import { holds } from '../effects/holds';
import type { Assertion } from '../locate/calls';
import { PageHistory, TestView } from '../locate/test-view';
import { topicOf } from '../wire/frames/live-view';
import type { Views } from '../wire/views/views';
import { type Burst, Traffic } from './traffic';

const MIN_TIMEOUT_MS = 2000;
const MAX_TIMEOUT_MS = 10_000;

/** The page as the server has rendered it, now and around its recent pushes. */
export class ServerPage {
  readonly traffic: Traffic;
  #current: { version: number; html: string | undefined; view: TestView } | undefined;
  #mount = { number: 0, history: new PageHistory() };
  readonly #past = new WeakMap<Views, TestView>();

  constructor(
    private readonly document: Document,
    private readonly documentHtml: () => string | undefined,
  ) {
    this.traffic = new Traffic(document.location.pathname + document.location.search);
  }

  /** A snapshot: later traffic does not change it. */
  view(): TestView {
    const { version, views, path, mounts } = this.traffic;
    const html = this.documentHtml();
    const isFresh = this.#current?.version === version && this.#current.html === html && html !== undefined;
    if (this.#mount.number !== mounts) this.#mount = { number: mounts, history: new PageHistory() };
    if (!this.#current || !isFresh || this.isBlind)
      this.#current = { version, html, view: this.#viewOf(views.clone(), path, this.#mount.history) };
    return this.#current.view;
  }

  /** The page is a connected LiveView whose socket opened before Plume could watch it. */
  get isBlind(): boolean {
    return this.traffic.mounts === 0 && this.document.querySelector('[data-phx-main].phx-connected') !== null;
  }

  /** Whether the element is in a sticky LiveView that has kept its state through a navigation. A test mounts it anew. */
  isCarriedOver(element: Element | undefined): boolean {
    const sticky = element?.closest('[data-phx-sticky]');
    return !!sticky && this.traffic.carriedOver.has(topicOf(sticky.id));
  }

  /** `url` is absolute, or a path on this page's origin. */
  address(url: string, baseUrl: string): Address {
    const { origin, pathname, search } = new URL(url, this.document.location.href);
    const path = (origin === new URL(baseUrl).origin ? '' : origin) + pathname + search;
    return { path, pattern: this.view().ids.pattern(path) };
  }

  here(baseUrl: string): Page {
    return { ...this.address(this.traffic.path, baseUrl), live: this.view().live };
  }

  /** How long a test must be ready to wait for an assertion that only a server push made true. */
  timeoutFor(assertion: Assertion): number | undefined {
    const burst = this.traffic.bursts.findLast((each) => this.#madeTrue(each, assertion));
    if (burst) return timeoutAfter(burst);
    // PhoenixTest takes one patch from each action, and any more only while it waits.
    const isLate = this.traffic.cameLate || ('path' in assertion && this.traffic.moves > 1);
    return isLate && this.view().live ? MIN_TIMEOUT_MS : undefined;
  }

  #madeTrue({ before, pathBefore, after }: Burst, assertion: Assertion): boolean {
    if (holds(assertion, this.#pastView(before, pathBefore))) return false;
    return holds(assertion, after ? this.#pastView(after, this.traffic.path) : this.view());
  }

  #pastView(views: Views, path: string): TestView {
    const view = this.#past.get(views) ?? this.#viewOf(views, path, this.#mount.history.fork());
    this.#past.set(views, view);
    return view;
  }

  #viewOf(views: Views, path: string, history: PageHistory): TestView {
    const viewHtml = (id: string): string | undefined => views.html(topicOf(id), { components: true });
    return new TestView(this.document, { documentHtml: this.documentHtml(), viewHtml, path, history });
  }
}

export function timeoutAfter({ delay }: Burst): number {
  return Math.min(Math.max(Math.ceil(delay / 500) * 1000, MIN_TIMEOUT_MS), MAX_TIMEOUT_MS);
}
