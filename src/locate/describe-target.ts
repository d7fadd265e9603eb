import type { RecordSettings } from '../flow/settings';
import type { Place, Problem, Target } from '../flow/target';
import type { Search } from './anchors';
import { browserFacts, framesOf } from './browser-facts';
import { callOf, type Intent, isClickIntent } from './calls';
import { chooseLocators } from './choose-locator';
import { labelsOf } from './phoenix-test/fields';
import { whyDiverted } from './phoenix-test/forms';
import { type Effect, predict, type TestPage } from './phoenix-test/predict';
import { elementText } from './phoenix-test/text';
import { serverSearch, uniqueSelector } from './routes';
import type { Seen, TestView } from './test-view';

export const PLACE_PROBLEMS: Record<Place, Problem> = {
  layout: {
    reason: 'The element is in the root layout, which a test of a LiveView does not see.',
    fix: 'move it into the app layout',
  },
  portal: {
    reason: 'The element is in a portal, whose content a test cannot query.',
    fix: 'render it without a portal',
  },
  script: { reason: "A script made the element, so it is not in the server's HTML.", fix: 'render it on the server' },
  frame: { reason: 'The element is in an iframe, which only a browser loads.' },
  shadow: { reason: 'The element is in a shadow root, which only a browser builds.' },
};

/** An id that is a valid `#id` selector whatever record id it ends in. */
const NAMEABLE_ID = /^[a-z]+(?:[-_][\w-]*)?$|^[g-z][\w-]*$/i;

export interface Described {
  target: Target;
  /** What the locator's call does in the test. */
  effect?: Effect;
  seen: Seen;
}

/** Everything that any export or replay needs to find the element. Call it before the page changes. */
export function describeTarget(element: Element, view: TestView, settings: RecordSettings, intent?: Intent): Described {
  const facts = browserFacts(element, view.ids, settings);
  const seen = seeFromTop(element, view);
  if (seen.place || !seen.element) {
    const place = seen.place ?? 'script';
    return { target: { ...facts, place, problem: PLACE_PROBLEMS[place] }, seen };
  }

  const page = view.pageOf(seen.element);
  const search = searchIn(page, view, settings);
  const serverCss = uniqueSelector(seen.element, search);
  const views = viewSelectors(view.viewsAround(seen.element), view, settings);
  const target: Target = { ...facts, serverCss, views };
  if (!intent) return { target, seen };

  if (view.viewsAround(seen.element).some((container) => !NAMEABLE_ID.test(container.id))) {
    const reason = 'The element is in a nested LiveView whose id `within` cannot take as a selector.';
    return { target: { ...target, problem: { reason, fix: "start the nested LiveView's id with a word" } }, seen };
  }
  const [best, ...others] = chooseLocators(seen.element, intent, page, search);
  if (!best) return { target: { ...target, problem: whyNoLocator(seen.element, intent, page, serverCss) }, seen };
  const alternatives = others.length > 0 ? others.map(({ locator }) => locator) : undefined;
  return { target: { ...target, locator: best.locator, alternatives }, effect: best.effect, seen };
}

/** A test loads the top document only, so nothing in a frame's own view is within its reach. */
export function seeFromTop(element: Element, view: TestView): Seen {
  return framesOf(element.ownerDocument).length > 0 ? { place: 'frame' } : view.see(element);
}

export function searchIn({ root, driver }: TestPage, view: TestView, settings: RecordSettings): Search {
  return serverSearch(root, driver, view.ids, settings);
}

/** Names each nested LiveView inside the one before it. */
export function viewSelectors(containers: Element[], view: TestView, settings: RecordSettings): string[] | undefined {
  const selectors = containers.map(
    (container) => uniqueSelector(container, searchIn(view.pageOf(container), view, settings)) ?? '',
  );
  return selectors.length > 0 ? selectors : undefined;
}

function whyNoLocator(element: Element, intent: Intent, page: TestPage, selector: string | undefined): Problem {
  const [label] = isClickIntent(intent) ? [] : labelsOf(page.root, element);
  if (!isClickIntent(intent) && !label) return { reason: 'The field has no label.', fix: 'add a label' };
  const prediction = predict(page, callOf(intent, { kind: 'typed', selector, text: label ? elementText(label) : '' }));
  const reason = 'message' in prediction ? prediction.message : 'No selector picks this element alone.';
  return { reason, fix: fixFor(element, intent) };
}

function fixFor(element: Element, intent: Intent): string | undefined {
  if (isClickIntent(intent)) {
    if (element.closest('[phx-hook]:not([phx-hook^="Phoenix."])') && !element.hasAttribute('phx-click'))
      return 'use phx-click instead of a hook';
    const form = element.closest('form:not([phx-submit])');
    const diverted = form && element.localName === 'button' ? whyDiverted(form, element) : undefined;
    if (diverted) return diverted.fix;
    if (!element.matches('form button')) return undefined;
    return element.hasAttribute('name') ? 'give every submit button of the form the same name' : idFix(element);
  }
  if (!element.closest('form')) return 'put the field in a form';
  if (!element.hasAttribute('name')) return 'give the field a name';
  if (intent.type === 'uncheck') return 'add a hidden input with the same name before the checkbox';
  if (element.querySelector('option:not([value])')) return 'give each option a value';
  return element.hasAttribute('id') ? undefined : 'give the field an id';
}

function idFix(button: Element): string | undefined {
  const lacking = [button.closest('form'), button].find((element) => !element?.hasAttribute('id'));
  return lacking ? `give the ${lacking.localName} an id` : undefined;
}
