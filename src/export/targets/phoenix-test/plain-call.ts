import { isSameJson } from '../../../common/json';
import type { Foreign, FormEvent, FormState, RequestEvent, SentEvent } from '../../../flow/sent-event';
import type { ActionStep, ClickStep, FieldStep, StepOf } from '../../../flow/step';
import { isClick, isFieldStep } from '../../../flow/step-kinds';
import type { Locator, Problem, Target } from '../../../flow/target';
import * as ex from '../../builders/elixir';
import { liveViewTest } from '../../builders/in-process/event-calls';
import { asPosted, type Entry } from '../../builders/in-process/form-values';
import { tellingBlanks } from './blank-fields';
import { isOutOfOrder, OUT_OF_ORDER } from './box-order';
import { actionCalls, phoenixTest, tooOld, usableLocator } from './calls';
import { whyFormDiffers } from './reasons';
import type { Line, Plan } from './seat';

/** A step's user-level calls, and the recorded events that they send. */
export interface Plain {
  lines: Omit<Line, 'seat'>[];
  covers: SentEvent[];
  /** Updates what PhoenixTest remembers. Called when the lines take their place. */
  apply?: () => void;
}

const OVERTAKEN: Problem = {
  reason: 'The form was submitted before the field had sent its change, which a plain call would send.',
};

type Sending = FormEvent | RequestEvent;

/** The user-level calls for a step. A problem says why those would send something else; undefined, that there are none. */
export function plainCall(
  plan: Plan,
  step: ActionStep,
  events: SentEvent[],
  entry: Entry | undefined,
): Plain | Problem | undefined {
  if (isFieldStep(step)) return fieldCall(plan, step, events, entry);
  if (step.type === 'submit') return submitCall(plan, step, events, step.button);
  if (!isClick(step)) return scriptedChange(plan, events);

  const isEdited = step.target.locator?.kind === 'typed';
  const own = events.filter((event) => 'own' in event && event.own);
  const covers = own.length === 0 && isEdited ? events.slice(0, 1) : own;
  const submits = events.some((event) => isSubmit(event) && (covers.includes(event) || !step.target.locator));
  if (submits && covers.every((event) => event.type !== 'click')) return submitCall(plan, step, events, step.target);
  if (covers.length === 0 && step.events && !isEdited) return scriptedChange(plan, events);

  const change = covers.find((event) => event.type === 'change');
  const differs = change && 'form' in change && change.form && formProblem(plan, change.form);
  if (differs) return differs;
  if (
    covers.some((event) => event.type === 'request' && event.method !== 'get') &&
    plan.seat.live &&
    !plan.has('liveMethod')
  )
    return tooOld('liveMethod');
  const line = lineFor(plan, step);
  return line && { lines: [line], covers };
}

export function isSubmit(event: SentEvent): event is Sending {
  return event.type === 'submit' || (event.type === 'request' && event.form !== undefined);
}

function fieldCall(
  plan: Plan,
  step: FieldStep,
  events: SentEvent[],
  entry: Entry | undefined,
): Plain | Problem | undefined {
  const { seat, has } = plan;
  const line = lineFor(plan, step);
  if (!line) return undefined;
  const click = events.find((event) => event.type === 'click' && event.own);
  if (click) return { lines: [line], covers: [click] };
  // The box's own phx-click would be sent again, with other params.
  if (events.some((event) => event.type === 'click' && 'source' in event && event.source === step.target.serverCss))
    return undefined;

  const change = events.find(
    (event): event is FormEvent => event.type === 'change' && event.changed === step.field?.name,
  );
  if (step.type === 'upload' && step.refused)
    return { reason: "PhoenixTest's upload raises when the app refuses a file, or when another takes its place." };
  if (step.events?.length === 0 && isOvertaken(plan, step)) return OVERTAKEN;
  if (isOutOfOrder(step)) return OUT_OF_ORDER;
  const isLiveUpload = step.type === 'upload' && seat.live;
  if (step.type === 'upload' && !has(isLiveUpload ? 'liveUpload' : 'upload'))
    return tooOld(isLiveUpload ? 'liveUpload' : 'upload');
  if (change?.single && !has('inputChange')) return tooOld('inputChange');
  if (change && !change.own && step.target.locator?.kind !== 'typed') return undefined;
  const form = change?.single ? undefined : change?.form;
  // A live upload's change event has the rendered values alone.
  const unrendered = form?.typed?.filter((name) => seat.values.of(form.key).has(name) && name !== entry?.name) ?? [];
  const differs = form && whyFormDiffers(plan, form, isLiveUpload ? unrendered : seat.active.wrongNames(form, entry));
  return (
    differs ?? { lines: [line], covers: change ? [change] : [], apply: () => isLiveUpload || seat.active.fill(entry) }
  );
}

/** The form was submitted while the field's change event was still being debounced. */
function isOvertaken({ nextAction }: Plan, { field }: FieldStep): boolean {
  const [sent] = nextAction?.events ?? [];
  return sent?.type === 'submit' && sent.form?.validates === true && sent.form.key === field?.form;
}

