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
  const impossible = whyImpossible(step, step.type === 'visit' ? step.lands?.live : tab.live, 'LiveViewTest');
  if (impossible) return impossible;
  const parts = [before(tab, step)];
  const loads = parts[0] !== undefined && !targetOf(step);
  if (!loads || step.events?.length) {
    const isRedirect = leadsAway(step) && tab.live && !loads;
    const lateBy = isRedirect
      ? following.map((next) => (next.type === 'assert_path' ? next.timeout : undefined)).find(Boolean)
      : undefined;
    parts.push(sendEvents(tab, loads ? { ...step, lands: undefined } : step, eventsToSend(tab, step), lateBy));
  }
  return (
    parts.find((part) => part && !Array.isArray(part)) ?? parts.flatMap((part) => (Array.isArray(part) ? part : []))
  );
}

/** The page load that the step is, or the wait for its element. */
function before(tab: Tab, step: ActionStep): Outcome<Line> | undefined {
  const awaits = targetOf(step)?.awaits;
  if (awaits) return assertHas(tab, { type: 'assert_has', ...awaits });
  if (step.type === 'visit') return visit(tab, step);
  if (
    !['back', 'forward', 'reload'].includes(step.type) ||
    step.events?.some(({ type }) => type === 'patch' || type === 'navigate')
  )
    return undefined;
  const here = step.type === 'reload' && (typeof tab.url === 'string' ? ex.string(tab.url) : tab.url);
  const path = here || (step.lands?.by === 'load' && pathOf(step.lands, tab.reads(), tab.savedPath));
  if (path)
    return afterRequest(
      tab,
      raw(tab.conn),
      [call('get', [path]), followRedirects()],
      step.lands?.live ?? tab.live ?? true,
    );
  if (step.lands?.by === 'load') return ID_IN_PATH;
  return step.events ? undefined : { reason: 'The step does not say where it leads.', fix: 'use a visit' };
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
