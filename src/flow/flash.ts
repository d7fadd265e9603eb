import type { Step } from './step';
import { isAction, targetOf } from './step-kinds';

const CLEAR_FLASH = 'lv:clear-flash';

/** Whether all that the step did was to close a flash message. */
export function closesFlash(step: Step): boolean {
  if (!isAction(step) || !step.events || step.lands) return false;
  if (step.events.length === 0) return targetOf(step)?.flash === true;
  return step.events.every((event) => event.type === 'click' && event.name === CLEAR_FLASH);
}
