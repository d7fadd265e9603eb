import { devRoutesOf, mailboxSteps } from '../flow/dev-routes';
import type { Flow } from '../flow/flow';
import type { StepOf } from '../flow/step';
import { isAction } from '../flow/step-kinds';
import type { Problem } from '../flow/target';
import type { ExportTarget, Job } from './target';
import { plainLine } from './text';

const WITH_SERVER = 'record the flow with `plume open`, whose test takes the link from the email that the app sends';

const MAILBOX: Problem = {
  reason: 'The mailbox exists only in development. A test has no such page, and its emails do not go there.',
  fix: WITH_SERVER,
};

export function heldToken({ path }: StepOf<'visit'>): Problem {
  return {
    reason: `${path} held a token, which Plume does not store, and which a test's database would not know.`,
    fix: `${WITH_SERVER}, or reach the page through a link`,
  };
}

/** Gives a verdict to each step whose address no test can open, or only one that runs against a development server. */
export function checkAddresses({ flow: { steps }, report }: Job, target: Pick<ExportTarget, 'language'>): void {
  for (const step of steps) if (step.type === 'visit' && step.token) report.refuse(step, heldToken(step));
  if (startsOwnApp(target)) for (const step of [...mailboxSteps(steps)].filter(isAction)) report.refuse(step, MAILBOX);
  for (const [step, route] of devRoutesOf(steps)) if (isAction(step)) report.note(step, devOnly(route, target));
}

/** One line for each development-only route that the flows use. */
export function addressWarnings(flows: Flow[], target: Pick<ExportTarget, 'language'>): string[] {
  const routes = flows.flatMap(({ steps }) => [...devRoutesOf(steps.filter(({ disabled }) => !disabled)).values()]);
  return [...new Set(routes)].map((route) => plainLine(devOnly(route, target)));
}

function devOnly(route: string, target: Pick<ExportTarget, 'language'>): string {
  const remedy = startsOwnApp(target)
    ? 'set `dev_routes: true` in config/test.exs'
    : 'run it against a development server';
  return `A Phoenix app serves ${route} only in development. For the test to find it, ${remedy}.`;
}

function startsOwnApp({ language }: Pick<ExportTarget, 'language'>): boolean {
  return language === 'elixir';
}
