import type { Flow } from './flow';
import { isAction, isAssertion } from './step-kinds';
import { standsBefore } from './suggestions';
import type { Step } from './step';

/** Whether no assertion follows the last step that reached the server, so that the test passes whatever that step does. */
export function endsUnchecked({ steps }: Flow): boolean {
  const last = steps.findLast((step) => !step.disabled && (isCheck(step) || reachesServer(step)));
  return last !== undefined && !isCheck(last);
}

/** A download's step checks its own answer. */
function isCheck(step: Step): boolean {
  if (isAction(step)) return step.events?.some((event) => event.type === 'request' && event.download) === true;
  return isAssertion(step) && !standsBefore(step);
}

function reachesServer(step: Step): boolean {
  return isAction(step) && step.type !== 'visit' && Boolean(step.events?.length);
}
