import { ancestorsOf, holderOfIcon, originOf } from '../locate/dom';
import { replaceHover } from '../locate/style-rules';
import { type Context, newDraft, targetFor } from './context';
import { matchesSafely, revealingSelectors } from './hover-rules';

const MAX_VISITS = 40;
const MAX_CHANGES = 50;
/** Menus often wait a moment, to be sure that the pointer has come to stay. */
const OPENING_MS = 800;
const USABLE = 'a[href], button, input, select, textarea, label, summary, [phx-click], [role^=menuitem], [role=option]';
const NAMED = 'a, button, summary, [tabindex], [role], [aria-haspopup]';

/** The pointer's stay on one element, and what scripts changed meanwhile. */
interface Visit {
  element: Element;
  time: number;
  version: number;
  changes: MutationRecord[];
  /** It is a step already. */
  recorded?: boolean;
}

/** Adds a hover step before a click on something that only a hover had revealed, by CSS or by a script. */
export function recordRevealingHovers(context: Context): void {
  const { host, page, steps } = context;
  let visits: Visit[] = [];
  let latest: Visit | undefined;
  let restingAt = '';
  const spotOf = ({ screenX, screenY }: PointerEvent): string => `${screenX} ${screenY}`;
  host.listen('pointermove', (event) => (restingAt = spotOf(event)));

  const observer = new host.window.MutationObserver((records) => {
    if (!latest || Date.now() - latest.time > OPENING_MS || page.traffic.version !== latest.version)
      return observer.disconnect();
    latest.changes.push(...records.slice(0, MAX_CHANGES - latest.changes.length));
  });
  host.signal.addEventListener('abort', () => observer.disconnect());

  // This comes before `mouseover` and both kinds of `enter`, which menus open on.
  const onOver = (event: PointerEvent): void => {
    const element = originOf(event);
    // The browser also sends it when the page changes under a pointer at rest.
    if (!event.isTrusted || event.buttons > 0 || !element || element === latest?.element || spotOf(event) === restingAt)
      return;
    if (element.matches('html, body')) return;
    latest = { element, time: Date.now(), version: page.traffic.version, changes: [] };
    visits = [...visits.slice(1 - MAX_VISITS), latest];
    const watched = { subtree: true, childList: true, attributes: true, attributeOldValue: true };
    observer.observe(host.window.document.documentElement, watched);
  };
  host.window.addEventListener('pointerover', onOver, { capture: true, signal: host.signal });
  host.listen('keydown', () => observer.disconnect());

  host.listen('pointerdown', (event) => {
    observer.disconnect();
    const origin = event.isTrusted ? originOf(event) : undefined;
    if (!origin?.closest(USABLE)) return;
    const selectors = revealingSelectors(origin.getRootNode() as Document);
    for (const panel of [origin, ...ancestorsOf(origin)].reverse()) {
      const visit = openerOf(panel, visits, selectors);
      if (!visit || visit.recorded) continue;
      visit.recorded = true;
      const element = namedPart(visit.element, panel);
      steps.commit(
        newDraft(context, 'motion', element, (draft) => ({
          type: 'hover',
          target: targetFor(context, draft, element),
        })),
      );
    }
  });
}

/** Where the pointer was when it made `panel` appear. */
function openerOf(panel: Element, visits: Visit[], selectors: string[]): Visit | undefined {
  const outside = visits.filter(({ element }) => element.isConnected && !panel.contains(element));
  const showing = (needs: (selector: string) => boolean): boolean =>
    selectors.some((selector) => needs(selector) && matchesSafely(panel, selector));
  const needsHover = (selector: string): boolean =>
    selector.includes(':hover') && !matchesSafely(panel, replaceHover(selector, ':not(*)'));
  if (showing(needsHover)) return outside.at(-1);

  const opens = ({ type, target, addedNodes, attributeName: name, oldValue }: MutationRecord): boolean => {
    if (type === 'childList') return [...addedNodes].includes(panel);
    const [before, now] = [oldValue ?? '', (target as Element).getAttribute(name ?? '') ?? ''];
    if (target === panel && name === 'hidden') return oldValue !== null && !panel.hasAttribute('hidden');
    if (target === panel && name === 'style') return shownBy(now) !== shownBy(before);
    if (!target.contains(panel) || name === 'style') return false;
    if (name !== 'class') return before !== now && showing((selector) => selector.includes(`[${name}`));
    const [old, current] = [before.split(/\s+/), now.split(/\s+/)];
    if (target === panel && old.some((each) => /hidden|hide|invisible|none/.test(each) && !current.includes(each)))
      return true;
    return current.some((each) => each && !old.includes(each) && showing((selector) => selector.includes(`.${each}`)));
  };
  return outside.findLast(({ changes }) => changes.some(opens));
}

function shownBy(style: string): string {
  return String(style.match(/(?:display|visibility)\s*:\s*[\w-]+/g)).replaceAll(' ', '');
}

/** An icon belongs to its button, unless that holds the menu too. */
function namedPart(element: Element, panel: Element): Element {
  const named = element.closest(NAMED);
  return named && !named.contains(panel) ? named : holderOfIcon(element);
}
