import type { SentEvent } from './sent-event';
import type { ActionStep, AssertionStep, ClickStep, FieldStep, HasStep, Page, Step } from './step';
import type { Target } from './target';

// These live apart from the schema so that page scripts can use them without zod.

export function isAssertion(step: Step): step is AssertionStep {
  return step.type.startsWith('assert_') || step.type.startsWith('refute_');
}

export function isAction(step: Step): step is ActionStep {
  return !isAssertion(step) && step.type !== 'open_browser';
}

export function isClick(step: Step): step is ClickStep {
  return step.type.startsWith('click');
}

export function isFieldStep(step: Step): step is FieldStep {
  return ['fill_in', 'select', 'check', 'uncheck', 'choose', 'upload'].includes(step.type);
}

export function targetOf(step: Step): Target | undefined {
  return 'target' in step ? step.target : undefined;
}

export function isHas(step: Step): step is HasStep {
  return step.type === 'assert_has' || step.type === 'refute_has';
}

/** Whether the step led to another LiveView or document, in its own tab or a new one. A patch does not. */
export function leadsAway({ lands }: Pick<ActionStep, 'lands'>): boolean {
  return lands !== undefined && lands.by !== 'patch';
}

/** Names one tab of one user. */
export function tabKey({ session = '', tab = 1 }: Pick<Step, 'session' | 'tab'>): string {
  return `${session} ${tab}`;
}

/** @deprecated Use `tabKey`. */
export const seatKey = tabKey;

/** The page that the step's own tab shows after it. */
export function pageAfter(step: Step): Page | undefined {
  const lands = isAction(step) ? step.lands : undefined;
  return lands && lands.by !== 'tab' ? { path: lands.path, pattern: lands.pattern, live: lands.live } : step.page;
}

/** A live submit or a request, either of which ends the filling of a form. */
export function isSubmitOrRequest({ type }: SentEvent): boolean {
  return type === 'submit' || type === 'request';
}
