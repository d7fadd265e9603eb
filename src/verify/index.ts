import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { UserError } from '../common/user-error';
import { exportFlows, findTarget } from '../export';
import { placeFixtures } from '../export/fixtures';
import { settingsOf } from '../export/settings';
import type { ExportTarget } from '../export/target';
import { fileBytes } from '../flow/files';
import type { Flow } from '../flow/flow';
import {
  inProject,
  planSave,
  type Project,
  type ProjectFiles,
  type SaveOptions,
  type SavePlan,
  targetIn,
} from '../project';
import type { Probe } from '../server/ops';
import { Lab } from './lab';
import type { FlowReport } from './report';
import { type Verified, verifyFlow } from './verify-flow';

export interface VerifyOptions extends Omit<SaveOptions, 'plans' | 'rewrite'> {
  files: ProjectFiles;
  project: Project;
  /** A VM of the project's test environment, with its tests started. */
  tests: () => Promise<Probe>;
  onProgress?: (text: string) => void;
  signal?: AbortSignal;
}

export interface Verification {
  /** Saving it writes the test that was run, whether or not that passed. */
  plan: SavePlan;
  /** Empty when the target refuses a step. */
  reports: FlowReport[];
  passed: boolean;
}

/** Runs each flow's test in the project, and then the very file that saving would write. It writes nothing there. */
export async function verifyFlows(given: Flow[], options: VerifyOptions): Promise<Verification> {
  const { files, project, tests, onProgress = () => undefined, signal, ...asked } = options;
  const target = runnableTarget(project, asked.target);
  const save = { ...asked, target: target.id };
  const unverified = await planSave(files, project, given, save);
  if (unverified.export.refusals.length > 0) return { plan: unverified, reports: [], passed: false };

  const probe = await tests();
  const flows = placeFixtures(given.map((flow) => inProject(flow, project))).flows;
  const exportOptions = { ...project.options, ...save };
  const { caseTemplate } = settingsOf(flows, exportOptions);
  const described = await probe.ask('support', { case: caseTemplate });
  // A browser library brings a case template of its own.
  const support = unverified.export.code.includes(`use ${caseTemplate},`) ? described : { ...described, imported: [] };
  const file = path.posix.relative(project.appFolder, unverified.files[0]?.path ?? '');
  const uploads = await mkdtemp(path.join(os.tmpdir(), 'plume-uploads-'));
  try {
    const prepare = (source: string): string =>
      source.replaceAll('"test/fixtures/', `"${uploads.replaceAll('\\', '/')}/test/fixtures/`);
    const labFor = (flow: Flow): Lab => new Lab(flow, { probe, options: exportOptions, file, prepare, signal });
    await writeUploads(uploads, exportFlows(flows, exportOptions));
    const verified: Verified[] = [];
    for (const flow of flows)
      verified.push(await verifyFlow(labFor(flow), { ...support, loginCallback: project.loginHelper }, onProgress));

    const plans = new Map(verified.flatMap(({ flow, plan }) => (flow.data && plan ? [[flow.data, plan]] : [])));
    const rewrite = (source: string): Promise<string> => probe.ask('format', { source, file }).catch(() => source);
    const plan = await planSave(
      files,
      project,
      verified.map(({ flow }) => flow),
      { ...save, plans, rewrite },
    );
    const reports = verified.map(({ report }) => report);
    await writeUploads(uploads, plan.export);
    const whole = reports.every(({ passed }) => passed)
      ? await labFor(flows[0] as Flow).runSource(plan.export.code)
      : undefined;
    const failure =
      whole && !whole.passed
        ? { place: 'The whole file', message: whole.failures[0]?.message ?? 'ExUnit ran no test.' }
        : undefined;
    return {
      plan: withPhoenixTestAdvice(plan, asked.target === undefined ? project : undefined),
      reports: failure ? reports.map((report) => ({ ...report, passed: false, failure })) : reports,
      passed: whole?.passed ?? false,
    };
  } finally {
    await rm(uploads, { recursive: true, force: true });
  }
}

/** A project without PhoenixTest cannot run its tests, but every LiveView project can run LiveViewTest's. */
function runnableTarget(project: Project, id: string | undefined): ExportTarget {
  const has = ({ library }: ExportTarget): boolean => !library || library.name in project.options.versions;
  const wanted = targetIn(project, id);
  if (wanted.language !== 'elixir')
    throw new UserError(`Plume runs only Elixir tests, and ${wanted.id} is not one. Leave out --verify.`);
  if (has(wanted)) return wanted;
  if (id === undefined) return findTarget('live-view-test');
  throw new UserError(
    `The project does not have ${wanted.library?.name}, so it cannot run a ${wanted.id} test. Export without --verify to see the lines to add.`,
  );
}

function withPhoenixTestAdvice(plan: SavePlan, project: Project | undefined): SavePlan {
  const { library } = findTarget();
  if (!project || !library || library.name in project.options.versions) return plan;
  return { ...plan, lacks: library.name, install: library.install(settingsOf([], project.options)) };
}

async function writeUploads(folder: string, { fixtures }: Pick<SavePlan['export'], 'fixtures'>): Promise<void> {
  for (const fixture of fixtures) {
    await mkdir(path.dirname(path.join(folder, fixture.path)), { recursive: true });
    await writeFile(path.join(folder, fixture.path), fileBytes(fixture));
  }
}
