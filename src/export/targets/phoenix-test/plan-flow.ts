import { pickOf } from '../../../flow/combobox';
import type { ActionStep, AssertionStep, Step } from '../../../flow/step';
import { isAction, isAssertion, isFieldStep, leadsAway, tabKey } from '../../../flow/step-kinds';
import * as ex from '../../builders/elixir';
import { NO_PAGE } from '../../builders/ex-unit/outcome';
import type { Job } from '../../target';
import { withTicksInOrder } from './box-order';
import { type Has, hasCall, pathCall, phoenixTest } from './calls';
import { note, put } from './lines';
import { withoutIdleEvents } from './picks';
import { planAction } from './plan-action';
import { planNavigation } from './plan-navigation';
import { type Line, type Plan, Tabs } from './tab';

/** How many steps ahead a plan can look. */
const HORIZON = 60;

/** Turns a flow's steps into lines, and gives each step its verdict on the way. */
export function planFlow({ flow, report }: Job, has: Has): Line[] {
  const steps = withTicksInOrder(withoutIdleEvents(flow.steps));
  const lines: Line[] = [];
  const tabs = new Tabs(steps);
  /** The line after which a session was on each path. */
  const visited = new Map<string, Line>();
  const lastFill = new Map(steps.flatMap((step, index) => (isFieldStep(step) ? [[step.field?.form, index]] : [])));
  const silent = new Map<Step, Line>();
  let savedCount = 0;

  const savedPath = (path: string): ex.Expr | undefined => {
    const line = visited.get(path);
    return line && ex.raw((line.savesPath ??= ++savedCount > 1 ? `path_${savedCount}` : 'earlier_path'));
  };

  steps.forEach((step, index) => {
    const { tab, leavesLiveView } = tabs.enter(step);
    const isLater = (other: Step): other is ActionStep => isAction(other) && tabKey(other) === tabKey(step);
    const plan: Plan = {
      flow,
      report,
      has,
      silent,
      step,
      tab,
      savedPath,
      previous: steps[index - 1],
      laterActions: () => steps.slice(index + 1, index + HORIZON).filter(isLater),
      refills: (key) => (lastFill.get(key) ?? -1) > index,
      add(line) {
        const added = { ...line, tab, pick: pickOf(step) };
        if (line.stages.some(({ kind }) => kind === 'call')) tab.active.enter(line.views);
        lines.push(added);
        return added;
      },
    };
    planStep(plan, leavesLiveView);
    if (!isAction(step) || !step.lands) return;
    tab.landed(step.lands);
    if (leadsAway(step)) silent.clear();
    const line = lines.at(-1);
    if (line && !visited.has(step.lands.path)) visited.set(step.lands.path, line);
  });
  return lines;
}

function planStep(plan: Plan, asVisit: boolean): void {
  const { step, tab } = plan;
  if (step.type === 'visit') return planNavigation(plan, step);
  if (tab.live === undefined) {
    tab.live = true;
    return put(plan, NO_PAGE);
  }
  if (step.type === 'open_browser') return put(plan, phoenixTest('open_browser'));
  if (isAssertion(step)) return planAssertion(plan, step);
  if (step.type === 'back' || step.type === 'forward' || step.type === 'reload') return planNavigation(plan, step);
  if (step.lands?.by === 'tab' && /^https?:/.test(step.lands.path))
    return note(plan, 'Opens another site in a new tab');
  // Where a step that the user wrote leads is not known.
  if (step.page) tab.live = step.page.live;
  planAction(plan, step, asVisit);
}

function planAssertion(plan: Plan, step: AssertionStep): void {
  const stage = 'path' in step ? pathCall(step, plan.has) : hasCall(step, plan.has);
  if ('unchecked' in step && step.unchecked)
    plan.report.note(step, 'It was edited while its page was closed, so nothing has checked it.');
  if ('reason' in stage && step.suggested) note(plan, `Left out. ${stage.reason.replace(/\.$/, '')}`);
  else put(plan, stage);
}
