import { recordNames } from '../../flow/needs';
import type { StepOf } from '../../flow/step';
import type { Problem } from '../../flow/target';
import * as ex from '../elixir';
import { phoenixTest } from './calls';
import { note, planAction, put } from './plan-action';
import type { Plan } from './seat';
import { visitStage } from './unwrap';

type Moving = StepOf<'visit' | 'back'>;

/** A visit, a reload or a move through the history, and then what the page's hooks sent as it opened. */
export function planNavigation(plan: Plan, step: Moving): void {
  const { seat, has } = plan;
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

  seat.loaded(lands?.live ?? true);
  if (events.length > 0) planAction(plan, step);
}

function visitCall(plan: Plan, { path, pattern, lands }: StepOf<'visit'>): ex.Stage | Problem {
  if (/^https?:/.test(path)) {
    const { origin, pathname, search } = new URL(path);
    if (origin !== new URL(plan.flow.baseUrl).origin) return { reason: `It leaves the app for ${origin}.` };
    return phoenixTest('visit', [ex.string(pathname + search)]);
  }
  // The user may have edited the path since the pattern was made.
  const isRecorded = lands?.path === path;
  const saved = isRecorded && lands.pattern ? plan.savedPath(path) : undefined;
  if (saved || !pattern || !isRecorded) return phoenixTest('visit', [saved ?? ex.string(path)]);

  const names = recordNames(pattern);
  if (plan.flow.setup.length === 0) {
    return {
      reason: `${path} holds the id of a record that the test's database does not have.`,
      fix: `name a setup callback that gives the test :${names.join(' and :')}, or start recording on a page that links here`,
    };
  }
  for (const name of names) plan.context.add(name);
  const parts = pattern
    .split('*')
    .flatMap((part, index) => (index > 0 ? [ex.raw(`${names[index - 1] ?? 'record'}.id`), part] : [part]));
  return phoenixTest('visit', [ex.interpolated(parts)]);
}
