import { ancestorsOf, ELEMENT_NODE, originOf } from '../../locate/dom';
import type { Context } from '../context';
import type { Draft } from '../step-log';
import { EVERY_CHANGE, isVisibleChange } from './page-change';

const OPENING_MS = 800;
const MAX_CHANGED = 100;
/** A panel that CSS alone shows stands right beside its opener, or beside something around that. */
const NEIGHBOURS = 3;
const SHOWING = /^(?:class|style|hidden|open|aria-hidden|data-.*)$/;
const LIST_KEYS = /^(?:ArrowDown|ArrowUp|Escape)$/;

/** A click that is no step so far, and what it may have brought into view. */
interface Opener {
  draft: Draft;
  /** The latest step when it began. */
  after: Draft | undefined;
  panels: Set<Element>;
}

/**
 * A click that only gave the focus to a field or a menu button becomes a step when the next gesture uses something
 * that it showed, such as a date picker. `draftFor` gives the step that a press of the button would be.
 */
export function recordOpeners(context: Context, draftFor: (event: PointerEvent) => Draft | undefined): void {
  const { host, steps, page } = context;
  let opener: Opener | undefined;
  let version = 0;

  const observer = new host.window.MutationObserver((records) => {
    const isOver = !opener || Date.now() - opener.draft.time > OPENING_MS || opener.panels.size > MAX_CHANGED;
    if (isOver || page.traffic.version !== version) return observer.disconnect();
    for (const element of records.filter(isVisibleChange).flatMap(shownBy)) opener?.panels.add(element);
  });
  host.signal.addEventListener('abort', () => observer.disconnect());

  const conclude = (isUsed: (panel: Element) => boolean): void => {
    if (!opener) return;
    const { draft, after, panels } = opener;
    opener = undefined;
    observer.disconnect();
    const wasOpened = (panel: Element): boolean => !panel.contains(draft.element ?? null) && panel.checkVisibility();
    if (steps.last === after && [...panels].some((panel) => isUsed(panel) && wasOpened(panel))) steps.commit(draft);
  };

  host.listen('pointerdown', (event) => {
    if (!event.isTrusted) return;
    conclude((panel) => event.composedPath().includes(panel));
    const draft = draftFor(event);
    if (!draft?.element) return;
    opener = { draft, after: steps.last, panels: new Set(hiddenNear(draft.element)) };
    version = page.traffic.version;
    observer.observe(host.window.document.documentElement, EVERY_CHANGE);
  });
  host.listen('keydown', (event) => {
    if (!event.isTrusted) return;
    const isOnOpener = opener?.draft.element === originOf(event);
    conclude((panel) => (isOnOpener ? LIST_KEYS.test(event.key) : event.composedPath().includes(panel)));
  });
}

function shownBy({ type, target, attributeName, addedNodes }: MutationRecord): Element[] {
  const nodes = type === 'attributes' && SHOWING.test(attributeName ?? '') ? [target] : [...addedNodes];
  return nodes.filter((node): node is Element => node.nodeType === ELEMENT_NODE);
}

function hiddenNear(element: Element): Element[] {
  const near: Element[] = [];
  for (const start of [element, ...ancestorsOf(element)]) {
    for (const way of ['nextElementSibling', 'previousElementSibling'] as const) {
      for (let at = start[way], count = 0; at && count < NEIGHBOURS; at = at[way], count++) near.push(at);
    }
  }
  return near.filter((other) => !other.checkVisibility({ visibilityProperty: true }));
}
