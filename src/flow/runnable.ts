import { mapDeep } from '../common/map-deep';
import { gesturesOf } from './combobox';
import { isSecret, secretNames } from '../secrets/stand-ins';
import type { ActionStep, Step } from './step';
import { isAction, isSubmitOrRequest, leadsAway } from './step-kinds';

/** A suggestion leaves out the number, and what follows it. */
const TOO_SHORT = /at least(?: \d+ char|$)|too short/i;

/** The steps as exports and replays take them: without the disabled ones, with picks as gestures, and with fitting stand-ins for secrets. */
export function runnableSteps(all: Step[]): Step[] {
  const steps = all.filter((step) => !step.disabled).flatMap(gesturesOf);
  const short = shortPasswords(steps);
  if (short.size === 0) return steps;
  return mapDeep(steps, (part) =>
    isSecret(part) && short.has(part.$secret) ? { $secret: `short_${part.$secret}` } : part,
  );
}

/**
 * The passwords that the app called too short. Their length is not stored, and the usual made-up one would pass.
 * One that a later submit still sends was not what the app complained of.
 */
function shortPasswords(steps: Step[]): Set<string> {
  const short = new Set<string>();
  let latest: string | undefined;
  for (const [index, step] of steps.entries()) {
    latest = typedPassword(step) ?? latest;
    if (latest && step.type === 'assert_has' && TOO_SHORT.test(step.text ?? '')) short.add(latest);
    const sent = submittedSecrets(step);
    if (!sent) continue;
    // An error that shows while typing stays through the submit, and no second assertion tells of it.
    if (leadsAway(step as ActionStep) || showsResult(steps[index + 1])) for (const name of sent) short.delete(name);
    if (latest && !sent.has(latest)) latest = undefined;
  }
  return short;
}

function typedPassword(step: Step): string | undefined {
  const name = step.type === 'fill_in' && isSecret(step.value) ? step.value.$secret : undefined;
  return name?.startsWith('password') ? name : undefined;
}

/** Undefined for a step that submits nothing. */
function submittedSecrets(step: Step): Set<string> | undefined {
  const submits = isAction(step) ? step.events?.filter(isSubmitOrRequest) : undefined;
  return submits?.length ? secretNames(submits) : undefined;
}

function showsResult(step: Step | undefined): boolean {
  return step?.type === 'assert_has' && step.guard !== 'before';
}
