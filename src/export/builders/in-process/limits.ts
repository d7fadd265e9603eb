import type { Flow } from '../../../flow/flow';
import type { SentEvent } from '../../../flow/sent-event';
import type { ActionStep } from '../../../flow/step';
import { targetOf } from '../../../flow/step-kinds';
import type { Problem } from '../../../flow/target';
import { whyOmitted } from '../../fixtures';
import { isInApp } from '../../sites';

const FOR_SCRIPTS = ['double_click', 'right_click', 'middle_click', 'paste'];

/** Why no test in the server's own process can do what the step did, if that is so. `flow` knows the app's hosts. */
export function whyImpossible(
  step: ActionStep,
  live: boolean | undefined,
  library: string,
  flow?: Flow,
): Problem | undefined {
  if (step.type === 'reconnect') return { reason: `${library} has no socket to drop.` };
  const problems = (step.events ?? []).map(
    (event) =>
      needsBrowser(event, library) ??
      inFrame(step) ??
      (step.lands?.by === 'tab' ? undefined : leavesApp(event, flow)) ??
      hasNoReceiver(event, live, library),
  );
  return whyOmitted(step) ?? unrecorded(step, library) ?? problems.find(Boolean);
}

/** An element that no call can reach, with no recorded event to send in its place. A pointer's move may send nothing. */
function unreachable(step: ActionStep): Problem | undefined {
  const { locator, problem } = targetOf(step) ?? {};
  return step.events || locator || step.type === 'hover' || step.type === 'scroll' ? undefined : problem;
}

/** A gesture that only a script answers, where the step does not say what that script sent. */
function unrecorded(step: ActionStep, library: string): Problem | undefined {
  if (step.events || !FOR_SCRIPTS.includes(step.type)) return unreachable(step);
  return {
    reason: `Only a script answers this gesture. ${library} runs none, and the step does not say what it sends.`,
    fix: 'record the step with Plume',
  };
}

function needsBrowser(event: SentEvent, library: string): Problem | undefined {
  if (event.type === 'fetch') return { reason: `A script requests ${event.path}, and ${library} runs no scripts.` };
  if (event.type !== 'channel') return undefined;
  return { reason: `It pushes "${event.name}" on the Phoenix channel ${event.topic}, which only a browser joins.` };
}

function inFrame(step: ActionStep): Problem | undefined {
  const target = targetOf(step);
  return target?.place === 'frame' ? target.problem : undefined;
}

function leavesApp(event: SentEvent, flow: Flow | undefined): Problem | undefined {
  if (!('path' in event) || !/^https?:/.test(event.path) || (flow && isInApp(event.path, flow))) return undefined;
  return { reason: `It leaves the app for ${URL.canParse(event.path) ? new URL(event.path).origin : event.path}.` };
}

function hasNoReceiver(event: SentEvent, live: boolean | undefined, library: string): Problem | undefined {
  if (!('name' in event) || event.type === 'channel' || !(event.unreachable || live === false)) return undefined;
  return {
    reason: `Its event goes to a LiveView in the root layout or on a controller page, which ${library} never connects.`,
    fix: 'render that LiveView from the one that the route names',
  };
}
