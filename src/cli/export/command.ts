import { stat } from 'node:fs/promises';
import path from 'node:path';
import { Command } from 'commander';
import { UserError } from '../../common/user-error';
import {
  DEFAULT_TARGET,
  describeRefusal,
  type Export,
  exportFlows,
  type ExportOptions,
  findTarget,
  type Fixture,
  TARGETS,
} from '../../export';
import { importFlow } from '../../import/import-flow';
import { missingAssertions } from '../../export/missing-assertions';
import { planSave, readProject, targetIn } from '../../project';
import { plainLine } from '../../export/text';
import { fileBytes } from '../../flow/files';
import type { Flow } from '../../flow/flow';
import { MAX_FLOW_BYTES } from '../../flow/limits';
import { readParsed, writeWhole } from '../files';
import { folderFiles, savePlan } from './repo';

interface Flags {
  target?: string;
  app?: string;
  out?: string;
  name?: string;
  repo?: string;
  force?: boolean;
  withFlow?: boolean;
  sandbox?: string;
}

export function exportCommand(): Command {
  return new Command('export')
    .description('Turn flows into a test file.')
    .argument('<file...>', 'Plume flows or Chrome Recorder files; several go into one module')
    .option('--target <id>', `${TARGETS.map(({ id }) => id).join(', ')} (default: ${DEFAULT_TARGET})`)
    .option('--app <name>', "the app's name: my_app, MyApp or MyAppWeb (default: the one that was recorded)")
    .option('--repo <dir>', 'save into this Mix project, to suit its libraries')
    .option('--force', 'with --repo: replace a file that someone has edited')
    .option('--with-flow', 'with --repo: save the flow file too')
    .option('--sandbox <path>', "for the playwright target: the app's SQL sandbox route")
    .option('--out <file>', 'write the test here, not to standard output')
    .option('--name <name>', "name the module (default: the first flow's name)")
    .action(runExport);
}

async function runExport(files: string[], { out, repo, force, withFlow, app, ...options }: Flags): Promise<void> {
  const flows = await Promise.all(files.map(readAnyFlow));
  if (!repo) return printTest(flows, { ...options, app }, out);
  const folder = await folderFiles(repo);
  const project = await readProject(folder, app);
  if (!app && project.webModules.length > 1) {
    throw new UserError(`The project has several web apps. Name one with --app: ${project.webModules.join(', ')}.`);
  }
  if (out)
    return printTest(flows, { ...project.options, ...options, target: targetIn(project, options.target).id }, out);
  const plan = await planSave(folder, project, flows, { ...options, withFlow });
  checkRuns(plan.export, plan.target.id);
  await savePlan(folder, plan, force);
}

async function readAnyFlow(file: string): Promise<Flow> {
  const { flow, notes } = await readParsed(file, MAX_FLOW_BYTES, importFlow);
  for (const note of notes) console.error(`${file}: ${plainLine(note)}`);
  return flow;
}

async function printTest(flows: Flow[], options: ExportOptions, out: string | undefined): Promise<void> {
  const result = exportFlows(flows, options);
  checkRuns(result, findTarget(options.target).id);
  if (out) await writeWhole(out, result.code);
  else process.stdout.write(result.code);
  await writeFixtures(result.fixtures, out);
  for (const warning of missingAssertions(flows)) console.error(warning);
}

function checkRuns({ refusals }: Export, target: string): void {
  if (refusals.length === 0) return;
  const lines = refusals.map((refusal) => `  ${plainLine(refusal.flow.name)}: ${describeRefusal(refusal)}`);
  throw new UserError([`Nothing was written, because ${target} cannot run every step.`, ...lines].join('\n'));
}

async function writeFixtures(fixtures: Fixture[], out: string | undefined): Promise<void> {
  const folders = out ? path.dirname(path.resolve(out)).split(path.sep) : [];
  const testFolder = folders.lastIndexOf('test');
  for (const fixture of fixtures) {
    const file = path.join(folders.slice(0, testFolder).join(path.sep) || path.sep, fixture.path);
    if (testFolder < 0) console.error(`The test needs ${fixture.path}. An --out file under test/ brings it along.`);
    else if (!(await stat(file).catch(() => undefined))) await writeWhole(file, fileBytes(fixture));
  }
}
