// Sends the recorded events that no plain call does.

import type { BindingEvent, RequestEvent, SentEvent } from '../../../flow/sent-event';
import type { ActionStep } from '../../../flow/step';
import { targetOf } from '../../../flow/step-kinds';
import type { Problem } from '../../../flow/target';
import type * as ex from '../../builders/elixir';
import { isBinding, isTriggered } from '../../builders/in-process/events';
import { hasCall } from './calls';
import { fold, put, silentFields } from './lines';
import { isSubmit } from './plain';
import { whyUnwrapped } from './reasons';
import type { Plan } from './tab';
import { bindingStage, formStage, patchStage, requestStage, visitStage } from './unwrap';

/** Events that one stage sends. */
type Batch = [SentEvent, ...SentEvent[]];

/** `problem` is why the step's form did not get a plain call. */
export function sendEvents(plan: Plan, step: ActionStep, events: SentEvent[], problem?: Problem): void {
  for (const batch of batchesOf(step, events)) {
    const [event] = batch;
    if ('form' in event) takeOverForm(plan, event);
    if (event === step.events?.[0]) requireElement(plan, step, event);
    if (isVisit(event)) {
      planVisit(plan, step, event as Move);
      continue;
    }
    const stage = stageOf(plan, batch);
    if (!stage) continue;
    const isOfForm = event.type === 'change' || event.type === 'submit' || event.type === 'request';
    plan.report.workaround(step, (isOfForm ? problem : undefined) ?? whyUnwrapped(step, event));
    put(plan, stage);
  }
}

/** A submit goes with the request that it triggers. PhoenixTest follows only the last answer in an `unwrap`. */
function batchesOf({ lands }: ActionStep, events: SentEvent[]): Batch[] {
  const continues = (last: SentEvent, event: SentEvent): boolean => {
    if (isTriggered(event)) return last.type === 'submit' || last.type === 'change';
    return isBinding(last) && isBinding(event) && (!lands || (isKey(last) && isKey(event)));
  };
  const batches: Batch[] = [];
  for (const event of events) {
    const batch = batches.at(-1);
    if (batch && continues(batch.at(-1) as SentEvent, event)) batch.push(event);
    else batches.push([event]);
  }
  return batches;
}

function isKey({ type }: SentEvent): boolean {
  return type.startsWith('key');
}

function stageOf(plan: Plan, batch: Batch): ex.Stage | Problem | undefined {
  const [event, triggered] = batch;
  if (isBinding(event)) return bindingStage(plan, batch as BindingEvent[]);
  switch (event.type) {
    case 'change':
    case 'submit':
      return formStage(plan, event, triggered as RequestEvent | undefined);
    case 'patch':
      return patchStage(plan, event);
    case 'request':
      return requestStage(plan, event);
    default:
      return undefined;
  }
}

/** A submit carries the values of the fields that sent nothing, so their own lines go. */
function takeOverForm(plan: Plan, event: Extract<SentEvent, { form?: unknown }>): void {
  if (!event.form) return;
  plan.tab.values.sync(event.form);
  for (const field of isSubmit(event) ? silentFields(plan, event.form.key) : [])
    fold(plan, field, field.target.problem ?? { reason: 'Its value is sent with the form, through unwrap.' });
}

/** A request that goes round its link or form would pass with that element gone. */
function requireElement(plan: Plan, step: ActionStep, event: SentEvent): void {
  if (event.type !== 'navigate' && event.type !== 'request') return;
  const selector = ('form' in event && event.form?.css) || targetOf(step)?.serverCss;
  const stage = selector && hasCall({ type: 'assert_has', selector }, plan.has);
  if (stage && !('reason' in stage)) put(plan, stage);
}

type Move = Extract<SentEvent, { type: 'patch' | 'navigate' | 'request' }>;

function isVisit(event: SentEvent): boolean {
  return event.type === 'navigate' || (event.type === 'request' && event.method === 'get' && !event.fields);
}

function planVisit(plan: Plan, step: ActionStep, event: Move): void {
  const target = targetOf(step);
  const why = target?.problem?.reason ?? 'No call can follow it from here.';
  if (target) plan.report.note(step, `${why} The test visits the address instead.`);
  put(plan, visitStage(plan, event));
  plan.tab.loaded(step.lands?.live ?? false);
}
