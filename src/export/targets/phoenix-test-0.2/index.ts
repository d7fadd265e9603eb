import { isAction } from '../../../flow/step-kinds';
import * as ex from '../../builders/elixir';
import * as install from '../../builders/ex-unit/install';
import { orRefusal } from '../../builders/ex-unit/outcome';
import { Pipelines } from '../../builders/ex-unit/pipelines';
import { exUnitTarget, type ExUnitTest } from '../../builders/ex-unit/target';
import { connStages } from '../../builders/in-process/addresses';
import { inProcess } from '../../builders/in-process/job';
import { surroundingsOf, Tab } from '../live-view-test/tab';
import { followersOf } from '../live-view-test/tabs';
import { numbered } from '../../names';
import type { Job, Settings } from '../../target';
import { isAtLeast } from '../../versions';
import type { Session } from './session';
import { stagesOf } from './steps';

export const phoenixTest02 = exUnitTarget({
  id: 'phoenix-test-0.2',
  label: 'PhoenixTest 0.2',
  summary: 'The 0.2.11 API, with fill_form and submit_form.',
  library: {
    name: 'phoenix_test',
    supports: (version) => isAtLeast(version, '0.2.11') && !isAtLeast(version, '0.3.0'),
    install: ({ webModule }) => [
      install.testDependency('phoenix_test', '0.2.11'),
      install.testConfig(`config :phoenix_test, :endpoint, ${webModule}.Endpoint`),
    ],
  },
  test,
});

function test(job: Job, settings: Settings): ExUnitTest {
  // 0.2.11 came out for LiveView 0.20.
  const versions = { phoenix_live_view: '0.20.0', ...settings.versions };
  const { flow, report } = inProcess(job, { ...settings, versions });
  const floki = !isAtLeast(versions.phoenix_live_view, '1.1.0');
  const around = surroundingsOf({ flow, report }, floki);
  const followers = followersOf(flow.steps);
  const pipelines = new Pipelines();
  const sessions = new Map<string | undefined, Session>();
  for (const step of flow.steps) {
    const known = sessions.get(step.session);
    const session = known ?? {
      name: numbered('session', sessions.size),
      tab: new Tab(around),
      stale: false,
      unsent: false,
    };
    if (!known) pipelines.start(session.name, sessions.size === 0 ? ex.raw('conn') : ex.call('build_conn'));
    if (!known) pipelines.add(session.name, connStages(flow));
    sessions.set(step.session, session);
    const usesTabs = step.tab !== undefined || (isAction(step) && step.lands?.by === 'tab');
    const outcome = usesTabs
      ? { reason: 'A PhoenixTest 0.2 session has one tab.' }
      : stagesOf(session, step, followers.get(step) ?? []);
    pipelines.add(session.name, orRefusal(outcome, step, report));
  }
  return {
    context: sessions.size > 0 ? ex.atomMap({ conn: ex.raw('conn') }) : undefined,
    body: pipelines.statements(),
  };
}
