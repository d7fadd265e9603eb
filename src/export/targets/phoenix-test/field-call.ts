import type { FormEvent, FormState, SentEvent } from '../../../flow/sent-event';
import type { ActionStep, FieldStep } from '../../../flow/step';
import { isFieldStep, leadsAway } from '../../../flow/step-kinds';
import type { Problem } from '../../../flow/target';
import type { Entry } from '../../builders/in-process/form-values';
import { isOutOfOrder, OUT_OF_ORDER } from './box-order';
import { tooOld } from './calls';
import { fillFor, lineFor, type Plain } from './plain';
import { whyFormDiffers, whyUnwrapped } from './reasons';
import type { Plan } from './tab';

/** A field step, with the change event that it sent for its own field. */
interface Filling {
  plan: Plan;
  step: FieldStep;
  change: FormEvent | undefined;
  entry: Entry | undefined;
}

/** Each gives a reason why the plain call would not do what the browser did. The first that has one decides. */
const RULES: ((filling: Filling) => Problem | undefined)[] = [
  uploadWouldRaise,
  changeWasOvertaken,
  ({ step }) => (isOutOfOrder(step) ? OUT_OF_ORDER : undefined),
  versionLacksCall,
  scriptSentChange,
  listWouldDiffer,
  formWouldDiffer,
  valueWouldLinger,
];

export function fieldCall(
  plan: Plan,
  step: FieldStep,
  events: SentEvent[],
  entry: Entry | undefined,
): Plain | Problem | undefined {
  const line = lineFor(plan, step);
  if (!line) return undefined;
  const clicks = events.filter((event) => event.type === 'click' && event.own);
  if (clicks.length > 0) return { lines: [line], sends: clicks };
  // The call would send the box's phx-click too, with other params than the browser's.
  const isBox = step.type !== 'fill_in';
  if (isBox && events.some((event) => event.type === 'click' && event.source === step.target.serverCss))
    return undefined;

  const change = events.find(
    (event): event is FormEvent => event.type === 'change' && event.changed === step.field?.name,
  );
  const filling = { plan, step, change, entry };
  for (const rule of RULES) {
    const problem = rule(filling);
    if (problem) return problem;
  }
  const apply = (): void => (isLiveUpload(filling) ? undefined : plan.tab.active.fill(entry));
  return { lines: [line], sends: change ? [change] : [], apply };
}

/** A script, such as a date picker's, has set a labelled field and told LiveView. A fill_in does the same. */
export function scriptedChange(plan: Plan, events: SentEvent[]): Plain | undefined {
  const change = events.find((event): event is FormEvent => event.type === 'change' && event.source !== undefined);
  if (!change?.form) return undefined;
  const [field, another] = change.form.scripted ?? [];
  const fill = field && !another && field.name === change.changed ? fillFor(plan, change.form, field) : undefined;
  if (!fill || whyFormDiffers(plan, { ...change.form, scripted: undefined }, plan.tab.active.wrongNames(change.form)))
    return undefined;
  return { lines: [{ ...fill.line, views: change.views }], sends: [change], apply: fill.apply };
}

function isLiveUpload({ plan, step }: Filling): boolean {
  return step.type === 'upload' && plan.tab.live === true;
}

function uploadWouldRaise({ step }: Filling): Problem | undefined {
  if (step.type !== 'upload') return undefined;
  if (step.refused)
    return { reason: "PhoenixTest's upload raises when the app refuses a file, or when another takes its place." };
  return step.heldBack
    ? { reason: "A chosen file was never uploaded, so the app may have refused it. PhoenixTest's upload would raise." }
    : undefined;
}

/** The form was submitted while the field's change event was still being debounced. */
function changeWasOvertaken({ plan, step }: Filling): Problem | undefined {
  const [next] = plan.laterActions()[0]?.events ?? [];
  const form = next?.type === 'submit' ? next.form : undefined;
  if (step.events?.length !== 0 || !form?.validates || form.key !== step.field?.form) return undefined;
  return { reason: 'The form was submitted before the field had sent its change, which a plain call would send.' };
}

function versionLacksCall(filling: Filling): Problem | undefined {
  const { plan, step, change } = filling;
  const uploading = isLiveUpload(filling) ? 'liveUpload' : 'upload';
  if (step.type === 'upload' && !plan.has(uploading)) return tooOld(uploading);
  return change?.single && !plan.has('inputChange') ? tooOld('inputChange') : undefined;
}

function scriptSentChange({ step, change }: Filling): Problem | undefined {
  return change && !change.own && step.target.locator?.kind !== 'typed' ? whyUnwrapped(step, change) : undefined;
}

function listWouldDiffer({ plan, entry }: Filling): Problem | undefined {
  if (!entry || plan.tab.active.buildsList(entry)) return undefined;
  return { reason: `PhoenixTest would send another list as ${entry.name} than the form now holds.` };
}

function formWouldDiffer(filling: Filling): Problem | undefined {
  const { plan, change, entry } = filling;
  const form = change?.single ? undefined : change?.form;
  if (!form) return undefined;
  if (!isLiveUpload(filling)) return whyFormDiffers(plan, form, plan.tab.active.wrongNames(form, entry));
  // A live upload's change event has the rendered values alone.
  const unrendered = form.typed?.filter((name) => plan.tab.values.of(form.key).has(name) && name !== entry?.name);
  return whyFormDiffers(plan, form, unrendered ?? []);
}

/**
 * PhoenixTest sends a typed value with every later use of its form, also after the app has replaced it, as it does
 * with a box that adds a row. One step without a plain call is better than all of those that follow.
 */
function valueWouldLinger({ plan, step, change, entry }: Filling): Problem | undefined {
  if (!entry || !change?.form || step.type === 'upload') return undefined;
  const uses = laterUses(plan.laterActions(), step, change.form.key);
  const replaced = uses.findIndex(({ reset = [], scripted = [] }) =>
    [...reset, ...scripted.map(({ name }) => name)].includes(entry.name),
  );
  if (replaced < 0 || uses.length - replaced < 2) return undefined;
  return { reason: `The app later replaces the value of ${entry.name}, and PhoenixTest would go on sending this one.` };
}

/** The states in which the form is sent from now on, until it is submitted or the step's value is typed over. */
function laterUses(later: ActionStep[], { type, field }: FieldStep, key: string): FormState[] {
  const uses: FormState[] = [];
  for (const step of later) {
    const isSameField = isFieldStep(step) && step.field?.form === key && step.field.name === field?.name;
    if (isSameField && !(type === 'check' && field?.name?.endsWith('[]'))) break;
    const events = (step.events ?? []).filter(
      (event): event is FormEvent => 'form' in event && event.form?.key === key,
    );
    uses.push(...events.flatMap(({ form, single }) => (form && !single ? form : [])));
    if (leadsAway(step) || events.some((event) => event.type !== 'change')) break;
  }
  return uses;
}
