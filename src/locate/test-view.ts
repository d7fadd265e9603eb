import { attributeSelector } from '../common/css';
import type { Place } from '../flow/target';
import { counterpart } from './align';
import { ancestorsOf } from './dom';
import { predict, type TestPage } from './phoenix-test/predict';
import { markSnapshot } from './phoenix-test/snapshots';
import { RecordIds } from './record-ids';
import { fill, type Filling, type Parsed } from './reparse/reparse';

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
  /** What the earlier pages of this LiveView have left. Building the page adds to it. */
  history?: PageHistory;
}

/** What one state of a LiveView's page passes on to the next. */
export class PageHistory {
  /** By id, what each `phx-update="ignore"` element held when it first appeared. */
  ignored = new Map<string, string>();
  /** The latest page: its LiveViews by their containers' ids, and its record ids once they have been read. */
  latest: { views: Map<string, Parsed>; ids?: RecordIds } = { views: new Map() };

  /** For a page that is built out of turn, and must change nothing here. */
  fork(): PageHistory {
    return Object.assign(new PageHistory(), { ignored: new Map(this.ignored) });
  }
}

/** The building of one page. */
interface Build {
  earlier: PageHistory['latest'];
  latest: PageHistory['latest'];
  changes: Filling['changed'][];
  /** The first content of ignored elements: of the page before, and of this one. */
  wasIgnored: Map<string, string>;
  ignored: Map<string, string>;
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
  #build: Build | undefined;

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
    if (this.#ids) return this.#ids;
    const { root } = this.page;
    const build = this.#build;
    this.#ids = new RecordIds(root, this.path, build && changesOf(build));
    if (build) build.latest.ids = this.#ids;
    this.#build = undefined;
    return this.#ids;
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
    const history = this.source.history ?? new PageHistory();
    const root = this.browser.implementation.createHTMLDocument('').createElement(this.#main()?.localName ?? 'div');
    root.setAttribute('id', id);
    root.setAttribute('data-phx-main', '');
    const { latest: earlier, ignored: wasIgnored } = history;
    const build: Build = { earlier, wasIgnored, latest: { views: new Map() }, ignored: new Map(), changes: [] };
    this.#fill(root, 0, build);
    Object.assign(history, { latest: build.latest, ignored: build.ignored });
    this.#build = build;
    markSnapshot(root.ownerDocument);
    return root;
  }

  #fill(container: Element, depth: number, build: Build): void {
    const id = container.getAttribute('id') ?? '';
    container.setAttribute('data-phx-session', 'session');
    const html = this.source.viewHtml(id) ?? this.browser.getElementById(id)?.innerHTML ?? '';
    const { parsed, changed } = fill(container, html, build.earlier.views.get(id));
    if (parsed) build.latest.views.set(id, parsed);
    build.changes.push(changed);
    keepIgnored(container, build);
    if (depth === MAX_VIEW_DEPTH) return;
    for (const child of container.querySelectorAll(VIEW))
      if (container.contains(child)) this.#fill(child, depth + 1, build);
  }
}

/** As in a browser, a test's page keeps the first content of such an element, whatever is rendered for it later. */
function keepIgnored(container: Element, { wasIgnored, ignored }: Build): void {
  for (const element of container.querySelectorAll('[phx-update=ignore][id]')) {
    const id = element.getAttribute('id') ?? '';
    const first = wasIgnored.get(id);
    // An input has no content, and keeps its attributes.
    const isInput = element.localName === 'input';
    if (first !== undefined && isInput) element.setAttribute('value', first);
    else if (first !== undefined) element.innerHTML = first;
    ignored.set(id, first ?? (isInput ? (element.getAttribute('value') ?? '') : element.innerHTML));
  }
}

/** The ids of the page before, and the elements that are new since. Undefined where every element must be read. */
function changesOf({ earlier: { ids }, changes }: Build): { ids: RecordIds; elements: Element[] } | undefined {
  const known = changes.filter((changed) => changed !== 'all');
  if (!ids || known.length < changes.length) return undefined;
  const whole = (element: Element): Element[] => [element, ...element.querySelectorAll('*')];
  return { ids, elements: known.flatMap(({ deep, shallow }) => [...shallow, ...deep.flatMap(whole)]) };
}
