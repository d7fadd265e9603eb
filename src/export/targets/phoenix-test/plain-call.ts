// A plain call is one of PhoenixTest's own, such as `fill_in`. A step gets one only if it sends what the browser sent.

import type { SentEvent } from '../../../flow/sent-event';
import type { ActionStep, ClickStep } from '../../../flow/step';
import { isClick, isFieldStep } from '../../../flow/step-kinds';
import type { Problem } from '../../../flow/target';
import type { Entry } from '../../builders/in-process/form-values';
import { tooOld } from './calls';
import { fieldCall, scriptedChange } from './field-call';
import { inRootLayout } from './helpers';
import { isSubmit, lineFor, type Plain } from './plain';
import { whyFormDiffers } from './reasons';
import { submitCall } from './submit-call';
import type { Plan } from './tab';

/** A problem says why the plain calls would send something else; undefined, that the step has none. */
export function plainCall(
  plan: Plan,
  step: ActionStep,
  events: SentEvent[],
  entry: Entry | undefined,
): Plain | Problem | undefined {
  if (isFieldStep(step)) return fieldCall(plan, step, events, entry);
  if (step.type === 'submit') return submitCall(plan, step, events, step.button);
  if (!isClick(step)) return scriptedChange(plan, events);
  if (step.target.inLayout && !step.target.locator) return layoutCall(plan, step, events);

  const sends = sentByClick(step, events);
  if (submitsForm(step, events, sends)) return submitCall(plan, step, events, step.target);
  if (sends.length === 0 && step.events && !isEdited(step)) return scriptedChange(plan, events);
  const line = lineFor(plan, step);
  return whyClickDiffers(plan, sends) ?? (line && { lines: [line], sends });
}

function isEdited({ target }: ClickStep): boolean {
  return target.locator?.kind === 'typed';
}

/** A locator that the user wrote is trusted to send the step's first event. */
function sentByClick(step: ClickStep, events: SentEvent[]): SentEvent[] {
  const marked = events.filter((event) => 'own' in event && event.own);
  return marked.length === 0 && isEdited(step) ? events.slice(0, 1) : marked;
}

/** A button's phx-click wins over its form. Without a locator, `submit/1` may still do. */
function submitsForm({ target }: ClickStep, events: SentEvent[], sends: SentEvent[]): boolean {
  return (target.locator ? sends : events).some(isSubmit) && sends.every(({ type }) => type !== 'click');
}

function whyClickDiffers(plan: Plan, sends: SentEvent[]): Problem | undefined {
  for (const event of sends) {
    if (event.type === 'change' && event.form) return whyFormDiffers(plan, event.form);
    const hasMethod = event.type === 'request' && event.method !== 'get';
    if (hasMethod && plan.tab.live && !plan.has('liveMethod')) return tooOld('liveMethod');
  }
  return undefined;
}

/** A link of the root layout that loads a page, such as the one that logs out. */
function layoutCall(plan: Plan, step: ClickStep, events: SentEvent[]): Plain | undefined {
  const [event] = events;
  const loads = event?.type === 'navigate' || (event?.type === 'request' && !event.form);
  const line = loads && lineFor(plan, { ...step, target: { ...step.target, locator: step.target.inLayout } });
  if (!line || !plan.tab.live) return undefined;
  return { lines: [{ stages: [inRootLayout()] }, line], sends: [event] };
}
