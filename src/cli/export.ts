import { stat } from 'node:fs/promises';
import path from 'node:path';
import { Command } from 'commander';
import {
  DEFAULT_TARGET,
  describeRefusal,
  type Export,
  exportFlows,
  findTarget,
  type Fixture,
  TARGETS,
} from '../export';
import { fixtureBytes } from '../export/fixtures';
import { plainLine } from '../export/text';
import { UserError } from '../flow/user-error';
import { readFlow, writeWhole } from './files';

interface Flags {
  target?: string;
  app?: string;
  out?: string;
  name?: string;
}

export function exportCommand(): Command {
  return new Command('export')
    .description('Turn flows into a test file.')
    .argument('<file...>', 'flow files; several go into one module')
    .option('--target <id>', `${TARGETS.map(({ id }) => id).join(', ')} (default: ${DEFAULT_TARGET})`)
    .option('--app <name>', "the app's name: my_app, MyApp or MyAppWeb")
    .option('--out <file>', 'write the test here, not to standard output')
    .option('--name <name>', "name the module (default: the first flow's name)")
    .action(runExport);
}

async function runExport(files: string[], { out, ...options }: Flags): Promise<void> {
  const flows = await Promise.all(files.map(readFlow));
  const result = exportFlows(flows, options);
  checkRuns(result, findTarget(options.target).id);
  if (out) await writeWhole(out, result.code);
  else process.stdout.write(result.code);
  await writeFixtures(result.fixtures, out);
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
    else if (!(await stat(file).catch(() => undefined))) await writeWhole(file, fixtureBytes(fixture));
  }
}
