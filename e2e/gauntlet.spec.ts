import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test as base } from '@playwright/test';
import { describeRefusal, exportFlows } from '../src/export';
import type { Flow } from '../src/flow/flow';
import { parseFlow, serializeFlow } from '../src/flow/flow-file';
import { recordCase } from './gauntlet/record-case';
import { type Case, readJson } from './gauntlet/set';
import { ownBrowser, type Plume } from './support/plume';

/** Folders of `fixtures/`, each laid out as `fixtures/gauntlet/README.md` says. */
const SETS = ['gauntlet', 'gauntlet-2', 'gauntlet-3'];
const UPDATE = Boolean(process.env.UPDATE_FIXTURES);
const BASE_URL = 'http://127.0.0.1:4300';

const test = base.extend<object, { plume: Plume }>({ plume: [ownBrowser, { scope: 'worker' }] });

for (const name of SETS) {
  const set = fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url));

  test.describe(name, () => {
    for (const each of readJson<Case[]>(set, 'cases.json')) {
      test(each.name, { annotation: { type: 'trap', description: each.trap } }, async ({ plume }) => {
        const flowText = serializeFlow(repeatable(await recordCase(plume, set, each)));
        const { code, refusals } = exportFlows([parseFlow(flowText)], { target: 'phoenix-test', app: 'Gauntlet' });
        const refusal = refusals.map((refused) => `${describeRefusal(refused)}\n`).join('');
        expect(refusal !== '', refusal || 'The export must be refused.').toBe(each.exportable === false);

        const [testFile, refusalFile] = ['_test.exs', '.refusal.txt'].map((end) =>
          path.join(set, 'expected', each.name + end),
        );
        const [file, text] = refusal ? [refusalFile, refusal] : [testFile, code];
        if (UPDATE) {
          rmSync(refusal ? testFile : refusalFile, { force: true });
          write(file, text);
          write(path.join(set, 'flows', `${each.name}.flow.json`), flowText);
        }
        expect(withoutTimeouts(text)).toBe(withoutTimeouts(readFileSync(file, 'utf8')));
      });
    }

    test('no more exports use unwrap than needs-unwrap.json lists', () => {
      const folder = path.join(set, 'expected');
      const unwrapped = readdirSync(folder).filter((file) =>
        /\bunwrap\(/.test(readFileSync(path.join(folder, file), 'utf8')),
      );
      const allowed = readJson<string[]>(set, 'needs-unwrap.json').length;
      expect(unwrapped.length, unwrapped.join(', ')).toBeLessThanOrEqual(allowed);
    });
  });
}

/** Replaces the random step ids and the port. Ids count by type, so that one new step renames few others. */
function repeatable(flow: Flow): Flow {
  const counts: Record<string, number> = {};
  const steps = flow.steps.map((step) => {
    counts[step.type] = (counts[step.type] ?? 0) + 1;
    return { ...step, id: `${step.type}-${counts[step.type]}` };
  });
  return { ...flow, baseUrl: BASE_URL, steps };
}

/** A timeout grows with the delay that the recorder saw, and so with the machine's load. */
function withoutTimeouts(code: string) {
  return code.replace(/timeout: [\d_]+/g, 'timeout: N');
}

function write(file: string, text: string) {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text);
}
