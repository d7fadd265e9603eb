import type { StepOf } from '../../../flow/step';
import type { Problem } from '../../../flow/target';
import * as ex from '../../builders/elixir';
import { ownVisitPath } from '../../builders/in-process/addresses';
import { phoenixTest } from './calls';
import { note, put } from './lines';
import { planAction } from './plan-action';
import type { Plan } from './tab';
import { visitStage } from './unwrap';

type Moving = StepOf<'visit' | 'back'>;

/** A visit, a reload or a move through the history, and then what the page's hooks sent as it opened. */
export function planNavigation(plan: Plan, step: Moving): void {
  const { tab, has } = plan;
  const { events = [], lands } = step;
  // Over a patch or a live navigation, the history's own event says where it went.
  if (step.type !== 'visit' && events.some(({ type }) => type === 'patch' || type === 'navigate'))
    return planAction(plan, step);

  if (step.type === 'visit') put(plan, visitCall(plan, step));
  else if (step.type === 'reload' && has('reloadPage')) put(plan, phoenixTest('reload_page'));
  else if (lands?.by === 'load') put(plan, visitStage(plan, lands));
  else if (step.events) return note(plan, 'In the browser only');
  else
    return put(plan, {
      reason: 'PhoenixTest keeps no history, and the step does not say where it leads.',
      fix: 'use a visit',
    });

  tab.loaded(lands?.live ?? true);
  if (events.length > 0) planAction(plan, step);
}

function visitCall({ flow, savedPath }: Plan, step: StepOf<'visit'>): ex.Stage | Problem {
  const path = ownVisitPath(step, flow, savedPath);
  return 'reason' in path ? path : phoenixTest('visit', [path]);
}
