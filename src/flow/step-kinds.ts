import type { ActionStep, AssertionStep, ClickStep, FieldStep, Step } from './step';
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
