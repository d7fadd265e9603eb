import type { ActionStep } from '../flow/step';
import { isAnyClick, isFieldStep } from '../flow/step-kinds';
import { optionsFor } from './actions/fields';
import type { Pointer } from './actions/pointer';
import { isVisible } from './find-element';
import type { Obstacle } from './waiter';

/** LiveView's default for an empty `phx-debounce` or `phx-throttle`. */
const DEFAULT_DELAY_MS = 300;
/** A styled control often hides the real one for good, so a field gets only the time that a modal takes to open. */
const HIDDEN_FIELD_MS = 500;
const OFTEN_HIDDEN = '[type=checkbox], [type=radio], [type=file]';
const MARGIN_MS = 20;

const lastUsed = new WeakMap<Element, number>();

export function noteUse(element: Element): void {
  lastUsed.set(element, performance.now());
}

export function delayOf(element: Element | undefined, binding: 'phx-debounce' | 'phx-throttle'): number {
  const value = element?.closest(`[${binding}]`)?.getAttribute(binding);
  return value === '' ? DEFAULT_DELAY_MS : Number(value) || 0;
}

/** Why a person could not use the element yet. */
export function whyNotUsable(step: ActionStep, element: Element, pointer: Pointer, ms: number): Obstacle | undefined {
  const near = [element];
  if (element.matches(':disabled')) return { message: 'The element is disabled.', ms, near };
  const option = step.type === 'select' ? optionsFor(step, element) : undefined;
  if (typeof option === 'string')
    return { message: `The field has no option "${option}".`, ms, near: [...element.querySelectorAll('option')] };

  // LiveView drops a second event inside the throttle's time, which the person did not outrun.
  const throttle = delayOf(element, 'phx-throttle');
  if (throttle && performance.now() - (lastUsed.get(element) ?? -Infinity) < throttle + MARGIN_MS)
    return { message: 'The element is throttled.', ms: throttle + MARGIN_MS, soft: true };

  return whyHidden(step, element, pointer, ms);
}

function whyHidden(step: ActionStep, element: Element, pointer: Pointer, ms: number): Obstacle | undefined {
  const needsPointer = isAnyClick(step) || step.type === 'hover' || step.type === 'drag';
  const needsSight = needsPointer || (isFieldStep(step) && !element.matches(OFTEN_HIDDEN));
  if (!needsSight || isVisible(element)) return undefined;
  // On its way to the element, the pointer is over what holds it.
  pointer.showAsHovered(element);
  if (isVisible(element)) return undefined;
  const message = 'The element is on the page but hidden, so a person could not use it.';
  return needsPointer ? { message, ms, near: [element] } : { message, ms: HIDDEN_FIELD_MS, soft: true };
}
