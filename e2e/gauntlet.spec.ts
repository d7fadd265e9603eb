import { readFileSync } from 'node:fs';
import { expect, test as base } from '@playwright/test';
import type { Flow } from '../src/flow/flow';
import { serializeFlow } from '../src/flow/flow-file';
import { readCases } from './gauntlet/cases';
import { exportCase, writeExpected } from './gauntlet/expected';
import { recordCase } from './gauntlet/record-case';
import { ownBrowser, type Plume } from './support/plume';

const BASE_URL = 'http://127.0.0.1:4300';

const test = base.extend<object, { plume: Plume }>({ plume: [ownBrowser, { scope: 'worker' }] });

for (const each of readCases()) {
  const annotation = { type: 'trap', description: each.trap };

  test(`${each.group}/${each.name}`, { annotation }, async ({ plume }) => {
    const flowText = serializeFlow(repeatable(await recordCase(plume, each)));
    if (process.env.UPDATE_FIXTURES) writeExpected(each.name, flowText);
    const { isRefused, text, file } = exportCase(each.name, flowText);
    expect(isRefused, text).toBe(each.exportable === false);
    expect(withoutTimeouts(text)).toBe(withoutTimeouts(readFileSync(file, 'utf8')));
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
function withoutTimeouts(code: string): string {
  return code.replace(/timeout: [\d_]+/g, 'timeout: N');
}
