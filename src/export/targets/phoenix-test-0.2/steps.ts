import { nestFields } from '../../../flow/params';
import { stepSentence } from '../../../flow/sentence';
import type { ActionStep, HasStep, PathStep, Step, StepOf } from '../../../flow/step';
import { isAction, isClick, isFieldStep, targetOf } from '../../../flow/step-kinds';
import type { Problem } from '../../../flow/target';
import * as ex from '../../builders/elixir';
import { assertAddress } from '../../builders/ex-unit/helpers';
import { NO_PAGE, type Outcome } from '../../builders/ex-unit/outcome';
import { ownVisitPath } from '../../builders/in-process/addresses';
import { BEYOND_FLOKI, flokiCss } from '../../builders/in-process/floki';
import { withoutFieldOptions } from '../../builders/in-process/html-assertions';
import { whyImpossible } from '../../builders/in-process/limits';
import { eventsToSend } from '../live-view-test/actions';
import { assertHas } from '../live-view-test/assertions';
import { type Line, resolveBindings } from '../live-view-test/bindings';
import { linesOf } from '../live-view-test/steps';
import type { Tab } from '../live-view-test/tab';
import { phoenixTest } from '../phoenix-test/calls';
import { click } from './clicks';
import { plainCalls } from './plain-calls';
import type { Session } from './session';

const { call, raw, string } = ex;

export function stagesOf(session: Session, step: Step, following: Step[]): Outcome<ex.Stage> {
  const { tab } = session;
  if (tab.live === undefined && step.type !== 'visit') return NO_PAGE;
  // LiveViewTest, which the module may import too, has a function of the same name.
  if (step.type === 'open_browser') return [call('PhoenixTest.open_browser')];
  if (!isAction(step)) return 'selector' in step ? assertion(tab, step) : pathAssertion(session, step);
  const impossible = whyImpossible(
    step,
    step.type === 'visit' ? step.lands?.live : tab.live,
    'PhoenixTest',
    tab.around.flow,
  );
  if (impossible) return impossible;
  const stages = action(session, step, following);
  follow(session, step);
  return stages;
}

/** Keeps track of what the session knows after the step. */
function follow(session: Session, step: ActionStep): void {
  const { lands, events } = step;
  if (lands && lands.by !== 'patch') session.tab.opened(lands.live, undefined);
  if (lands || step.type === 'visit') session.stale = lands !== undefined && lands.by !== 'load';
  else if (!events && session.tab.live) session.stale = true;
  if (events?.length) session.unsent = false;
  else if (events && isFieldStep(step)) session.unsent = true;
}

function visit(tab: Tab, step: StepOf<'visit'>): Outcome<ex.Stage> {
  const path = ownVisitPath(step, tab.around.flow, tab.savedPath);
  const isFirst = tab.live === undefined;
  tab.opened(true, undefined);
  if ('reason' in path) return path;
  if (isFirst) return [phoenixTest('visit', [path])];
  return [call('then', [ex.fn(['%{conn: conn}'], [phoenixTest('visit', [raw('conn'), path])])])];
}

function action(session: Session, step: ActionStep, following: Step[]): Outcome<ex.Stage> {
  const { tab } = session;
  if (step.type === 'visit' && !step.events?.length) return visit(tab, step);
  const written = !step.events && isClick(step) && step.dialog?.accepted !== false && click(step, tab.live);
  if (written) return written;
  const isLate = following.some((next) => next.type === 'assert_path' && next.timeout);
  const plain = isLate
    ? { reason: 'PhoenixTest 0.2 does not wait for a redirect.' }
    : plainCalls(session, step, eventsToSend(tab, step));
  if (!Array.isArray(plain)) return throughLiveViewTest(tab, step, following, plain);
  const awaits = targetOf(step)?.awaits;
  const waiting = awaits ? assertion(tab, { id: step.id, type: 'assert_has', ...awaits }) : [];
  return Array.isArray(waiting) ? [...waiting, ...plain] : waiting;
}

/** This version has no `unwrap`, but its sessions are plain structs around a conn and a view. */
function throughLiveViewTest(tab: Tab, step: ActionStep, following: Step[], why: Problem): Outcome<ex.Stage> {
  const isFirst = tab.live === undefined;
  const lines = linesOf(tab, step, following);
  if (!Array.isArray(lines)) return lines;
  if (lines.every(({ kind }) => kind === 'comment')) return lines as ex.Comment[];
  tab.around.report.workaround(step, why);
  if (!lines.some((line) => line.kind === 'binding' && ['conn', 'view'].includes(line.name)))
    return [withSession('tap', lines)];
  const struct = raw(tab.live ? '%PhoenixTest.Live{conn: conn, view: view}' : '%PhoenixTest.Static{conn: conn}');
  const rebuilt = { ...struct, inner: (tab.live ? ['conn', 'view'] : ['conn']).map(raw) };
  return [withSession('then', [...lines, rebuilt], isFirst)];
}

function withSession(name: 'tap' | 'then', lines: Line[], isConn = false): ex.Stage {
  const { statements, needs } = resolveBindings(lines);
  const keys = ['conn', 'view'].filter((key) => needs.has(key)).map((key) => `${key}: ${key}`);
  return call(name, [ex.fn([isConn ? 'conn' : `%{${keys.join(', ')}}`], statements)]);
}

function assertion(tab: Tab, given: HasStep): Outcome<ex.Stage> {
  const step = withoutFieldOptions(given);
  if ('reason' in step) return step;
  const { type, text, domText = text, exact, count, at, timeout } = step;
  // It cannot wait, takes a title only whole, and raises on `at:` or `count: 0` alone.
  if (timeout || step.selector === 'title' || count === 0 || (at && !text)) {
    const lines = assertHas(tab, step);
    tab.around.report.workaround(step, { reason: 'PhoenixTest 0.2 cannot check this, or wait for it.' });
    return Array.isArray(lines) ? [withSession('tap', lines)] : lines;
  }
  const css = flokiCss(step.selector) ?? (step.css && flokiCss(step.css));
  if (!css) return BEYOND_FLOKI;
  const options = Object.entries({ at, text: domText, exact: exact || undefined, count }).filter(
    ([, option]) => option !== undefined,
  );
  return [
    phoenixTest(type, [ex.selector(css)], Object.fromEntries(options.map(([key, option]) => [key, ex.json(option)]))),
  ];
}

function pathAssertion({ tab, stale }: Session, step: PathStep): Outcome<ex.Stage> {
  const { type, path, query, suggested } = step;
  const reason = 'PhoenixTest 0.2 does not know the path after a patch or live navigation.';
  if (stale && !suggested) return { reason, fix: "assert on the page's content instead" };
  if (stale) {
    tab.around.report.note(step, `Left out. ${reason}`);
    return [ex.comment(`Not checked in 0.2: ${stepSentence(step)}`)];
  }
  if (!path.includes('*') && (!query || type === 'assert_path')) {
    return [phoenixTest(type, [string(path)], { query_params: query && ex.json(nestFields(query)) })];
  }
  tab.around.report.workaround(step, { reason: 'PhoenixTest 0.2 compares whole paths only.' });
  return [withSession('tap', assertAddress(call('Plug.Conn.request_url', [raw('conn')]), step))];
}
