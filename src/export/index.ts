import { UserError } from '../common/user-error';
import type { Flow } from '../flow/flow';
import { runnableSteps } from '../flow/runnable';
import { stepSentence } from '../flow/sentence';
import type { Step } from '../flow/step';
import { checkAddresses } from './check-addresses';
import { type Fixture, placeFixtures, whyOmitted } from './fixtures';
import { slugOf } from './names';
import { reportInto } from './report';
import { settingsOf } from './settings';
import { Setup } from './setup';
import type { ExportOptions, ExportTarget, Job, Report, Settings, Verdict } from './target';
import { TARGETS } from './targets';
import { plainLine } from './text';

export type { ExportOptions, ExportTarget, Fixture, Verdict };
export { TARGETS };

export const DEFAULT_TARGET = 'phoenix-test';

export interface Refusal extends Extract<Verdict, { kind: 'refused' }> {
  flow: Flow;
  step: Step;
  /** The step's place in its flow, from 1. */
  number: number;
}

export interface Export {
  /** With refusals it is only a preview, with a comment in place of each refused step. */
  code: string;
  fileName: string;
  fixtures: Fixture[];
  /** By step id, for every step that is not disabled. */
  verdicts: Map<string, Verdict>;
  refusals: Refusal[];
}

export interface TargetFit {
  target: ExportTarget;
  workarounds: number;
  refused: number;
  /** The lightest target that runs the whole flow, from those in the project if any of them does. */
  recommended: boolean;
}

export function findTarget(id = DEFAULT_TARGET): ExportTarget {
  const target = TARGETS.find((candidate) => candidate.id === id.trim().toLowerCase().replaceAll('_', '-'));
  if (target) return target;
  throw new UserError(`There is no target ${JSON.stringify(id)}. Use one of: ${TARGETS.map((t) => t.id).join(', ')}.`);
}

export function exportFlows(given: Flow[], options: ExportOptions = {}): Export {
  const target = findTarget(options.target);
  const settings = settingsOf(given, options);
  const { flows, fixtures } = placeFixtures(given);
  const { code, verdicts } = run(target, flows, settings);
  const refusals = flows.flatMap((flow, index) => refusalsOf(flow, verdicts[index] ?? new Map(), target, settings));
  const slug = slugOf(settings.name);
  const fileName = (target.language === 'elixir' ? slug : slug.replaceAll('_', '-')) + target.suffix;
  return { code, fileName, fixtures, verdicts: new Map(verdicts.flatMap((ofFlow) => [...ofFlow])), refusals };
}

/** How each target does with the flow, lightest first. */
export function compareTargets(flow: Flow, options: ExportOptions = {}): TargetFit[] {
  const settings = settingsOf([flow], options);
  const fits = TARGETS.map((target) => {
    const kinds = [...verdictsOf(target, flow, settings).values()].map((verdict) => verdict.kind);
    const count = (wanted: Verdict['kind']): number => kinds.filter((kind) => kind === wanted).length;
    return { target, workarounds: count('workaround'), refused: count('refused') };
  });
  const able = fits.filter((fit) => fit.refused === 0);
  const best = able.find((fit) => isInstalled(fit.target, settings.versions)) ?? able[0];
  return fits.map((fit) => ({ ...fit, recommended: fit === best }));
}

function isInstalled({ library }: ExportTarget, versions: Record<string, string>): boolean {
  const version = library && versions[library.name];
  return version !== undefined && (library?.supports?.(version) ?? true);
}

export function describeRefusal({ number, step, reason, fix, targets }: Refusal): string {
  const others = targets.length > 0 ? `Targets that can run it: ${targets.join(', ')}.` : 'No target can run it.';
  return plainLine(
    `Step ${number} (${stepSentence(step)}) cannot run. ${reason} ${fix ? `To avoid that, ${fix}.` : ''} ${others}`,
  );
}

function run(
  target: ExportTarget,
  flows: Flow[],
  settings: Settings,
): { code: string; verdicts: Map<string, Verdict>[] } {
  const jobs = flows.map((flow) => jobFor(flow, target, settings));
  for (const job of jobs) {
    refuseOmittedFiles(job.flow, job.report);
    checkAddresses(job, target);
  }
  const code = target.print(jobs, settings);
  const verdicts = jobs.map(
    (job) => new Map(job.ids.map((id): [string, Verdict] => [id, job.verdicts.get(id) ?? { kind: 'runs' }])),
  );
  return { code, verdicts };
}

function jobFor(
  flow: Flow,
  { language }: ExportTarget,
  { plans }: Settings,
): Job & { ids: string[]; verdicts: Map<string, Verdict> } {
  const verdicts = new Map<string, Verdict>();
  const steps = runnableSteps(flow.steps);
  const setup = flow.data && language === 'elixir' ? new Setup(flow.data, steps, plans?.get(flow.data)) : undefined;
  const printed = { ...flow, steps: setup?.steps ?? steps };
  const report = reportInto(verdicts, (text) => setup?.unmark(text) ?? text);
  return { flow: printed, report, setup, verdicts, ids: steps.map(({ id }) => id) };
}

function refuseOmittedFiles({ steps }: Flow, report: Report): void {
  for (const step of steps) {
    const problem = whyOmitted(step);
    if (problem) report.refuse(step, problem);
  }
}

function verdictsOf(target: ExportTarget, flow: Flow, settings: Settings): Map<string, Verdict> {
  return run(target, [flow], settings).verdicts[0] ?? new Map();
}

/** Lists the flow's refusals, and adds to each the targets that run the whole flow, or failing that the step. */
function refusalsOf(flow: Flow, verdicts: Map<string, Verdict>, target: ExportTarget, settings: Settings): Refusal[] {
  if (!hasRefusal(verdicts)) return [];
  const others = TARGETS.filter((other) => other !== target && settings.explains !== false).map((other) => ({
    id: other.id,
    verdicts: verdictsOf(other, flow, settings),
  }));
  const whole = others.filter((other) => !hasRefusal(other.verdicts));
  return flow.steps.flatMap((step, index) => {
    const verdict = verdicts.get(step.id);
    if (verdict?.kind !== 'refused') return [];
    const able = whole.length > 0 ? whole : others.filter((other) => other.verdicts.get(step.id)?.kind !== 'refused');
    verdict.targets = able.map((other) => other.id);
    return [{ ...verdict, flow, step, number: index + 1 }];
  });
}

function hasRefusal(verdicts: Map<string, Verdict>): boolean {
  return [...verdicts.values()].some((verdict) => verdict.kind === 'refused');
}
