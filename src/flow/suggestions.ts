import type { Edit } from './edit';
import type { Step } from './step';
import { isAction, isAssertion, isHas } from './step-kinds';

// A suggested assertion shows the effect of the action before it, and would fail without that action.
// In each function `steps` starts with the step to change.

export function removeWithSuggestions(steps: Step[]): Edit[] {
  return [...steps.slice(0, 1), ...suggestionsOf(steps)].map(({ id }) => ({ op: 'remove', id }));
}

/** A suggestion that was off already is removed, so that enabling the step again does not turn it on. */
export function toggleWithSuggestions(steps: Step[]): Edit[] {
  const isOff = steps[0]?.disabled;
  return [...steps.slice(0, 1), ...suggestionsOf(steps)].map(({ id, disabled }): Edit => {
    if (isOff) return { op: 'update', id, set: {}, unset: ['disabled'] };
    return disabled ? { op: 'remove', id } : { op: 'update', id, set: { disabled: true } };
  });
}

export function isSuggested(step: Step): boolean {
  return isAssertion(step) && step.suggested === true;
}

function suggestionsOf([step, ...later]: Step[]): Step[] {
  if (!step || !isAction(step)) return [];
  const end = later.findIndex(isAction);
  return later.slice(0, end < 0 ? undefined : end).filter(isSuggested);
}

/** Whether the step is a suggestion that only holds once the server has answered the action before it. */
export function showsEffect(step: Step): boolean {
  return isSuggested(step) && !(isHas(step) && step.guard);
}

/** Whether the step shows what the next action takes away, and so belongs to that action. */
export function standsBefore(step: Step): boolean {
  return isHas(step) && step.guard === 'before';
}
