import type { Plan } from '../export/setup/plan';
import type { Check } from '../flow/data/checks';
import type { Step } from '../flow/step';

/** One way to write a flow's test. Verifying goes from one to the next. */
export interface Attempt {
  steps: Step[];
  /** Absent for a flow that holds no data. */
  plan?: Plan;
}

export type Planned = Required<Attempt>;

/** The part of a test at which it failed. */
export type Culprit = { kind: 'setup' } | { kind: 'step'; step: Step } | { kind: 'check'; check: Check };

export function withPlan(attempt: Planned, changes: Partial<Plan>): Planned {
  return { ...attempt, plan: { ...attempt.plan, ...changes } };
}

export function withStep<Kind extends Attempt>(attempt: Kind, step: Step): Kind {
  return { ...attempt, steps: attempt.steps.map((each) => (each.id === step.id ? step : each)) };
}

export function withoutCheck<Kind extends Attempt>(attempt: Kind, check: Check): Kind {
  const { plan } = attempt;
  // What is checked in a row that the flow made says that it is there.
  const goes = (each: Check): boolean =>
    each === check || (check.kind === 'made' && 'row' in each && each.row === check.row);
  return { ...attempt, plan: plan && { ...plan, checks: plan.checks.filter((each) => !goes(each)) } };
}

/** A refutation takes along the assertion that only showed its subject to be there before. */
export function withoutSuggestion<Kind extends Attempt>(attempt: Kind, step: Step): Kind {
  const isItsGuard = (each: Step): boolean =>
    step.type === 'refute_has' &&
    each.type === 'assert_has' &&
    each.guard === 'before' &&
    each.selector === step.selector &&
    each.text === step.text;
  return { ...attempt, steps: attempt.steps.filter((each) => each !== step && !isItsGuard(each)) };
}

export function isSuggested(step: Step): boolean {
  return 'suggested' in step && step.suggested === true;
}
