import type { Flow } from './flow';
import { isAction, isAssertion } from './step-kinds';

/** Whether no assertion follows the last step that reached the server, so that the test passes whatever that step does. */
export function endsUnchecked({ steps }: Flow): boolean {
  const last = steps.findLast(
    (step) => !step.disabled && (isAssertion(step) || (isAction(step) && step.type !== 'visit' && step.events?.length)),
  );
  return last !== undefined && !isAssertion(last);
}
