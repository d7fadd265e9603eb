import { joinSelectors } from '../common/css';
import type { ActionStep, Step } from '../flow/step';
import { isClick, isFieldStep, targetOf } from '../flow/step-kinds';
import type { Target } from '../flow/target';
import { findByFacts, rootAt } from '../locate/browser-facts';
import { locate } from '../locate/find-step';
import { predict } from '../locate/phoenix-test/predict';
import type { TestView } from '../locate/test-view';

export type Found = { element: Element } | { message: string; near?: Element[] };

/** By the step's PhoenixTest locator, in the test's view of the page. Only a target without one goes by the browser's. */
export function findElement(step: ActionStep, target: Target, view: TestView): Found {
  const { awaits } = target;
  const awaited = awaits && predict(view.page, { call: 'assert_has', selector: awaits.selector, text: awaits.text });
  const located = target === targetOf(step) ? locate(step, view) : undefined;
  if (located && located.kind !== 'hit') return located;
  if (awaited && 'message' in awaited) return awaited;
  if (!located) return findInBrowser(target, view);
  const element = view.inBrowser(located.element);
  const message = "The server's HTML has the element, but the browser's page does not. A script may have replaced it.";
  return element ? { element } : { message, near: [located.element] };
}

function findInBrowser(target: Target, { browser }: TestView): Found {
  // A step that the user wrote for a key, a hover or a drag has only the locator's selector.
  const css = target.css ?? joinSelectors(target.locator?.within, target.locator?.selector);
  const sought = target.row?.css ?? css;
  if (!sought) return { message: 'The step has no selector. Give it one, or pick its element on a snapshot.' };
  try {
    const element = findByFacts(browser, { ...target, css });
    if (element) return { element };
    const near = [...(rootAt(browser, target)?.querySelectorAll(sought) ?? [])];
    if (target.row) return { message: `No single ${sought} holds the text "${target.row.text}".`, near };
    return { message: `${near.length === 0 ? 'Nothing matches' : `${near.length} elements match`} ${sought}.`, near };
  } catch {
    return { message: `${sought} is not a selector that a browser can read.` };
  }
}

/** How a step looks for its element, in the terms of the exported test where it has a locator. */
export function describeSought(step: Step): string | undefined {
  const target = targetOf(step);
  if (!target) return undefined;
  const { locator, row, css } = target;
  const quote = (text: string): string => JSON.stringify(text);
  if (!locator || !(isClick(step) || isFieldStep(step)))
    return row ? `${row.inner ?? 'the row'} in ${row.css} with ${quote(row.text)}` : (css ?? locator?.selector);
  const name = locator.via ?? (step.type === 'click' ? 'click_link' : step.type);
  const call = `${name}(${[...(locator.selector ? [locator.selector] : []), locator.text].map(quote).join(', ')})`;
  return locator.within ? `${call} within ${quote(locator.within)}` : call;
}

export function isVisible(element: Element): boolean {
  if (element.checkVisibility({ visibilityProperty: true })) return true;
  const style = element.ownerDocument.defaultView?.getComputedStyle(element);
  return style?.display === 'contents' && element.parentElement !== null && isVisible(element.parentElement);
}
