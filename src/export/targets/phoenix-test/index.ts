import * as ex from '../../builders/elixir';
import * as install from '../../builders/ex-unit/install';
import { exUnitTarget } from '../../builders/ex-unit/target';
import { isAtLeast } from '../../versions';
import { featuresOf } from './calls';
import { pipelines } from './pipelines';
import { planFlow } from './plan-flow';

export const phoenixTest = exUnitTarget({
  id: 'phoenix-test',
  label: 'PhoenixTest',
  summary: "One pipeline for LiveViews and controller pages, in the test's own process.",
  library: {
    name: 'phoenix_test',
    supports: (version) => isAtLeast(version, '0.3.0'),
    install: ({ webModule }) => [
      install.testDependency('phoenix_test', '0.11'),
      install.testConfig(`config :phoenix_test, :endpoint, ${webModule}.Endpoint`),
    ],
  },
  test(job, settings) {
    const lines = planFlow(job, featuresOf(settings));
    const usesConn = lines.some(({ seat }) => seat.session === undefined);
    return {
      context: usesConn ? ex.atomMap({ conn: ex.raw('conn') }) : undefined,
      body: lines.length > 0 ? pipelines(lines) : [ex.call('flunk', [ex.string('This flow has no steps yet.')])],
    };
  },
});
