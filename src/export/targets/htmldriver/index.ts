import * as ex from '../../builders/elixir';
import { testDependency } from '../../builders/ex-unit/install';
import { exUnitTarget } from '../../builders/ex-unit/target';
import type { ExportTarget } from '../../target';
import { isAtLeast } from '../../versions';
import { type Api, CURRENT_API, EARLY_API, LIBRARY } from './apis';
import { printTest } from './print-test';

const withEndpoint = ex.call('put_private', ['conn', ':phoenix_endpoint', '@endpoint'].map(ex.raw));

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
  summary: 'The 0.3 and 0.4 API, for controller pages only.',
  library: {
    name: LIBRARY,
    supports: (version) => !isAtLeast(version, '0.10.0'),
    install: () => [testDependency(LIBRARY, '0.4.0')],
  },
});

function targetFor(api: Api, about: Pick<ExportTarget, 'id' | 'label' | 'summary' | 'library'>): ExportTarget {
  return exUnitTarget({
    ...about,
    // `use PhoenixHtmldriver` does the same, but Elixir 1.18 warns about the code that it expands to.
    setup: () => [ex.block('setup', [ex.raw('%{conn: conn}')], [ex.atomMap({ conn: withEndpoint })])],
    test: (job, settings) => printTest(api, job, settings),
  });
}
