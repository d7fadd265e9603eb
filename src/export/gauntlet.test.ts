import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { gauntletPath, readCases } from '../../e2e/gauntlet/cases';
import { exportCase, flowFile } from '../../e2e/gauntlet/expected';
import { parseFlow } from '../flow/flow-file';
import { exportFlows, TARGETS } from '.';
import { formatComplaints, lacksElixir } from './testing/elixir';

// `npm run gauntlet:update` rewrites the expected files (fixtures/gauntlet/README.md).

const cases = readCases();
const flowText = ({ name }) => readFileSync(flowFile(name), 'utf8');
const flows = cases
  .filter(({ everyTarget }) => everyTarget)
  .sort((a, b) => (a.name < b.name ? -1 : 1))
  .map((each) => parseFlow(flowText(each)));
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

test.each(cases)('phoenix-test writes the expected export of $name', async (each) => {
  const { isRefused, text, file } = exportCase(each.name, flowText(each));
  await expect(text).toMatchFileSnapshot(file);
  expect(isRefused).toBe(each.exportable === false);
  if (!each.unwrap) expect(text).not.toMatch(/\bunwrap\(/);
});

test.each(targets)('%s writes the expected tests', async (target) => {
  await expect(exports[target].code).toMatchFileSnapshot(gauntletPath('targets', `${target}.exs`));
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
    const tests = cases.map((each) => exportCase(each.name, flowText(each))).filter(({ isRefused }) => !isRefused);
    const sources = [...tests.map(({ text }) => text), ...Object.values(exports).map(({ code }) => code)];
    expect(formatComplaints(sources.map((code) => ({ code, lineLength: 98 })))).toBe('');
  });
});
