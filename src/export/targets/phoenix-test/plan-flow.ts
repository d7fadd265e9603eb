import type { ActionStep, Step } from '../../../flow/step';
import { isAction, isAssertion, isFieldStep, leadsAway, seatKey } from '../../../flow/step-kinds';
import * as ex from '../../builders/elixir';
import { NO_PAGE } from '../../builders/ex-unit/outcome';
import type { Job } from '../../target';
import { withTicksInOrder } from './box-order';
import { type Has, hasCall, pathCall, phoenixTest } from './calls';
import { note, planAction, put } from './plan-action';
import { planNavigation } from './plan-navigation';
import { type Line, type Plan, Seat } from './seat';

/** Turns a flow's steps into lines, and gives each step its verdict on the way. */
export function planFlow({ flow, report }: Job, has: Has): Line[] {
  const steps = withTicksInOrder(flow.steps);
  const lines: Line[] = [];
  const seats = new Map<string, Seat>();
  const latest = new Map<string | undefined, Seat>();
  /** The line after which a session was on each path. */
  const visited = new Map<string, Line>();
  const lastUse = new Map(steps.map((step, index) => [seatKey(step), index]));
  const lastFill = new Map(steps.flatMap((step, index) => (isFieldStep(step) ? [[step.field?.form, index]] : [])));
  const nextActions = new Map<Step, ActionStep | undefined>(
    steps.filter(isAction).map((step, index, all) => [step, all[index + 1]]),
  );
  const shared = { flow, report, has, silent: new Map() };
  const opened = new Map<string | undefined, Seat>();
  let savedCount = 0;

  const savedPath = (path: string): ex.Expr | undefined => {
    const line = visited.get(path);
    return line && ex.raw((line.savesPath ??= ++savedCount > 1 ? `path_${savedCount}` : 'earlier_path'));
  };

  steps.forEach((step, index) => {
    let seat = seats.get(seatKey(step));
    if (!seat) {
      seat =
        (step.type === 'visit' ? undefined : opened.get(step.session)) ??
        new Seat(step.session, latest.get(step.session));
      seats.set(seatKey(step), seat);
      opened.delete(step.session);
    }
    latest.set(step.session, seat);
    // What opens in a new tab or is downloaded leaves this tab's page as it is, so it gets a session of its own.
    const isAside =
      isAction(step) &&
      (step.lands?.by === 'tab' || step.events?.some((event) => event.type === 'request' && event.download) === true);
    const staysInUse = (lastUse.get(seatKey(step)) ?? 0) > index;
    const acting = isAside && staysInUse ? Object.assign(new Seat(step.session, seat), { live: seat.live }) : seat;
    if (isAside) opened.set(step.session, acting);

    const plan: Plan = {
      ...shared,
      step,
      previous: steps[index - 1],
      nextAction: nextActions.get(step),
      seat: acting,
      savedPath,
      refills: (key) => (lastFill.get(key) ?? -1) > index,
      add(line) {
        const added = { ...line, seat: acting };
        if (line.stages.some(({ kind }) => kind === 'call')) acting.active.enter(line.views);
        lines.push(added);
        return added;
      },
    };
    // Following a link ends the LiveView that it is in.
    planStep(plan, acting !== seat && seat.live === true);
    if (!isAction(step) || !step.lands) return;
    const { by, live, path } = step.lands;
    if (by === 'load' || by === 'tab') acting.loaded(live);
    if (by === 'navigate') acting.staleConn = true;
    if (leadsAway(step)) shared.silent.clear();
    const line = lines.at(-1);
    if (line && !visited.has(path)) visited.set(path, line);
  });
  return lines;
}

function planStep(plan: Plan, asVisit: boolean): void {
  const { step, seat, report, has } = plan;
  if (step.type === 'visit') return planNavigation(plan, step);
  if (seat.live === undefined) {
    seat.live = true;
    return put(plan, NO_PAGE);
  }
  if (step.type === 'open_browser') return put(plan, phoenixTest('open_browser'));
  if (isAssertion(step)) {
    const stage = 'path' in step ? pathCall(step, has) : hasCall(step, has);
    if ('unchecked' in step && step.unchecked)
      report.note(step, 'It was edited while its page was closed, so nothing has checked it.');
    return 'reason' in stage && step.suggested
      ? note(plan, `Left out. ${stage.reason.replace(/\.$/, '')}`)
      : put(plan, stage);
  }
  if (step.type === 'back' || step.type === 'forward' || step.type === 'reload') return planNavigation(plan, step);
  if (step.lands?.by === 'tab' && /^https?:/.test(step.lands.path))
    return note(plan, 'Opens another site in a new tab');
  // Where a step that the user wrote leads is not known.
  if (step.page) seat.live = step.page.live;
  planAction(plan, step, asVisit);
}
