import type { RecordSettings } from '../flow/settings';
import type { HasStep, Step } from '../flow/step';
import { isAssertion, isClick, isFieldStep, targetOf } from '../flow/step-kinds';
import { findByFacts, rootAt } from './browser-facts';
import { assertionCall, callOf } from './calls';
import { describeTarget } from './describe-target';
import { childrenOf, collapse, only } from './dom';
import { type Failure, predict } from './phoenix-test/predict';
import { queryAll } from './phoenix-test/query';
import { elementText } from './phoenix-test/text';
import type { TestView } from './test-view';

const MAX_NEAR = 5;

/** The outcome of checking an edited step against its page. */
export type Checked = { kind: 'ok'; step: Step } | { kind: 'wrong'; message: string; near: string[] };

/** Runs a step's locator as PhoenixTest would. Undefined for a step that has none. */
export function locate(step: Step, view: TestView): { kind: 'hit'; element: Element } | Failure | undefined {
  if (!(isClick(step) || isFieldStep(step)) || !step.target.locator) return undefined;
  const call = callOf(step, step.target.locator);
  const prediction = predict(view.page, {
    ...call,
    within: [...viewScopes(step.target.views, view), ...(call.within ?? [])],
  });
  return prediction.kind === 'pass' ? undefined : prediction;
}

/** `within` enters a nested LiveView by its id alone, so a test reads an id that is not stable from its page. */
function viewScopes(views: string[] = [], { page }: TestView): string[] {
  let { root } = page;
  return views.map((selector) => {
    const container = only(queryAll(root, selector));
    root = container ?? root;
    return container ? `#${container.id}` : selector;
  });
}

/** The browser's elements that a step is about, for showing them. */
export function elementsOf(step: Step, view: TestView): Element[] {
  try {
    if (step.type === 'assert_has' || step.type === 'refute_has') return assertedElements(step, view);
    const located = locate(step, view);
    const target = targetOf(step);
    const element =
      located?.kind === 'hit' ? view.inBrowser(located.element) : target && findByFacts(view.browser, target);
    return element ? [element] : [];
  } catch {
    // A selector that the user is still typing finds nothing.
    return [];
  }
}

/** Checks an edited step, and brings the rest of its target in line with the element that it now finds. */
export function checkInView(step: Step, view: TestView, settings: RecordSettings): Checked {
  if (isAssertion(step)) {
    const prediction = predict(view.page, assertionCall(step));
    if ('message' in prediction) return wrong(prediction);
    return {
      kind: 'ok',
      step:
        'path' in step
          ? step
          : {
              ...step,
              domText: undefined,
              shownText: undefined,
              problem: undefined,
              place: undefined,
              unchecked: undefined,
            },
    };
  }
  const located = locate(step, view);
  if (!located || !(isClick(step) || isFieldStep(step))) return { kind: 'ok', step };
  if (located.kind !== 'hit') return wrong(located);
  const element = view.inBrowser(located.element);
  const { locator } = step.target;
  const target = element ? describeTarget(element, view, settings, step).target : { name: locator?.text ?? '' };
  const alternatives = [target.locator, ...(target.alternatives ?? [])]
    .filter((other) => !!other)
    .filter((other) => other.kind !== locator?.kind);
  return {
    kind: 'ok',
    step: { ...step, target: { ...target, locator, alternatives, problem: undefined, awaits: step.target.awaits } },
  };
}

/** A short line for each near match, as text. */
export function describeNear(elements: Element[] = []): string[] {
  return elements
    .slice(0, MAX_NEAR)
    .map((element) => `<${element.localName}> ${elementText(element).slice(0, 60)}`.trim());
}

function wrong({ message, near }: Failure): Checked {
  return { kind: 'wrong', message, near: describeNear(near) };
}

function assertedElements(step: HasStep, view: TestView): Element[] {
  const all = matchesInBrowser(view.browser, step, step.css ?? step.selector);
  const placed = step.at === undefined ? all : all.slice(step.at - 1, step.at);
  const reads = (element: Element): string[] => [elementText(element), collapse(element.textContent ?? '')];
  return placed.filter((element) => reads(element).some((text) => text.includes(step.text ?? '')));
}

/** What PhoenixTest's selector engine finds in the browser's own DOM, in the assertion's frame or shadow root. */
export function matchesInBrowser(top: Document, step: HasStep, selector: string): Element[] {
  return childrenOf(rootAt(top, step)).flatMap((child) => queryAll(child, selector));
}
