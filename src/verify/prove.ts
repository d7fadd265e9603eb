import { ProbeError } from '../server/link';
import type { Attempt, Planned } from './attempt';
import type { Lab } from './lab';
import { type Trial, trialsFor } from './trials';

export interface Proof {
  attempt: Attempt;
  catches: string[];
  misses: string[];
}

/** Tries the test against the faults that bear on its flow, and adds what it takes to catch those that it misses. */
export async function prove(lab: Lab, first: Attempt): Promise<Proof> {
  let attempt = first;
  const caught = new Map<Trial, boolean>();
  // The probe compiles a source once for all of its faults, so they are all tried before any remedy.
  for (const trial of trialsFor(first, lab.flow.data)) {
    const outcome = await lab.run(first, trial.fault).catch(unlessOfProbe);
    if (outcome?.struck) caught.set(trial, !outcome.passed);
  }
  const catches = async (each: Attempt, { fault }: Trial): Promise<boolean> => !(await lab.run(each, fault)).passed;
  for (const [trial] of [...caught].filter(([, isCaught]) => !isCaught)) {
    const remedies = attempt.plan ? (trial.remedies?.(attempt as Planned) ?? []) : [];
    for (const remedy of [attempt, ...remedies]) {
      if (!(await lab.passes(remedy, first)) || !(await catches(remedy, trial))) continue;
      attempt = remedy;
      caught.set(trial, true);
      break;
    }
  }
  const wordsOf = (wanted: boolean): string[] => [
    ...new Set(
      [...caught].flatMap(([trial, isCaught]) =>
        isCaught === wanted && (isCaught || !trial.isAside) ? trial.words : [],
      ),
    ),
  ];
  return { attempt, catches: wordsOf(true), misses: wordsOf(false) };
}

/** A module that was compiled without its debug information cannot be changed. */
function unlessOfProbe(error: unknown): undefined {
  if (error instanceof ProbeError) return undefined;
  throw error;
}
