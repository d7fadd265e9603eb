import { stepSentence } from '../../../flow/sentence';
import type { ActionStep, FieldStep } from '../../../flow/step';
import { isFieldStep } from '../../../flow/step-kinds';
import type { Problem } from '../../../flow/target';
import * as ex from '../../builders/elixir';
import { cannotRun } from '../../builders/ex-unit/outcome';
import type { Plan } from './tab';

/** Adds a stage, or refuses the step with the reason that there is none. */
export function put(plan: Plan, stage: ex.Stage | Problem): void {
  plan.add({ stages: ['reason' in stage ? cannotRun(plan.report, plan.step, stage) : stage] });
}

/** A step that needs no code still shows in the test, as a comment. */
export function note(plan: Plan, why: string): void {
  plan.report.note(plan.step, `${why}.`);
  const sentence = stepSentence({ ...plan.step, dialog: undefined, session: undefined } as ActionStep);
  const line = plan.add({ stages: [ex.comment(`${why}: ${sentence}`)] });
  if (isFieldStep(plan.step)) plan.silent.set(plan.step, line);
}

/** A field that sent nothing when it was filled in needs no line of its own, once a later call carries its value. */
export function fold(plan: Plan, step: ActionStep, problem: Problem): void {
  const line = plan.silent.get(step);
  if (!line) return;
  line.folded = true;
  plan.silent.delete(step);
  plan.report.workaround(step, problem);
}

/** The steps that have filled in a form and sent nothing. */
export function silentFields({ silent, tab }: Plan, form: string | undefined): FieldStep[] {
  return [...silent].flatMap(([step, line]) =>
    isFieldStep(step) && step.field?.form === form && line.tab === tab ? step : [],
  );
}
