import type { Doc } from 'prettier';
import type { ActionStep } from '../../../flow/step';
import { madeUpValue, secretNames } from '../../../secrets/stand-ins';
import { setupCommands } from '../../builders/browser/install';
import { planMoves } from '../../builders/browser/plan';
import { checkSetupOutsideExUnit } from '../../builders/browser/setup';
import { isSameJson } from '../../../common/json';
import { basicAuthStep } from '../../sites';
import { introOf } from '../../intro';
import { titlesOf } from '../../names';
import type { ExportTarget, Job, Settings } from '../../target';
import { BASE_URL_FIXTURE, type HelperName, HELPERS, SANDBOX_FIXTURE } from './helpers';
import { pageName, printMove, reloadsInPlace, secretName, valueOf } from './steps';
import {
  call,
  comment,
  constant,
  lines,
  object,
  printTypeScript,
  statement,
  testBlock,
  text,
  verbatim,
} from './typescript';

export const playwright: ExportTarget = {
  id: 'playwright',
  label: 'Playwright',
  summary: 'A TypeScript test in a real browser, against a running app.',
  language: 'typescript',
  suffix: '.spec.ts',
  library: {
    name: '@playwright/test',
    install: () => [setupCommands('npm install --save-dev @playwright/test', 'npx playwright install chromium')],
  },
  print,
};

function print(jobs: Job[], { sandbox }: Settings): string {
  const used = new Set<HelperName>();
  const titles = titlesOf(jobs.map(({ flow }) => flow.name));
  const tests = jobs.map((job, index) => printTest(job, titles[index] ?? '', used));
  const helpers = [...used].map((name) => HELPERS[name]);
  const types = [...new Set(helpers.flatMap((helper) => helper.types))].sort().map((name) => `type ${name}`);
  const typed = jobs
    .flatMap(({ flow }) => flow.steps)
    .flatMap((step) => [
      (step.type === 'fill_in' || step.type === 'paste') && step.value,
      'dialog' in step && step.dialog?.accepted && step.dialog.answer,
    ]);
  const basicAuth = sharedBasicAuth(jobs);
  const constants = [
    constant('RECORDED_URL', text(jobs[0]?.flow.baseUrl ?? '')),
    ...(sandbox ? [constant('SANDBOX_PATH', text(sandbox))] : []),
    ...[...secretNames([typed, basicAuth])].map((name) =>
      constant(secretName(name), text(madeUpValue(name)), `process.env.${secretName(name)}`),
    ),
  ];
  return printTypeScript([
    `import { ${['expect', ...types, 'test'].join(', ')} } from "@playwright/test";`,
    lines(constants),
    BASE_URL_FIXTURE,
    ...(basicAuth ? [useCredentials(basicAuth)] : []),
    ...(sandbox ? [verbatim(SANDBOX_FIXTURE)] : []),
    ...tests,
    ...helpers.map(({ source }) => verbatim(source)),
  ]);
}

/** A file gives all its tests the same name and password. */
function sharedBasicAuth(jobs: Job[]): ActionStep['basicAuth'] {
  const steps = jobs.map(({ flow }) => basicAuthStep(flow));
  const shared = steps.find(Boolean)?.basicAuth;
  for (const [index, step] of steps.entries()) {
    if (!step || isSameJson(step.basicAuth, shared)) continue;
    const reason = 'An earlier flow of this file has another name or password for basic authentication.';
    jobs[index]?.report.refuse(step, { reason, fix: 'export the flows into separate files' });
  }
  return shared;
}

function useCredentials({ username, password }: NonNullable<ActionStep['basicAuth']>): Doc {
  const httpCredentials = object({ username: valueOf(username), password: valueOf(password) });
  return statement('', call('test.use', object({ httpCredentials })));
}

function printTest(job: Job, title: string, helpers: Set<HelperName>): Doc {
  const { flow, report } = job;
  checkSetupOutsideExUnit(job);
  const moves = planMoves(flow.steps);
  const others = moves.filter(({ kind, tab }) => kind === 'open' && tab.index === 0);
  const body = [
    ...(flow.steps.some(reloadsInPlace) ? ['let loaded: Promise<unknown>;'] : []),
    ...moves.flatMap((move) => printMove(move, report, helpers)),
    ...others.map(({ tab }) => `await ${pageName(tab)}.close();`),
  ];
  const intro = introOf(flow).map((line) => comment(line, 0));
  return lines([...intro, testBlock(title, others.length > 0 ? ['page', 'browser'] : ['page'], body)]);
}
