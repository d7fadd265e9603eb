import { objectOf } from '../common/json';
import type { BindingEvent } from '../flow/sent-event';
import type { RecordSettings } from '../flow/settings';
import { framesOf } from '../locate/browser-facts';
import { searchIn, seeFromTop, viewSelectors } from '../locate/describe-target';
import { serverCommands } from '../locate/phoenix-test/bindings';
import { queryAll } from '../locate/phoenix-test/query';
import { uniqueSelector } from '../locate/routes';
import type { TestView } from '../locate/test-view';
import type { Message } from '../wire/frames/frame';
import { containerIdOf } from '../wire/frames/live-view';
import type { Context } from './context';
import { Reader } from './reads';

export function receiverOf({ host, page }: Context, { topic, payload }: Message): Receiver {
  const { cid } = objectOf(payload);
  return new Receiver(page.view(), host.settings, topic, typeof cid === 'number' ? cid : undefined);
}

/** A reader of record ids that starts its search at these elements of the browser's. */
export function readerFor({ host, page }: Context, elements: (Element | null | undefined)[]): Reader {
  const view = page.view();
  const near = elements.flatMap((element) => (element?.isConnected && seeFromTop(element, view).element) || []);
  return new Reader(view, host.settings, near, Object.values(host.memory().typed));
}

/** The LiveView, and the component in it, that an event went to. */
export class Receiver {
  readonly #container: Element | undefined;

  constructor(
    private readonly view: TestView,
    private readonly settings: RecordSettings,
    topic: string,
    private readonly cid: number | undefined,
  ) {
    this.#container = framesOf(view.browser).length > 0 ? undefined : view.container(containerIdOf(topic));
  }

  facts(reader: Reader): Pick<BindingEvent, 'views' | 'component' | 'cid' | 'unreachable'> {
    const container = this.#container;
    if (!container) return { unreachable: true };
    const nested = container === this.view.page.root ? [] : [...this.view.viewsAround(container), container];
    const views = viewSelectors(nested, this.view, this.settings);
    if (this.cid === undefined) return { views };

    const marked = `[data-phx-component="${this.cid}"]`;
    const root = [...container.querySelectorAll(marked)].find((element) => this.#holds(element));
    const component = root && this.selectorFor(root);
    if (component) return { views, component };
    const teleported = [...container.querySelectorAll('template')]
      .map(({ content }) => content.querySelector(marked))
      .find(Boolean);
    const read = teleported && reader.at(teleported, 'data-phx-component');
    return read ? { views, cid: { key: '', value: String(this.cid), ...read } } : { unreachable: true };
  }

  /** The server's element for one of the browser's, if it is in this LiveView's own HTML. */
  inHtml(element: Element | null | undefined): Element | undefined {
    const seen = element ? seeFromTop(element, this.view) : {};
    return seen.element && !seen.place && this.#holds(seen.element) ? seen.element : undefined;
  }

  selectorFor(element: Element): string | undefined {
    return uniqueSelector(element, searchIn(this.view.pageOf(element), this.view, this.settings));
  }

  /** The options of the push by which an element's binding sends this event here, as LiveViewTest would run it. */
  pushOf(element: Element, binding: string, name: string): Record<string, unknown> | undefined {
    if (element.hasAttribute('disabled')) return undefined;
    const push = serverCommands(element, binding).find(
      ([command, { event }]) => command === 'push' && event === name,
    )?.[1];
    return push && this.isTargetOf(element, push.target) ? { ...push, value: objectOf(push.value) } : undefined;
  }

  /** LiveViewTest takes a selector to mean a component only if it matches the component's very root. */
  isTargetOf(element: Element, pushTarget?: unknown): boolean {
    const target = pushTarget ?? element.getAttribute('phx-target');
    if (target === null || !this.#container) return this.cid === undefined;
    if (/^\d+$/.test(String(target))) return Number(target) === this.cid;
    try {
      const cids = queryAll(this.#container, String(target)).map((match) => match.getAttribute('data-phx-component'));
      return cids.length <= 1 && (cids[0] ?? undefined) === this.cid?.toString();
    } catch {
      return false;
    }
  }

  #holds(element: Element): boolean {
    return this.view.pageOf(element).root === this.#container;
  }
}
