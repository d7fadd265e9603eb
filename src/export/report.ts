import { recordedId } from '../flow/combobox';
import type { Step } from '../flow/step';
import type { Report, Verdict } from './target';

const SEVERITY = { runs: 0, workaround: 1, refused: 2 };

/** A report that writes into `verdicts`, by step id. `reword` is applied to each reason. */
export function reportInto(verdicts: Map<string, Verdict>, reword = (text: string): string => text): Report {
  const give = (step: Step, verdict: Verdict): void => {
    const id = recordedId(step.id);
    const earlier = verdicts.get(id);
    if (!earlier || SEVERITY[verdict.kind] > SEVERITY[earlier.kind]) verdicts.set(id, verdict);
  };
  return {
    note: (step, note) => give(step, { kind: 'runs', note }),
    workaround: (step, problem) => give(step, { kind: 'workaround', ...problem, reason: reword(problem.reason) }),
    refuse: (step, problem) => give(step, { kind: 'refused', ...problem, reason: reword(problem.reason), targets: [] }),
  };
}
