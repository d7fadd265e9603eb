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
import { plainLine } from '../../export/text';
import { flowWarnings } from '../../export/warnings';
import { fileBytes } from '../../flow/files';
import type { Flow } from '../../flow/flow';
import { checkFlow } from '../../flow/flow-file';
import { withLiterals } from '../../flow/literals';
import { planSave, targetIn } from '../../project';
import type { Verification } from '../../verify';
import { writeWhole } from '../files';
import { Workspace } from '../project/workspace';
import { examples } from '../terminal-help';
import { readAnyFlow } from './read-flow';
import { savePlan } from './repo';
import { printReport, verifyIn } from './verify';

interface Flags {
  target?: string;
  app?: string;
  out?: string;
  name?: string;
  repo?: string;
  force?: boolean;
  withFlow?: boolean;
  sandbox?: string;
  setup?: string[];
  literal?: string[];
  verify?: boolean;
  saveFailing?: boolean;
  json?: boolean;
}

export function exportCommand(): Command {
  return new Command('export')
    .description('turn flows into a test file')
    .argument('<file...>', 'Plume flows or Chrome Recorder files; several go into one module')
    .option('--target <id>', `${TARGETS.map(({ id }) => id).join(', ')} (default: ${DEFAULT_TARGET})`)
    .option('--app <name>', "the app's name: my_app, MyApp or MyAppWeb (default: the one that was recorded)")
    .option('--repo <dir>', 'save into this Mix project, to suit its libraries')
    .option('--verify', 'with --repo: run the test, shrink its data and try it against faults before saving it')
    .option('--save-failing', 'with --verify: save the test even if it fails')
    .option('--json', 'with --verify: print the report as JSON')
    .option('--force', 'with --repo: replace a file that someone has edited')
    .option('--with-flow', 'with --repo: save the flow file too')
    .option('--setup <name>', 'an ExUnit setup callback for the test; can be repeated', listed)
    .option('--literal <number>', 'a number in an address, or a whole path, that is no id; can be repeated', listed)
    .option('--sandbox <path>', "for the playwright target: the app's SQL sandbox route")
    .option('--out <file>', 'write the test here, not to standard output')
    .option('--name <name>', "name the module (default: the first flow's name)")
    .addHelpText('after', examples('plume export edit_product.flow.json --repo . --verify'))
    .action(runExport);
}

function listed(value: string, earlier: string[] = []): string[] {
  return [...earlier, ...value.split(',').map((item) => item.trim().replace(/^:/, ''))];
}

async function runExport(files: string[], flags: Flags): Promise<void> {
  const { out, repo, app, target, name, sandbox, withFlow, verify } = flags;
  if (!verify && (flags.json || flags.saveFailing)) throw new UserError('--json and --save-failing go with --verify.');
  if (verify && !repo) throw new UserError('--verify runs the test in a project. Name its folder with --repo.');
  const flows = adjusted(await Promise.all(files.map(readAnyFlow)), flags);
  if (!repo) return printTest(flows, { target, name, sandbox, app }, out);
  const workspace = await Workspace.open(repo, { app });
  const { files: folder, project } = workspace;
  if (verify)
    return saveVerified(workspace, await verifyIn(workspace, flows, { target, name, sandbox, withFlow }), flags);
  if (out) return printTest(flows, { ...project.options, name, sandbox, target: targetIn(project, target).id }, out);
  const plan = await planSave(folder, project, flows, { target, name, sandbox, withFlow });
  checkRuns(plan.export, plan.target.id);
  await savePlan(folder, plan, flags);
}

/** The flows with what the command line says of them. A literal need only be in one. */
function adjusted(flows: Flow[], { setup = [], literal = [] }: Flags): Flow[] {
  const withSetup = flows.map((flow) =>
    setup.length > 0 ? checkFlow({ ...flow, setup: [...new Set([...flow.setup, ...setup])] }) : flow,
  );
  if (literal.length === 0) return withSetup;
  const { steps } = withLiterals(
    { ...(withSetup[0] as Flow), steps: withSetup.flatMap((flow) => flow.steps) },
    literal,
  );
  return withSetup.map((flow) => ({ ...flow, steps: steps.splice(0, flow.steps.length) }));
}

async function saveVerified(
  { files }: Workspace,
  { plan, reports, passed }: Verification,
  flags: Flags,
): Promise<void> {
  const { out, json, saveFailing } = flags;
  checkRuns(plan.export, plan.target.id);
  if (!json) reports.forEach(printReport);
  const saves = passed || saveFailing === true;
  if (saves && out) await writeWhole(out, plan.export.code).then(() => writeFixtures(plan.export.fixtures, out));
  else if (saves) await savePlan(files, plan, { force: flags.force, isQuiet: json });
  const saved = out ? [out] : plan.files.map((file) => file.path);
  if (json) console.log(JSON.stringify({ passed, files: saves ? saved : [], flows: reports }, null, 2));
  if (!passed)
    throw new UserError(
      saves
        ? 'The test was saved, though it fails.'
        : 'Nothing was written, because the test fails. Pass --save-failing to save it anyway.',
    );
}

async function printTest(flows: Flow[], options: ExportOptions, out: string | undefined): Promise<void> {
  const result = exportFlows(flows, options);
  checkRuns(result, findTarget(options.target).id);
  if (out) await writeWhole(out, result.code);
  else process.stdout.write(result.code);
  await writeFixtures(result.fixtures, out);
  for (const warning of flowWarnings(flows, findTarget(options.target), undefined)) console.error(warning);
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
