import { isStandardCss } from '../../../common/css';
import type { FormEvent, FormState, RequestEvent, SentEvent, SentField } from '../../../flow/sent-event';
import type { ClickStep, FieldStep } from '../../../flow/step';
import { isFieldStep } from '../../../flow/step-kinds';
import type { Target } from '../../../flow/target';
import { asPosted } from '../../builders/in-process/form-values';
import { actionCalls, usableLocator } from './calls';
import type { NewLine, Plan } from './tab';

/** A step's plain calls, and the recorded events that they send. */
export interface Plain {
  lines: NewLine[];
  sends: SentEvent[];
  /** Updates what PhoenixTest remembers. Called when the lines take their place. */
  apply?: () => void;
}

export type Sending = FormEvent | RequestEvent;

/** A `fill_in` that no step stands for. It gives a field the value that the browser sent. */
export interface Fill {
  name: string;
  line: NewLine;
  apply: () => void;
}

export function isSubmit(event: SentEvent): event is Sending {
  return event.type === 'submit' || (event.type === 'request' && event.form !== undefined);
}

export function lineFor({ has, tab }: Plan, given: ClickStep | FieldStep): NewLine | undefined {
  const step = given.type === 'fill_in' && !tab.live ? { ...given, value: asPosted(given.value) } : given;
  const target = tab.live && has.twoParsers && !isFieldStep(step) ? forBothParsers(step.target) : step.target;
  const locator = usableLocator(target, isFieldStep(step), has);
  if (!locator) return undefined;
  const { within, selector, inline } = locator;
  return {
    stages: actionCalls(step, locator, selector, has),
    within,
    inline: within && inline ? actionCalls(step, locator, inline, has) : undefined,
    views: step.target.views,
  };
}

/** Each parser has its own pseudo-class for a text, and neither knows the other's. */
function forBothParsers(target: Target): Target {
  const all = target.locator ? [target.locator, ...(target.alternatives ?? [])] : [];
  const [locator, ...alternatives] = all.filter(({ within = '', selector = '' }) => isStandardCss(within + selector));
  return { ...target, locator, alternatives };
}

export function fillFor(plan: Plan, { key }: FormState, sent: SentField): Fill | undefined {
  const { name, values, locator, readonly } = sent;
  if (readonly && plan.has('readonlyRaises')) return undefined;
  const step: FieldStep = {
    id: plan.step.id,
    type: 'fill_in',
    target: { name, locator },
    field: { name, type: 'text', form: key },
    value: values.at(-1) ?? '',
  };
  const line = lineFor(plan, step);
  return line && { name, line, apply: () => plan.tab.active.fill(plan.tab.values.note(step)) };
}
