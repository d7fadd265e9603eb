import type { BindingEvent, RequestEvent, SentEvent } from '../../../flow/sent-event';
import { stepSentence } from '../../../flow/sentence';
import type { ActionStep, FieldStep } from '../../../flow/step';
import { isFieldStep, leadsAway, targetOf } from '../../../flow/step-kinds';
import type { Problem, Target } from '../../../flow/target';
import * as ex from '../../builders/elixir';
import { cannotRun } from '../../builders/ex-unit/outcome';
import { whyImpossible } from '../../builders/in-process/limits';
import { hasCall } from './calls';
import { isSubmit, type Plain, plainCall } from './plain-call';
import { whyUnwrapped } from './reasons';
import type { Plan } from './seat';
import { bindingStage, formStage, patchStage, requestStage, visitStage } from './unwrap';

const NOT_RECORDED: Problem = {
  reason: 'The step has no locator, and nothing is known of what it sends.',
  fix: 'record it again',
};

/** Adds the lines for a step: its user-level call where that sends what the browser sent, and the rest from the wire. */
export function planAction(plan: Plan, step: ActionStep, asVisit = false): void {
  const { seat, report } = plan;
  const impossible = whyImpossible(step, seat.live, 'PhoenixTest');
  if (impossible) return put(plan, impossible);

  const { events, carries } = seat.typed.eventsOf(step);
  const isCancelled = step.dialog?.accepted === false && events.every((event) => 'own' in event && event.own);
  if (isCancelled) return note(plan, 'Cancelled in its dialog, so nothing is sent');
  const target = targetOf(step);
  if (target?.awaits && !isAwaited(plan, target.awaits))
    put(plan, hasCall({ type: 'assert_has', ...target.awaits }, plan.has));
  if (target?.unchecked)
    report.note(step, 'The locator was edited while its page was closed, so nothing has checked it.');

  seat.active.enter(target?.views);
  const entry = isFieldStep(step) ? seat.values.note(step) : undefined;
  const firstForm = events.find((event) => 'form' in event && event.form);
  if (firstForm && 'form' in firstForm && firstForm.form) seat.values.sync(firstForm.form);
  const outcome = asVisit ? undefined : plainCall(plan, step, events, entry);
  const plain = outcome && 'lines' in outcome ? outcome : undefined;
  const problem = outcome && 'reason' in outcome ? outcome : undefined;
  if (!plain && events.length === 0) return planSilent(plan, step, problem);

  const first = plain?.covers[0];
  const before = first ? events.slice(0, events.indexOf(first)) : [];
  sendEvents(plan, step, before, problem);
  if (plain) putPlain(plan, step, plain, events.length === 0);
  sendEvents(
    plan,
    step,
    events.filter((event) => !before.includes(event) && !plain?.covers.includes(event)),
    problem,
  );
  if (carries)
    fold(plan, carries, {
      reason: 'Its value goes with the key or blur event after it.',
      fix: targetOf(carries)?.problem?.fix,
    });
}

/** Adds a stage, or refuses the step with the reason that there is none. */
export function put(plan: Plan, stage: ex.Stage | Problem): void {
  plan.add({ stages: ['reason' in stage ? cannotRun(plan.report, plan.step, stage) : stage] });
}

/** A step that needs no code still shows in the test, as a comment. */
export function note(plan: Plan, why: string): void {
  plan.report.note(plan.step, `${why}.`);
  const line = plan.add({
    stages: [
      ex.comment(`${why}: ${stepSentence({ ...plan.step, dialog: undefined, session: undefined } as ActionStep)}`),
    ],
  });
  if (isFieldStep(plan.step)) plan.silent.set(plan.step, line);
}

function planSilent(plan: Plan, step: ActionStep, problem: Problem | undefined): void {
  const needsServer = !step.events && step.type !== 'hover' && step.type !== 'scroll';
  if (needsServer) put(plan, problem ?? targetOf(step)?.problem ?? NOT_RECORDED);
  else note(plan, 'In the browser only');
}

