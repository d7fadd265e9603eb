import * as ex from '../../builders/elixir';
import * as install from '../../builders/ex-unit/install';
import { type ExUnitTarget, exUnitTarget } from '../../builders/ex-unit/target';
import { connStages } from '../../builders/in-process/addresses';
import { inProcess } from '../../builders/in-process/job';
import type { ExportTarget, Library, Settings } from '../../target';
import { hasVersion, isAtLeast } from '../../versions';
import { featuresOf, versionToInstall } from './calls';
import { Picks } from './picks';
import { pipelines } from './pipelines';
import { planFlow } from './plan-flow';

const ABOUT: Omit<ExUnitTarget, 'test'> = {
  id: 'phoenix-test',
  label: 'PhoenixTest',
  summary: "One pipeline for LiveViews and controller pages, in the test's own process.",
  library: {
    name: 'phoenix_test',
    supports: (version) => isAtLeast(version, '0.3.0'),
    install: installLines,
  },
};

function installLines(settings: Settings): ReturnType<Library['install']> {
  if (!hasVersion(settings, 'phoenix_live_view', '0.20.0'))
    return [
      { file: install.DEPS, lines: ['# No PhoenixTest fits a LiveView before 0.20. Use --target live-view-test.'] },
    ];
  return [
    install.testDependency('phoenix_test', versionToInstall(settings)),
    install.testConfig(`config :phoenix_test, :endpoint, ${settings.webModule}.Endpoint`),
  ];
}

/** The tests of one module share its `pick/3`, so each module gets a printer of its own. */
function printer(): ExportTarget {
  const picks = new Picks();
  return exUnitTarget({
    ...ABOUT,
    test(job, settings) {
      const lines = planFlow(inProcess(job, settings), featuresOf(settings));
      const usesConn = lines.some(({ tab }) => tab.session === undefined);
      const empty = [ex.call('flunk', [ex.string('This flow has no steps yet.')])];
      return {
        context: usesConn ? ex.atomMap({ conn: ex.raw('conn') }) : undefined,
        body: lines.length > 0 ? pipelines(lines, picks, connStages(job.flow)) : empty,
      };
    },
  });
}

export const phoenixTest: ExportTarget = { ...printer(), print: (...args) => printer().print(...args) };
