import type { Step } from '../../../flow/step';
import { isAction, tabKey } from '../../../flow/step-kinds';
import * as ex from '../../builders/elixir';
import { DEPS } from '../../builders/ex-unit/install';
import { orRefusal } from '../../builders/ex-unit/outcome';
import { exUnitTarget, type ExUnitTest } from '../../builders/ex-unit/target';
import { connStages } from '../../builders/in-process/addresses';
import { inProcess } from '../../builders/in-process/job';
import { numbered } from '../../names';
import type { Job, Settings } from '../../target';
import { hasVersion, isAtLeast } from '../../versions';
import { bind, type Line, resolveBindings } from './bindings';
import { linesOf } from './steps';
import { surroundingsOf, Tab } from './tab';
import { followersOf, openedTabs } from './tabs';

const { call, raw } = ex;
const LIBRARY = 'phoenix_live_view';

export const liveViewTest = exUnitTarget({
  id: 'live-view-test',
  label: 'LiveViewTest',
  summary: 'Phoenix.LiveViewTest and ConnTest, which every LiveView project has already.',
  library: {
    name: LIBRARY,
    supports: (version) => isAtLeast(version, '0.20.0'),
    install: () => [{ file: DEPS, lines: [`{:${LIBRARY}, "~> 1.1"},`, '{:lazy_html, ">= 0.1.0", only: :test}'] }],
  },
  test,
});

function test(job: Job, settings: Settings): ExUnitTest {
  const { flow, report } = inProcess(job, settings);
  const { steps } = flow;
  const around = surroundingsOf({ flow, report }, !hasVersion(settings, LIBRARY, '1.1.0'));
  const followers = followersOf(steps);
  const opened = openedTabs(steps);
  const tabs = new Map<string, Tab>();
  const latest = new Map<string | undefined, Tab>();
  const prepared = (conn: ex.Expr): ex.Expr => ex.chain(conn, connStages(flow));
  const lines: Line[] = connStages(flow).length > 0 ? [bind('conn', prepared(raw('conn')))] : [];

  /** A user's later tab starts with that user's cookies. */
  const tabOf = (step: Step): Tab => {
    const known = tabs.get(tabKey(step));
    const tab = known ?? new Tab(around, numbered('conn', tabs.size), numbered('view', tabs.size));
    const parent = latest.get(step.session);
    if (!known && tabs.size > 0)
      lines.push(ex.BLANK, bind(tab.conn, parent ? raw(parent.conn) : prepared(call('build_conn'))));
    tabs.set(tabKey(step), tab);
    latest.set(step.session, tab);
    return tab;
  };

  for (const step of steps) {
    const tab = tabOf(step);
    const inNewTab = opened.get(step);
    const lands = isAction(step) ? step.lands : undefined;
    if (lands?.by === 'tab') {
      report.note(step, 'The test opens the address of the new tab itself.');
      const { path, pattern } = lands;
      const visit: Step = { id: step.id, type: 'visit', path, pattern, lands: { ...lands, by: 'load' } };
      if (inNewTab) lines.push(...orRefusal(linesOf(tabOf(inNewTab), visit, []), step, report));
      continue;
    }
    const stepLines = orRefusal(linesOf(tab, step, followers.get(step) ?? []), step, report);
    lines.push(...(isAction(step) && stepLines.length > 0 ? [ex.BLANK] : []), ...stepLines);
    if (lands?.pattern && !around.savedPaths.has(lands.path) && typeof tab.url === 'object') {
      const name = numbered('earlier_url', around.savedPaths.size);
      around.savedPaths.set(lands.path, name);
      lines.push({ ...bind(name, tab.url), optional: true });
    }
  }
  const { statements, needs } = resolveBindings(lines);
  return { context: needs.has('conn') ? ex.atomMap({ conn: raw('conn') }) : undefined, body: statements };
}
