import type { ActionStep } from '../../../flow/step';
import { targetOf } from '../../../flow/step-kinds';
import type { Problem } from '../../../flow/target';
import { whyOmitted } from '../../fixtures';

/** Why no test in the server's own process can do what the step did, if that is so. */
export function whyImpossible(step: ActionStep, live: boolean | undefined, library: string): Problem | undefined {
  if (step.type === 'reconnect') return { reason: `${library} has no socket to drop.` };
  const omitted = whyOmitted(step);
  if (omitted) return omitted;
  const target = targetOf(step);
  for (const event of step.events ?? []) {
    if (event.type === 'channel') {
      return { reason: `It pushes "${event.name}" on the Phoenix channel ${event.topic}, which only a browser joins.` };
    }
    if (event.type === 'fetch') return { reason: `A script requests ${event.path}, and ${library} runs no scripts.` };
    if (target?.place === 'frame') return target.problem;
    if ('path' in event && /^https?:/.test(event.path) && step.lands?.by !== 'tab') {
      return { reason: `It leaves the app for ${new URL(event.path).origin}.` };
    }
    if ('name' in event && (event.unreachable || live === false)) {
      return {
        reason: `Its event goes to a LiveView in the root layout or on a controller page, which ${library} never connects.`,
        fix: 'render that LiveView from the one that the route names',
      };
    }
  }
  return undefined;
}
