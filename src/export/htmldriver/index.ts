import * as ex from '../elixir';
import { exUnitTarget, useCase } from '../ex-unit';
import { testDependency } from '../install';
import type { ExportTarget } from '../target';
import { isAtLeast } from '../versions';
import { type Api, CURRENT_API, EARLY_API, LIBRARY } from './apis';
import { printTest } from './print-test';

export const htmldriver = targetFor(CURRENT_API, {
  id: 'htmldriver',
  label: 'PhoenixHtmldriver',
  summary: 'Links and forms over plain HTTP, for controller pages only.',
  library: {
    name: LIBRARY,
    supports: (version) => isAtLeast(version, '0.10.0'),
    install: () => [testDependency(LIBRARY, '0.10')],
  },
});

export const htmldriver04 = targetFor(EARLY_API, {
  id: 'htmldriver-0.4',
  label: 'PhoenixHtmldriver 0.4',
  summary: 'The 0.3 and 0.4 API, which follows no redirects.',
  library: {
    name: LIBRARY,
    supports: (version) => !isAtLeast(version, '0.10.0'),
    install: () => [testDependency(LIBRARY, '0.4.0')],
  },
});

function targetFor(api: Api, about: Pick<ExportTarget, 'id' | 'label' | 'summary' | 'library'>): ExportTarget {
  return exUnitTarget({
    ...about,
    // The case template sets @endpoint, which the library reads when it is used.
    header: ({ caseTemplate, async }) => [useCase(caseTemplate, async), ex.raw('use PhoenixHtmldriver')],
    test: (job, settings) => printTest(api, job, settings),
  });
}
