import { mapDeep } from '../common/map-deep';
import { isSameJson } from '../common/json';
import type { Edit } from './edit';
import { updatesOf } from './map-steps';
import { isListName } from './params';
import { isSecret } from '../secrets/stand-ins';
import type { SentEvent, Value } from './sent-event';
import type { Step } from './step';
import { isAction, isFieldStep, leadsAway } from './step-kinds';

/** Puts a test value in place of a secret, in steps and in what they sent. */
export function replaceSecret(steps: Step[], name: string, value: string): Edit[] {
  return updatesOf(steps, (step) => mapDeep(step, (part) => (isSecret(part) && part.$secret === name ? value : part)));
}

/**
 * A form sends every field each time, so a field's value stands in the events of its own step and of those after it.
 * Targets that replay events would otherwise go on sending the old value. `steps` starts with the edited step.
 */
export function carryValue(before: Step, steps: Step[]): Edit[] {
  const [after] = steps;
  const [from, to] = [before, after].map((step) => step && sentValue(step));
  if (!isFieldStep(before) || from === undefined || to === undefined || isSameJson(from, to)) return [];
  const name = before.field?.name;
  const isSameField = (step: Step): boolean => isFieldStep(step) && step.field?.name === name;
  const own = steps.filter((step) => step.session === before.session && step.tab === before.tab);
  const end = own.findIndex((step, index) => index > 0 && (isSameField(step) || leavesPage(own[index - 1])));

  const carry = (event: SentEvent): SentEvent => {
    if ('fields' in event && name !== undefined && isSameJson(event.fields?.[name], from)) {
      return { ...event, fields: { ...event.fields, [name]: to } };
    }
    if (!('params' in event) || event.type === 'click' || from === '') return event;
    return { ...event, params: mapDeep(event.params, (part) => (isSameJson(part, from) ? to : part)) };
  };
  return updatesOf(own.slice(0, end < 0 ? undefined : end), (step) =>
    isAction(step) && step.events ? { ...step, events: step.events.map(carry) } : step,
  );
}

function sentValue(step: Step): Value | Value[] | undefined {
  if (step.type === 'fill_in') return step.value;
  if (step.type !== 'select') return undefined;
  const values = step.options.flatMap((option) => option.value ?? []);
  if (values.length < step.options.length) return undefined;
  return isListName(step.field?.name ?? '') ? values : values.at(-1);
}

function leavesPage(step: Step | undefined): boolean {
  if (!step || !isAction(step)) return false;
  return step.type === 'visit' || leadsAway(step);
}
