import { endsUnchecked } from '../flow/ending';
import type { Flow } from '../flow/flow';
import { plainLine } from './text';

/** A warning for each flow whose test could not fail at its last action. */
export function missingAssertions(flows: Flow[]): string[] {
  return flows
    .filter(endsUnchecked)
    .map(({ name }) => plainLine(`"${name}" asserts nothing after its last action, so it passes whatever that does.`));
}