/** Submits by the button or by `submit/1`, whichever sends what the browser sent. */
function submitCall(
  plan: Plan,
  step: ClickStep | StepOf<'submit'>,
  events: SentEvent[],
  button: Target | undefined,
): Plain | Problem | undefined {
  const { seat, has } = plan;
  const [sent, triggered] = events.filter(isSubmit);
  const bySubmit = { stages: [phoenixTest('submit')], views: step.target?.views };
  if (!step.events) return { lines: [bySubmit], covers: [] };
  if (!sent?.form?.css || (sent.type === 'submit' && !sent.source)) return undefined;
  if (triggered && !has('triggerAction')) return tooOld('triggerAction');
  if (sent.type === 'request' && (sent.triggered || (seat.live && seat.staleConn))) {
    return { reason: 'PhoenixTest would look for this form in the page that live navigation has left.' };
  }

  const blanks = sent.type === 'request' ? tellingBlanks(step, sent) : [];
  const form = { ...sent.form, misread: [...(sent.form.misread ?? []), ...blanks] };
  const foreign = form.validates ? [] : [...(form.scripted ?? []), ...(form.misread ?? [])];
  const fills = foreign.flatMap((field) => scriptedFill(plan, form, field) ?? []);
  const isUnfilled = ({ name }: Foreign): boolean => !fills.some(({ entry }) => entry.name === name);
  const unfilled = (state: FormState): FormState => ({
    ...state,
    scripted: state.scripted?.filter(isUnfilled),
    misread: state.misread?.filter(isUnfilled),
  });
  const differs =
    formProblem(plan, unfilled(form)) ??
    (triggered?.form && formProblem(plan, { ...unfilled(triggered.form), reset: undefined }));
  if (differs) return differs;

  const isFirstButton = isSameJson(form.submitter, form.firstButton);
  const canSubmit = isFirstButton && !form.diverted && (seat.active.is(form.key) || fills.length > 0);
  // click_button forgets the typed values before it follows phx-trigger-action, which then sends the first button.
  const keepsValues =
    !triggered || (!triggered.form?.typed && fills.length === 0 && (isFirstButton || !form.firstButton));
  const byButton =
    keepsValues && button ? lineFor(plan, { id: step.id, type: 'click_button', target: button }) : undefined;
  // submit/1 keeps the values, and would send them again with the form's next use.
  const prefersButton = step.type !== 'submit' || plan.refills(form.key);
  const line = byButton && (prefersButton || !canSubmit) ? byButton : canSubmit ? bySubmit : undefined;
  if (!line) return form.diverted ?? button?.problem ?? noWayToSubmit(isFirstButton);
  const apply = (): void => {
    for (const { entry } of fills) seat.active.fill(seat.values.note(entry.step));
    if (line === byButton) seat.active.clear();
  };
  return {
    lines: [...fills.map((fill) => fill.line), line, ...awaitTrigger(triggered)],
    covers: triggered ? [sent, triggered] : [sent],
    apply,
  };
}

/** PhoenixTest looks for phx-trigger-action only in the answer to an action, which `unwrap` counts as. */
function awaitTrigger(request: Sending | undefined): Omit<Line, 'seat'>[] {
  if (request?.type !== 'request' || !request.timeout) return [];
  const waiting = phoenixTest('assert_has', [ex.string('form[phx-trigger-action]')], {
    timeout: ex.number(request.timeout),
  });
  return [{ stages: [waiting, phoenixTest('unwrap', [ex.pipeFn('view', [liveViewTest('render')])])] }];
}

function noWayToSubmit(isFirstButton: boolean): Problem {
  return isFirstButton
    ? {
        reason: 'The form has no submit button, and submit/1 needs a field to have been filled in.',
        fix: 'add a submit button',
      }
    : {
        reason:
          "PhoenixTest would send the name and value of the form's first button, which is not the one that was used.",
      };
}

/** A script, such as a date picker's, has set a labelled field and told LiveView. A fill_in does the same. */
function scriptedChange(plan: Plan, events: SentEvent[]): Plain | undefined {
  const change = events.find((event): event is FormEvent => event.type === 'change' && event.source !== undefined);
  const [field, another] = change?.form?.scripted ?? [];
  const fill =
    change?.form && field && !another && field.name === change.changed
      ? scriptedFill(plan, change.form, field)
      : undefined;
  if (!change?.form || !fill || plan.seat.active.wrongNames(change.form).length > 0) return undefined;
  return {
    lines: [{ ...fill.line, views: change.views }],
    covers: [change],
    apply: () => plan.seat.active.fill(plan.seat.values.note(fill.entry.step)),
  };
}

function scriptedFill(
  plan: Plan,
  { key }: FormState,
  { name, values, locator }: Foreign,
): { line: Omit<Line, 'seat'>; entry: Entry } | undefined {
  const target = { name, locator };
  const step: FieldStep = {
    id: plan.step.id,
    type: 'fill_in',
    target,
    field: { name, type: 'text', form: key },
    value: values.at(-1) ?? '',
  };
  const line = lineFor(plan, step);
  return line && { line, entry: { name, values, step } };
}

function formProblem(plan: Plan, form: FormState): Problem | undefined {
  return whyFormDiffers(plan, form, plan.seat.active.wrongNames(form));
}

function lineFor({ has, seat }: Plan, given: ClickStep | FieldStep): Omit<Line, 'seat'> | undefined {
  const step = given.type === 'fill_in' && !seat.live ? { ...given, value: asPosted(given.value) } : given;
  const locator: Locator | undefined = usableLocator(step.target, isFieldStep(step), has);
  if (!locator) return undefined;
  const { within, selector, inline } = locator;
  return {
    stages: actionCalls(step, locator, selector, has),
    within,
    inline: within && inline ? actionCalls(step, locator, inline, has) : undefined,
    views: step.target.views,
  };
}
