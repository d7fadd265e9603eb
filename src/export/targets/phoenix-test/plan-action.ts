import type { SentEvent } from '../../../flow/sent-event';
import type { ActionStep } from '../../../flow/step';
import { isFieldStep, leadsAway, targetOf } from '../../../flow/step-kinds';
import type { Problem, Target } from '../../../flow/target';
import { isCancelled, isDownload } from '../../builders/in-process/events';
import { whyImpossible } from '../../builders/in-process/limits';
import { heldBackStages } from '../../builders/in-process/uploads';
import { downloadStage } from '../../download-checks';
import { hasCall } from './calls';
import { fold, note, put, silentFields } from './lines';
import { isSubmit, type Plain } from './plain';
import { plainCall } from './plain-call';
import { sendEvents } from './send-events';
import type { Plan } from './tab';

const NOT_RECORDED: Problem = {
  reason: 'The step has no locator, and nothing is known of what it sends.',
  fix: 'record it again',
};

/** Adds the lines for a step: its plain call where that sends what the browser sent, and the rest from the wire. */
export function planAction(plan: Plan, step: ActionStep, asVisit = false): void {
  const { tab } = plan;
  const impossible = whyImpossible(step, tab.live, 'PhoenixTest', plan.flow);
  if (impossible) return put(plan, impossible);
  const { events, carries } = tab.typed.eventsOf(step);
  if (isCancelled(step, events)) return note(plan, 'Cancelled in its dialog, so nothing is sent');

  prepare(plan, step, events);
  const entry = tab.values.follow(step, events);
  const outcome = asVisit ? undefined : plainCall(plan, step, events, entry);
  if (outcome && 'lines' in outcome) planPlain(plan, step, events, outcome);
  else if (events.length > 0) sendEvents(plan, step, events, outcome);
  else return planSilent(plan, step, outcome);

  if (events.some(isDownload)) put(plan, downloadStage(step.download));
  const reason = 'Its value goes with the key or blur event after it.';
  if (carries) fold(plan, carries, { reason, fix: targetOf(carries)?.problem?.fix });
}

/** What comes before the step's own lines: the wait for its element, and files that were uploaded only now. */
function prepare(plan: Plan, step: ActionStep, events: SentEvent[]): void {
  const { awaits, unchecked, views } = targetOf(step) ?? {};
  if (awaits && !isAwaited(plan, awaits)) put(plan, hasCall({ type: 'assert_has', ...awaits }, plan.has));
  if (unchecked) plan.report.note(step, 'The locator was edited while its page was closed, so nothing has checked it.');
  for (const stage of events.flatMap(heldBackStages)) put(plan, stage);
  plan.tab.active.enter(views);
}

function isAwaited({ previous }: Plan, { selector, text }: NonNullable<Target['awaits']>): boolean {
  return (
    previous?.type === 'assert_has' && !!previous.timeout && previous.selector === selector && previous.text === text
  );
}

/** The events that the plain call does not send go before and after it, in the browser's order. */
function planPlain(plan: Plan, step: ActionStep, events: SentEvent[], { lines, sends, apply }: Plain): void {
  const start = Math.max(events.indexOf(sends[0] as SentEvent), 0);
  const after = events.slice(start).filter((event) => !sends.includes(event));
  sendEvents(plan, step, events.slice(0, start));
  for (const line of lines) {
    const added = plan.add({ ...line, leaves: leadsAway(step) });
    if (events.length === 0 && isFieldStep(step) && step.events) plan.silent.set(step, added);
  }
  // These values have now been sent by their own lines, which a later unwrap of the form must leave standing.
  for (const { form } of sends.filter(isSubmit))
    for (const field of silentFields(plan, form?.key)) plan.silent.delete(field);
  apply?.();
  sendEvents(plan, step, after);
}

function planSilent(plan: Plan, step: ActionStep, problem: Problem | undefined): void {
  const needsServer = !step.events && step.type !== 'hover' && step.type !== 'scroll';
  if (needsServer) put(plan, problem ?? targetOf(step)?.problem ?? NOT_RECORDED);
  else note(plan, 'In the browser only');
}
