import { type Planned, withPlan } from './attempt';
import type { Lab } from './lab';

/**
 * A date that moves with today can land in another month tomorrow, which matters to an app that works by the calendar.
 * If the test also passes with its dates long past, today plays no part in it, and they are written as they were.
 */
export async function withLastingDates(lab: Lab, attempt: Planned): Promise<Planned> {
  const fixed = withPlan(attempt, { dates: 'fixed' });
  if (lab.source(fixed) === lab.source(attempt)) return attempt;
  const isTimeless =
    (await lab.passes(withPlan(attempt, { dates: 'long_past' }), attempt)) && (await lab.passes(fixed, attempt));
  return isTimeless ? fixed : attempt;
}
