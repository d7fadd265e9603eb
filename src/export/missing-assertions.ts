import { failureSentence } from '../flow/assertion-sentence';
import { endsUnchecked } from '../flow/ending';
import type { Flow } from '../flow/flow';
import { stepSentence } from '../flow/sentence';
import { isAction } from '../flow/step-kinds';
import { plainLine } from './text';

/** Warnings of what a test does not check: a step on which the app broke, and a last action that cannot fail. */
export function missingAssertions(flows: Flow[]): string[] {
  return flows.flatMap((flow) => {
    const failures = failuresOf(flow);
    const unchecked = `"${flow.name}" asserts nothing after its last action, so it passes whatever that does.`;
    return (failures.length === 0 && endsUnchecked(flow) ? [unchecked] : failures).map(plainLine);
  });
}

function failuresOf({ name, steps }: Flow): string[] {
  return steps.flatMap((step, index) =>
    isAction(step) && step.failure && !step.disabled
      ? [`"${name}", step ${index + 1} (${stepSentence(step)}): ${failureSentence(step.failure)}`]
      : [],
  );
}
