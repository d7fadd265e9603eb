import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseFlow } from '../flow/flow-file';
import { exportFlows, TARGETS } from '.';
import { formatComplaints, lacksElixir } from './testing/elixir';

// The expected files hold the tests that passed under the real libraries (docs/targets.md). `vitest -u` rewrites them.

const FOLDER = 'fixtures/gauntlet';
const flows = readdirSync(`${FOLDER}/flows`)
  .sort()
  .map((file) => parseFlow(readFileSync(`${FOLDER}/flows/${file}`, 'utf8')));
const targets = TARGETS.filter(({ id, language }) => language === 'elixir' && id !== 'phoenix-test').map(
  ({ id }) => id,
);

function exportAll(target: string) {
  const options = { target, app: 'Gauntlet', name: 'Flows', versions: { phoenix_live_view: '1.2.10' } };
  const refused = new Set(exportFlows(flows, options).refusals.map(({ flow }) => flow.name));
  const running = flows.filter(({ name }) => !refused.has(name));
  return { refused: [...refused], code: exportFlows(running, options).code };
}

const exports = Object.fromEntries(targets.map((target) => [target, exportAll(target)]));

test.each(targets)('%s writes the expected tests', async (target) => {
  await expect(exports[target].code).toMatchFileSnapshot(`../../${FOLDER}/targets/${target}.exs`);
});

test('each target refuses only what its library cannot do', () => {
  const allButOne = flows.map(({ name }) => name).filter((name) => name !== 'dead form');
  expect(Object.fromEntries(targets.map((target) => [target, exports[target].refused]))).toEqual({
    'live-view-test': ['channel push'],
    'phoenix-test-0.2': ['channel push'],
    htmldriver: allButOne,
    'htmldriver-0.4': allButOne,
    'phoenix-test-jsdom': ['data method', 'dead form', 'navigation', 'root layout', 'trigger action', 'upload'],
    'phoenix-test-playwright': [],
    wallaby: [],
    hound: [],
  });
});

describe.skipIf(lacksElixir())('under the real Elixir', () => {
  test('mix format leaves them unchanged', () => {
    expect(formatComplaints(Object.values(exports).map(({ code }) => ({ code, lineLength: 98 })))).toBe('');
  });
});
