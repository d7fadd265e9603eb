import type { SentEvent } from './sent-event';
import type { ActionStep, AssertionStep, ClickStep, FieldStep, HasStep, Page, Step, StepOf } from './step';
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

/** A click of any button of the mouse, single or double. */
export function isAnyClick(step: Step): step is StepOf<'click' | 'double_click'> {
  return step.type.includes('click');
}

export function isFieldStep(step: Step): step is FieldStep {
  return ['fill_in', 'select', 'check', 'uncheck', 'choose', 'upload'].includes(step.type);
}

/** The `field.type` of a step from a Chrome recording, which does not say whether it typed or chose an option. */
export const TEXT_OR_SELECT = 'text-or-select';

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

/** One function for each type of step in `Steps`, so that a new type cannot be overlooked. */
export type ByType<Steps extends Step, Result, Rest extends unknown[] = []> = {
  [Type in Steps['type']]: (step: StepOf<Type>, ...rest: Rest) => Result;
};

export function byType<Steps extends Step, Result, Rest extends unknown[]>(
  table: ByType<Steps, Result, Rest>,
  step: Steps,
  ...rest: Rest
): Result {
  return (table[step.type as Steps['type']] as (step: Step, ...rest: Rest) => Result)(step, ...rest);
}

/** Names one tab of one user. */
export function tabKey({ session = '', tab = 1 }: Pick<Step, 'session' | 'tab'>): string {
  return `${session} ${tab}`;
}

/** The page that the step's own tab shows after it. */
export function pageAfter(step: Step): Page | undefined {
  const lands = isAction(step) ? step.lands : undefined;
  return lands && lands.by !== 'tab' ? { path: lands.path, pattern: lands.pattern, live: lands.live } : step.page;
}

/** A live submit or a request, either of which ends the filling of a form. */
export function isSubmitOrRequest({ type }: SentEvent): boolean {
  return type === 'submit' || type === 'request';
}
