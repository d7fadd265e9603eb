import { ASSETS, setupCommands } from '../../builders/browser/install';
import { planMoves, type Tab } from '../../builders/browser/plan';
import { refuseSetupLogin, refuseSiteSettings } from '../../builders/browser/setup';
import * as ex from '../../builders/elixir';
import * as install from '../../builders/ex-unit/install';
import { orRefusal } from '../../builders/ex-unit/outcome';
import { Pipelines } from '../../builders/ex-unit/pipelines';
import { exUnitTarget, type ExUnitTest, useCase } from '../../builders/ex-unit/target';
import { numbered } from '../../names';
import type { Job, Settings } from '../../target';
import { stagesOf } from './steps';

export const phoenixTestJsdom = exUnitTarget({
  id: 'phoenix-test-jsdom',
  label: 'PhoenixTestJsdom',
  summary: "PhoenixTest's calls in a simulated browser, which runs hooks but keeps no cookies.",
  library: {
    name: 'phoenix_test_jsdom',
    install: ({ otpApp, webModule }) => [
      install.testDependency('phoenix_test_jsdom', '0.1'),
      install.testConfig(
        `config :phoenix_test, :endpoint, ${webModule}.Endpoint`,
        `config :${otpApp}, ${webModule}.Endpoint, server: true`,
      ),
      install.testHelper('{:ok, _} = PhoenixTestJsdom.start_link()'),
      setupCommands('# Install Node.js, so that this works:', 'node --version'),
      ASSETS,
    ],
  },
  header: ({ caseTemplate }) => [
    ex.comment('Not async: jsdom sends no sandbox metadata, so it needs the shared database connection.'),
    useCase(caseTemplate, false),
  ],
  test,
});

function test(job: Job, settings: Settings): ExUnitTest {
  const { webModule } = settings;
  refuseSiteSettings(job, 'PhoenixTestJsdom');
  refuseSetupLogin(job, 'and PhoenixTestJsdom opens every page with no cookies');
  const pipelines = new Pipelines();
  const names = new Map<Tab, string>();
  for (const move of planMoves(job.flow.steps, { retries: false })) {
    const name = names.get(move.tab) ?? numbered('session', names.size);
    if (!names.has(move.tab))
      pipelines.start(name, ex.call('PhoenixTestJsdom.Session.new', [ex.raw(`${webModule}.Endpoint`)]));
    names.set(move.tab, name);
    pipelines.add(name, orRefusal(stagesOf(move, { job, settings }, name), move.step, job.report));
  }
  return { body: pipelines.statements() };
}
