// A browser sends a group's ticked boxes in the page's order, and PhoenixTest in the order that they were ticked.

import { isListName } from '../../../flow/params';
import type { FieldStep, Step, StepOf } from '../../../flow/step';
import { tabKey } from '../../../flow/step-kinds';
import type { Problem } from '../../../flow/target';
import { valuesOf } from '../../builders/in-process/form-values';

type Tick = StepOf<'check'>;

export const OUT_OF_ORDER: Problem = {
  reason: "PhoenixTest would put the box's value last in its group, where a browser keeps the page's order.",
};

export function isOutOfOrder(step: FieldStep): boolean {
  const { others = [], rank = others.length } = step.field ?? {};
  return step.type === 'check' && others.slice(rank).some(Boolean);
}

/** Puts each run of ticks in one group into the page's order. Only ticks that sent nothing can change places. */
export function withTicksInOrder(steps: Step[]): Step[] {
  const runs: Step[][] = [];
  for (const step of steps) {
    const run = runs.at(-1);
    if (run && groupOf(step) !== undefined && groupOf(step) === groupOf(run[0])) run.push(step);
    else runs.push([step]);
  }
  return runs.flatMap((run) => (run.length > 1 ? reordered(run as Tick[]) : run));
}

function groupOf(step: Step | undefined): string | undefined {
  if (step?.type !== 'check' || step.events?.length !== 0 || !isListName(step.field?.name ?? '')) return undefined;
  return JSON.stringify([tabKey(step), step.field?.form, step.field?.name]);
}

function reordered(ticks: Tick[]): Tick[] {
  const all = valuesOf(ticks.at(-1) as Tick).map(String);
  const placeOf = ({ field }: Tick): number => all.indexOf(field?.value ?? '');
  if (ticks.some((tick) => placeOf(tick) < 0)) return ticks;
  const sorted = ticks.toSorted((one, other) => placeOf(one) - placeOf(other));
  return sorted.map((tick, index) => {
    const unticked = sorted.slice(index).map(placeOf);
    const others = all.filter((_, place) => !unticked.includes(place));
    return { ...tick, field: { type: 'checkbox', ...tick.field, others, rank: placeOf(tick) } };
  });
}