function putPlain(plan: Plan, step: ActionStep, { lines, covers, apply }: Plain, isSilent: boolean): void {
  for (const line of lines) {
    const added = plan.add({ ...line, leaves: leadsAway(step) });
    if (isSilent && isFieldStep(step) && step.events) plan.silent.set(step, added);
  }
  // These values have now been sent by their own lines, which a later unwrap of the form must leave standing.
  for (const { form } of covers.filter(isSubmit))
    for (const field of silentFields(plan, form?.key)) plan.silent.delete(field);
  apply?.();
}

function sendEvents(plan: Plan, step: ActionStep, events: SentEvent[], problem: Problem | undefined): void {
  const rest = [...events];
  for (let event = rest.shift(); event; event = rest.shift()) {
    const reason =
      (['change', 'submit', 'request'].includes(event.type) ? problem : undefined) ?? whyUnwrapped(step, event);
    const unwrap = (stage: ex.Stage | Problem): void => {
      plan.report.workaround(step, reason);
      put(plan, stage);
    };
    if ('form' in event && event.form) {
      plan.seat.values.sync(event.form);
      for (const field of isSubmit(event) ? silentFields(plan, event.form.key) : [])
        fold(plan, field, field.target.problem ?? { reason: 'Its value is sent with the form, through unwrap.' });
    }
    switch (event.type) {
      case 'change':
      case 'submit': {
        const next = rest[0];
        const triggered = next?.type === 'request' && next.triggered ? (rest.shift() as RequestEvent) : undefined;
        unwrap(formStage(plan, event, triggered));
        break;
      }
      case 'patch':
        unwrap(patchStage(plan, event));
        break;
      case 'navigate':
      case 'request':
        // After an earlier event of the step, the page may have changed.
        if (event === step.events?.[0])
          requireElement(plan, ('form' in event && event.form?.css) || targetOf(step)?.serverCss);
        if (event.type === 'request' && (event.method !== 'get' || event.fields)) unwrap(requestStage(plan, event));
        else planVisit(plan, step, event);
        break;
      case 'channel':
      case 'fetch':
        break;
      default: {
        const keys: BindingEvent[] = [event];
        while (event.type.startsWith('key') && rest[0]?.type.startsWith('key')) keys.push(rest.shift() as BindingEvent);
        unwrap(bindingStage(plan, keys));
      }
    }
  }
}

function planVisit(
  plan: Plan,
  step: ActionStep,
  event: Extract<SentEvent, { type: 'patch' | 'navigate' | 'request' }>,
): void {
  const problem = targetOf(step)?.problem;
  if (targetOf(step))
    plan.report.note(
      step,
      `${problem?.reason ?? 'No call can follow it from here.'} The test visits the address instead.`,
    );
  put(plan, visitStage(plan, event));
  plan.seat.loaded(step.lands?.live ?? false);
}

/** A field that sent nothing when it was filled in needs no line of its own, once a later call carries its value. */
function fold(plan: Plan, step: ActionStep, problem: Problem): void {
  const line = plan.silent.get(step);
  if (!line) return;
  line.folded = true;
  plan.silent.delete(step);
  plan.report.workaround(step, problem);
}

function isAwaited({ previous }: Plan, { selector, text }: NonNullable<Target['awaits']>): boolean {
  return (
    previous?.type === 'assert_has' && !!previous.timeout && previous.selector === selector && previous.text === text
  );
}

function silentFields({ silent, seat }: Plan, form: string | undefined): FieldStep[] {
  return [...silent].flatMap(([step, line]) =>
    isFieldStep(step) && step.field?.form === form && line.seat === seat ? step : [],
  );
}

/** A call that goes round an element would pass with the element gone. */
function requireElement(plan: Plan, selector: string | undefined): void {
  const stage = selector && hasCall({ type: 'assert_has', selector }, plan.has);
  if (stage && !('reason' in stage)) put(plan, stage);
}
