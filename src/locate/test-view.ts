import { attributeSelector } from '../common/css';
import type { Place } from '../flow/target';
import { counterpart } from './align';
import { ancestorsOf } from './dom';
import { predict, type TestPage } from './phoenix-test/predict';
import { markSnapshot } from './phoenix-test/snapshots';
import { RecordIds } from './record-ids';

const VIEW = '[data-phx-session], [data-phx-parent-id]';
const MAX_VIEW_DEPTH = 16;

/** What the server has rendered, apart from what the browser has made of it. */
export interface ServerSource {
  /** The page as it was parsed, before deferred scripts ran. */
  documentHtml: string | undefined;
  /** A LiveView's inner HTML, with `data-phx-component` marks, by its container's id. */
  viewHtml: (id: string) => string | undefined;
  /** The path that the server knows, with its query. */
  path: string;
  /** By id, what each `phx-update="ignore"` element held when it first appeared. Building the page adds to it. */
  ignored?: Map<string, string>;
}

/** A browser element as a test sees it. `element` is missing where the server never rendered one. */
export interface Seen {
  element?: Element;
  place?: Place;
}

/**
 * The page as PhoenixTest will see it, in an inert document: a LiveView's own HTML with its nested views, or a
 * controller page's whole response. Without the server's HTML, the browser's DOM stands in. Parsing waits for first use.
 */
export class TestView {
  readonly path: string;
  readonly live: boolean;
  readonly #mainId: string | undefined;
  readonly #title: string;
  #page: TestPage | undefined;
  #layout: Element | undefined;
  #ids: RecordIds | undefined;

  constructor(
    readonly browser: Document,
    private readonly source: ServerSource,
  ) {
    this.path = source.path;
    this.#mainId = browser.querySelector('[data-phx-main]')?.id;
    this.#title = browser.title;
    this.live = this.#mainId !== undefined;
  }

  get page(): TestPage {
    const { path } = this;
    return (this.#page ??=
      this.#mainId === undefined
        ? { driver: 'static', root: this.layout, path }
        : { driver: 'live', root: this.#buildView(this.#mainId), path, title: this.#title });
  }

  /** The whole response to the last page load. */
  get layout(): Element {
    if (this.#layout) return this.#layout;
    const html = this.source.documentHtml ?? this.browser.documentElement.outerHTML;
    const { DOMParser } = this.browser.defaultView as typeof globalThis;
    const parsed = new DOMParser().parseFromString(`<!doctype html>${html}`, 'text/html');
    markSnapshot(parsed);
    return (this.#layout = parsed.documentElement);
  }

  /** The ids that the server rendered around the LiveView. Without the server's HTML they are not known. */
  get layoutIds(): string[] {
    if (this.source.documentHtml === undefined) return [];
    const around = this.layout.querySelectorAll('[id]:not([data-phx-main], [data-phx-main] *)');
    return [...around].map((element) => element.getAttribute('id') ?? '');
  }

  get ids(): RecordIds {
    return (this.#ids ??= new RecordIds(this.page.root, this.path));
  }

  /** Does now what any first use would: parsing, finding the record ids, and the library's check of the DOM ids. */
  prepare(): void {
    predict(this.page, { call: 'assert_path', path: this.ids.pattern(this.path) ?? this.path });
  }

  see(element: Element): Seen {
    if (element.ownerDocument !== this.browser) return { place: 'frame' };
    if (element.getRootNode() !== this.browser && element.isConnected) return { place: 'shadow' };
    const portal = element.closest('[data-phx-teleported-src]');
    if (portal) return this.#seeInPortal(element, portal);
    const main = this.#main();
    const inLayout = this.live && !main?.contains(element);
    const found =
      main && !inLayout
        ? counterpart(element, main, this.page.root)
        : counterpart(element, this.browser.documentElement, this.layout);
    if (!found) return { place: 'script' };
    return inLayout ? { element: found, place: 'layout' } : { element: found };
  }

  /** The browser's element for one of `page`. */
  inBrowser(element: Element): Element | undefined {
    return counterpart(element, this.page.root, this.#main() ?? this.browser.documentElement);
  }

  /** The containers of the nested LiveViews that hold an element of `page`, outermost first. */
  viewsAround(element: Element): Element[] {
    if (!this.live) return [];
    return ancestorsOf(element, this.page.root)
      .filter((ancestor) => ancestor.matches(VIEW))
      .reverse();
  }

  /** The part of `page` that a test sees once it has entered the LiveView that holds the element. */
  pageOf(element: Element): TestPage {
    return { ...this.page, root: this.viewsAround(element).at(-1) ?? this.page.root };
  }

  /** The container of a LiveView that a test can reach. */
  container(id: string): Element | undefined {
    if (!this.live) return undefined;
    const { root } = this.page;
    return id === this.#mainId ? root : (root.querySelector(attributeSelector('id', id)) ?? undefined);
  }

  #main(): Element | undefined {
    return this.live ? (this.browser.querySelector('[data-phx-main]') ?? undefined) : undefined;
  }

  #seeInPortal(element: Element, portal: Element): Seen {
    const id = portal.getAttribute('data-phx-teleported-src') ?? '';
    const template = this.page.root.querySelector<HTMLTemplateElement>(`template${attributeSelector('id', id)}`);
    const content = template?.content.firstElementChild;
    return { element: content ? counterpart(element, portal, content) : undefined, place: 'portal' };
  }

  #buildView(id: string): Element {
    const root = this.browser.implementation.createHTMLDocument('').createElement(this.#main()?.localName ?? 'div');
    root.setAttribute('id', id);
    root.setAttribute('data-phx-main', '');
    const { ignored } = this.source;
    const present = new Set<string>();
    this.#fill(root, 0, present);
    for (const known of ignored?.keys() ?? []) if (!present.has(known)) ignored?.delete(known);
    markSnapshot(root.ownerDocument);
    return root;
  }

  #fill(container: Element, depth: number, ignoredIds: Set<string>): void {
    const id = container.getAttribute('id') ?? '';
    container.setAttribute('data-phx-session', 'session');
    container.innerHTML = this.source.viewHtml(id) ?? this.browser.getElementById(id)?.innerHTML ?? '';
    this.#keepIgnored(container, ignoredIds);
    if (depth === MAX_VIEW_DEPTH) return;
    for (const child of container.querySelectorAll(VIEW))
      if (container.contains(child)) this.#fill(child, depth + 1, ignoredIds);
  }

  /** As in a browser, a test's page keeps the first content of such an element, whatever is rendered for it later. */
  #keepIgnored(container: Element, ignoredIds: Set<string>): void {
    const { ignored = new Map<string, string>() } = this.source;
    for (const element of container.querySelectorAll('[phx-update=ignore][id]')) {
      const id = element.getAttribute('id') ?? '';
      // An input has no content, and keeps its attributes.
      const isField = element.localName === 'input';
      const first = ignored.get(id) ?? (isField ? (element.getAttribute('value') ?? '') : element.innerHTML);
      if (ignored.has(id) && isField) element.setAttribute('value', first);
      else if (ignored.has(id)) element.innerHTML = first;
      ignored.set(id, first);
      ignoredIds.add(id);
    }
  }
}
