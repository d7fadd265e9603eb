import { recordedId } from '../flow/combobox';
import type { Step } from '../flow/step';
import type { Report, Verdict } from './target';

const SEVERITY = { runs: 0, workaround: 1, refused: 2 };

/** A report that writes into `verdicts`, by step id. */
export function reportInto(verdicts: Map<string, Verdict>): Report {
  const give = (step: Step, verdict: Verdict): void => {
    const id = recordedId(step.id);
    const earlier = verdicts.get(id);
    if (!earlier || SEVERITY[verdict.kind] > SEVERITY[earlier.kind]) verdicts.set(id, verdict);
  };
  return {
    note: (step, note) => give(step, { kind: 'runs', note }),
    workaround: (step, problem) => give(step, { kind: 'workaround', ...problem }),
    refuse: (step, problem) => give(step, { kind: 'refused', ...problem, targets: [] }),
  };
}
