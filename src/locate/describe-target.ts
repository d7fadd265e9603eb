import type { RecordSettings } from '../flow/settings';
import type { Locator, Place, Problem, Target } from '../flow/target';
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

const UNNAMED_VIEW: Problem = {
  reason: 'The element is in a nested LiveView whose id `within` cannot take as a selector.',
  fix: "start the nested LiveView's id with a word",
};
const CLOSES_FLASH = '[phx-click*="lv:clear-flash"]';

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
  const flash = element.closest(CLOSES_FLASH) && !element.closest('a[href]') ? true : undefined;
  const facts = { ...browserFacts(element, view.ids, settings), flash };
  const seen = seeFromTop(element, view);
  if (seen.place || !seen.element) {
    const place = seen.place ?? 'script';
    const inLayout = intent && layoutLocator(seen, intent, view, settings);
    return { target: { ...facts, place, problem: PLACE_PROBLEMS[place], inLayout }, seen };
  }

  const page = view.pageOf(seen.element);
  const search = searchIn(page, view, settings);
  const serverCss = uniqueSelector(seen.element, search);
  const containers = view.viewsAround(seen.element);
  const target: Target = { ...facts, serverCss, views: viewSelectors(containers, view, settings) };
  if (!intent) return { target, seen };
  if (containers.some(({ id }) => !NAMEABLE_ID.test(id))) return { target: { ...target, problem: UNNAMED_VIEW }, seen };

  const [best, ...others] = chooseLocators(seen.element, intent, page, search);
  const alternatives = others.length > 0 ? others.map(({ locator }) => locator) : undefined;
  if (best) return { target: { ...target, locator: best.locator, alternatives }, effect: best.effect, seen };
  const problem = whyNoLocator(seen.element, intent, page, serverCss);
  const { later, effect } = laterLocator(seen.element, intent, page, search);
  return { target: { ...target, problem, later }, effect, seen };
}

/** A link of the root layout can be clicked in the response that the LiveView came with. */
function layoutLocator(seen: Seen, intent: Intent, view: TestView, settings: RecordSettings): Locator | undefined {
  if (seen.place !== 'layout' || !seen.element?.matches('a[href], [data-method]')) return undefined;
  const page: TestPage = { driver: 'static', root: view.layout, path: view.path };
  return chooseLocators(seen.element, intent, page, searchIn(page, view, settings))[0]?.locator;
}

/** The two things that later versions can do are tried only on the elements that they help. */
function laterLocator(
  element: Element,
  intent: Intent,
  page: TestPage,
  search: Search,
): Pick<Target, 'later'> & { effect?: Effect } {
  const [helped, since] = isClickIntent(intent) ? ['form button', '0.13.0'] : ['[aria-label]', '0.12.0'];
  const [best] = element.matches(helped) ? chooseLocators(element, intent, { ...page, later: true }, search) : [];
  return best ? { later: { since, locator: best.locator }, effect: best.effect } : {};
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
