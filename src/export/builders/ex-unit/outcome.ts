import { stepSentence } from '../../../flow/sentence';
import type { Step } from '../../../flow/step';
import type { Problem } from '../../../flow/target';
import * as ex from '../elixir';
import type { Report } from '../../target';

export const NO_PAGE: Problem = { reason: 'No page is open yet.', fix: 'put a visit before it' };

/** A step's code, or why it has none. */
export type Outcome<Code> = Code[] | Problem;

export function orRefusal<Code>(outcome: Outcome<Code>, step: Step, report: Report): (Code | ex.Comment)[] {
  return Array.isArray(outcome) ? outcome : [cannotRun(report, step, outcome)];
}

/** Refuses the step, and gives the comment that marks its place in the preview. */
export function cannotRun(report: Report, step: Step, problem: Problem): ex.Comment {
  report.refuse(step, problem);
  return ex.comment(`Cannot run: ${stepSentence(step)}. ${problem.reason}`);
}
