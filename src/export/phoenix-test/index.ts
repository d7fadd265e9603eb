import * as ex from '../elixir';
import { exUnitTarget } from '../ex-unit';
import * as install from '../install';
import { isAtLeast } from '../versions';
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
    const { lines, context } = planFlow(job, featuresOf(settings));
    const usesConn = lines.some(({ seat }) => seat.session === undefined);
    const names = [...(usesConn ? ['conn'] : []), ...context];
    return {
      context: names.length > 0 ? ex.atomMap(Object.fromEntries(names.map((name) => [name, ex.raw(name)]))) : undefined,
      body: lines.length > 0 ? pipelines(lines) : [ex.call('flunk', [ex.string('This flow has no steps yet.')])],
    };
  },
});
