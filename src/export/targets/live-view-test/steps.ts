import { pathnameOf } from '../../../flow/paths';
import type { ActionStep, Step, StepOf } from '../../../flow/step';
import { isAction, leadsAway, targetOf } from '../../../flow/step-kinds';
import * as ex from '../../builders/elixir';
import { NO_PAGE, type Outcome } from '../../builders/ex-unit/outcome';
import { namesRecord } from '../../builders/ex-unit/visits';
import { ID_IN_PATH, ownVisitPath, pathOf } from '../../builders/in-process/addresses';
import { liveViewTest } from '../../builders/in-process/event-calls';
import { whyImpossible } from '../../builders/in-process/limits';
import { eventsToSend, sendEvents } from './actions';
import { assertHas, assertPath } from './assertions';
import { bind, type Line } from './bindings';
import { afterRequest, followRedirects, LIVE_RESULT, wholeModule } from './navigation';
import type { Tab } from './tab';

const { call, raw } = ex;

/** `following` are the assertions straight after the step. */
export function linesOf(tab: Tab, step: Step, following: Step[]): Outcome<Line> {
  if (tab.live === undefined && step.type !== 'visit') return NO_PAGE;
  if (step.type === 'open_browser') {
    return tab.live
      ? [liveViewTest('open_browser', [raw(tab.view)])]
      : { reason: 'LiveViewTest can open only a LiveView in a browser.' };
  }
  if (!isAction(step)) return 'selector' in step ? assertHas(tab, step) : assertPath(tab, step);
  return actionLines(tab, step, following);
}

function actionLines(tab: Tab, step: ActionStep, following: Step[]): Outcome<Line> {
  const impossible = whyImpossible(
    step,
    step.type === 'visit' ? step.lands?.live : tab.live,
    'LiveViewTest',
    tab.around.flow,
  );
  if (impossible) return impossible;
  const awaits = targetOf(step)?.awaits;
  const waiting = awaits ? assertHas(tab, { type: 'assert_has', ...awaits }) : [];
  const load = pageLoad(tab, step);
  if (!load)
    return joined(waiting, sendEvents(tab, step, eventsToSend(tab, step), redirectDelay(tab, step, following)));
  // What the page's hooks sent as it opened.
  const opened = { ...step, lands: undefined };
  return step.events?.length ? joined(load, sendEvents(tab, opened, eventsToSend(tab, step))) : load;
}

function joined(first: Outcome<Line>, second: Outcome<Line>): Outcome<Line> {
  if (!Array.isArray(first)) return first;
  return Array.isArray(second) ? [...first, ...second] : second;
}

/** How long the test waits for a redirect that came some time after the step. */
function redirectDelay({ live }: Tab, step: ActionStep, following: Step[]): number | undefined {
  if (!live || !leadsAway(step)) return undefined;
  return following.map((next) => (next.type === 'assert_path' ? next.timeout : undefined)).find(Boolean);
}

/** The page load that the step is, if it is one. */
function pageLoad(tab: Tab, step: ActionStep): Outcome<Line> | undefined {
  if (step.type === 'visit') return visit(tab, step);
  const isLiveMove = step.events?.some(({ type }) => type === 'patch' || type === 'navigate');
  return ['back', 'forward', 'reload'].includes(step.type) && !isLiveMove ? historyLoad(tab, step) : undefined;
}

function historyLoad(tab: Tab, { type, lands, events }: ActionStep): Outcome<Line> | undefined {
  const current = typeof tab.url === 'string' ? ex.string(tab.url) : tab.url;
  const loads = lands?.by === 'load';
  const path = (type === 'reload' && current) || (loads && pathOf(lands, tab.reads(), tab.savedPath));
  const live = lands?.live ?? tab.live ?? true;
  if (path) return afterRequest(tab, raw(tab.conn), [call('get', [path]), followRedirects()], live);
  if (loads) return ID_IN_PATH;
  return events ? undefined : { reason: 'The step does not say where it leads.', fix: 'use a visit' };
}

function visit(tab: Tab, step: StepOf<'visit'>): Outcome<Line> {
  const { lands } = step;
  const { report, readsLayout } = tab.around;
  const path = ownVisitPath(step, tab.around.flow, tab.savedPath);
  if ('reason' in path) return (tab.opened(lands?.live ?? true, undefined), path);
  if (!lands) report.note(step, 'The step was not recorded, so the test takes the page for a LiveView.');
  const redirects = lands !== undefined && pathnameOf({ path: lands.path }) !== pathnameOf({ path: step.path });
  if (redirects || readsLayout || lands?.live === false || namesRecord(step) || !step.path.startsWith('/')) {
    return afterRequest(
      tab,
      raw(tab.conn),
      [call('get', [path]), ...(redirects ? [followRedirects()] : [])],
      lands?.live ?? true,
    );
  }
  tab.opened(true, step.path);
  return [bind(tab.view, wholeModule('live', [raw(tab.conn), path]), LIVE_RESULT)];
}
