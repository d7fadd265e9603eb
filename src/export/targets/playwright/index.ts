import type { Doc } from 'prettier';
import { madeUpValue, secretNames } from '../../../secrets/stand-ins';
import { planMoves } from '../../builders/browser/plan';
import { checkSetupOutsideExUnit } from '../../builders/browser/setup';
import { introOf } from '../../intro';
import { titlesOf } from '../../names';
import type { ExportTarget, Job, Settings } from '../../target';
import { BASE_URL_FIXTURE, type HelperName, HELPERS, SANDBOX_FIXTURE } from './helpers';
import { pageName, printMove, reloadsInPlace, secretName } from './steps';
import { comment, constant, lines, printTypeScript, testBlock, text, verbatim } from './typescript';

export const playwright: ExportTarget = {
  id: 'playwright',
  label: 'Playwright',
  summary: 'A TypeScript test in a real browser, against a running app.',
  language: 'typescript',
  suffix: '.spec.ts',
  library: {
    name: '@playwright/test',
    install: () => [{ file: 'package.json', lines: ['"devDependencies": { "@playwright/test": "^1.51.0" }'] }],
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
      step.type === 'fill_in' && step.value,
      'dialog' in step && step.dialog?.accepted && step.dialog.answer,
    ]);
  const constants = [
    constant('RECORDED_URL', text(jobs[0]?.flow.baseUrl ?? '')),
    ...(sandbox ? [constant('SANDBOX_PATH', text(sandbox))] : []),
    ...[...secretNames(typed)].map((name) =>
      constant(secretName(name), text(madeUpValue(name)), `process.env.${secretName(name)}`),
    ),
  ];
  return printTypeScript([
    `import { ${['expect', ...types, 'test'].join(', ')} } from "@playwright/test";`,
    lines(constants),
    BASE_URL_FIXTURE,
    ...(sandbox ? [verbatim(SANDBOX_FIXTURE)] : []),
    ...tests,
    ...helpers.map(({ source }) => verbatim(source)),
  ]);
}

function printTest(job: Job, title: string, helpers: Set<HelperName>): Doc {
  const { flow, report } = job;
  checkSetupOutsideExUnit(job);
  const moves = planMoves(flow.steps);
  const others = moves.filter(({ kind, seat }) => kind === 'open' && seat.tab === 0);
  const body = [
    ...(flow.steps.some(reloadsInPlace) ? ['let loaded: Promise<unknown>;'] : []),
    ...moves.flatMap((move) => printMove(move, report, helpers)),
    ...others.map(({ seat }) => `await ${pageName(seat)}.close();`),
  ];
  const intro = introOf(flow).map((line) => comment(line, 0));
  return lines([...intro, testBlock(title, others.length > 0 ? ['page', 'browser'] : ['page'], body)]);
}
