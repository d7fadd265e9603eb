import { mkdtemp, readFile, stat } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { Command, Option } from 'commander';
import { counted } from '../../common/units';
import { parseWebUrl } from '../../common/url';
import { messageOf, UserError } from '../../common/user-error';
import type { Flow } from '../../flow/flow';
import { checkFlow, serializeFlow } from '../../flow/flow-file';
import type { RecordSettings } from '../../flow/settings';
import { type App, isInUse } from '../../server/app/app';
import { type Capture, startCapture } from '../../server/capture/capture';
import { launchPlume, type PlumeBrowser } from '../browser';
import { requireWritable, writeWhole } from '../files';
import { collectHar } from '../inspect/save-har';
import { Progress } from '../progress';
import { linkPanel } from '../project/link-panel';
import { loadStorageState, readStorageState } from '../project/storage-state';
import { parsePort, type ProjectFlags, urlOnApp, withProjectFlags, Workspace } from '../project/workspace';
import { followSandbox, type SandboxOptions, sandboxRoute, withSandboxOptions } from '../sandbox';
import { printable } from '../terminal';
import { examples, interruption } from '../terminal-help';
import { allClosed, finish, keepRecording, startOn } from '../recording';

interface RecordOptions extends SandboxOptions, ProjectFlags {
  out: string;
  repo?: string;
  loadStorage?: string;
  saveHar?: string;
  headless?: boolean;
  debugPort?: number;
  name?: string;
  suggest: boolean;
  rows: RecordSettings['rows'];
  testAttribute?: string[];
}

export function recordCommand(): Command {
  const command = new Command('record')
    .description('open a page in Chrome with Plume recording; Ctrl+C or closing the browser writes the flow')
    .argument('<url>', 'the page to start on, such as localhost:4000/products; with --repo, its path')
    .requiredOption('--out <file>', 'the flow file to write')
    .option('--repo <dir>', "start this Mix project's app on a copy of its database, and keep the flow's rows")
    .option('--port <port>', 'with a project: serve the app on this port, not on the configured one', parsePort)
    .option('--load-storage <file>', "start with the cookies and local storage of Playwright's storage state")
    .option('--save-har <file>', "write the socket's traffic too, with the server's side where there is a project")
    .option('--headless', 'show no window')
    .option('--debug-port <port>', 'let a script drive the browser through this loopback port', parsePort)
    .option('--name <name>', "the flow's name (default: from the file's)")
    .option('--no-suggest', 'add no assertions from what the server changed')
    .addOption(
      new Option('--rows <by>', 'how to find a row among its twins').choices(['text', 'position']).default('text'),
    )
    .option('--test-attribute <name...>', 'attributes that mark elements for tests, in place of the usual ones')
    .addHelpText('after', examples('plume record /products --repo . --out edit_product.flow.json'));
  return withSandboxOptions(withProjectFlags(command)).action(record);
}

async function record(address: string, options: RecordOptions): Promise<void> {
  const { out, repo, headless, debugPort, loadStorage, saveHar } = options;
  if (repo && options.sandbox)
    throw new UserError('With --repo the app runs on a copy of its database. Leave out --sandbox.');
  const given = repo ? await Workspace.open(repo, options) : parseWebUrl(address);
  const storage = loadStorage ? await readStorageState(loadStorage) : undefined;
  for (const file of [out, saveHar]) if (file) await requireWritable(file);
  if (debugPort && (await isInUse(debugPort)))
    throw new UserError(`Port ${debugPort} is in use. Give another with --debug-port.`);
  const { stopAsked, signal } = interruption();

  const app = given instanceof URL ? undefined : await given.startApp(await Progress.start(), { signal });
  let browser: PlumeBrowser | undefined;
  try {
    const url = app ? urlOnApp(app, address) : (given as URL);
    browser = await launchPlume({ headless, allow: [url], debugPort });
    if (storage) await loadStorageState(browser.context, storage, url);
    if (app && !headless) await linkPanel(browser, given as Workspace, app);
    const har = saveHar && (await collectHar(browser, app));
    await recordIn(browser, url, app, options, stopAsked);
    if (har) await writeWhole(saveHar, await har()).then(() => console.log(`Wrote the traffic to ${saveHar}.`));
  } finally {
    await Promise.all([browser?.close(), app?.stop()]);
  }
}

async function recordIn(
  browser: PlumeBrowser,
  url: URL,
  app: App | undefined,
  options: RecordOptions,
  stopAsked: Promise<void>,
): Promise<void> {
  const { out, suggest, rows, testAttribute } = options;
  const name =
    options.name ??
    path
      .basename(out)
      .replace(/(\.flow|\.plume)?\.json$/, '')
      .replace(/[_-]+/g, ' ');
  const settings = { suggest, rows, ...(testAttribute && { testAttributes: testAttribute }) };
  const sandbox = sandboxRoute(options);
  const capture = app && (await startCapture(app));
  const { flowId } = await startOn(browser, url, { name, settings, sandbox, snapshots: false });
  const afterSandbox = sandbox && (await followSandbox(browser));
  const shown = Object.assign(new URL(url), { username: '', password: '' });
  console.log(`Recording ${shown.href}. Press Ctrl+C or close the browser to write ${out}.`);

  await Promise.race([stopAsked, allClosed(browser), ...(app ? [app.ended] : [])]);
  const { flow, loss } = await finish(browser, flowId);
  await afterSandbox?.();
  const { data, problem } = await dataOf(flow, capture);
  await save(out, { ...flow, data }).catch((error: unknown) => {
    throw error instanceof KeptElsewhere ? error : keepRecording(browser, messageOf(error));
  });
  for (const note of data?.notes ?? []) console.error(printable(note));
  if (problem) throw new UserError(`${out} holds the steps but not their rows. ${problem}`);
  if (loss) throw new UserError(`${out} lacks some of what you did, which the browser could not store. ${loss}`);
}

/** The steps are worth writing even when their rows cannot be had. */
async function dataOf(flow: Flow, capture: Capture | undefined): Promise<{ data?: Flow['data']; problem?: string }> {
  try {
    return { data: capture && checkFlow({ ...flow, data: await capture.finish(flow.steps) }).data };
  } catch (error) {
    return { problem: messageOf(error) };
  }
}

class KeptElsewhere extends UserError {}

async function save(out: string, flow: Flow): Promise<void> {
  const text = serializeFlow(flow);
  const earlier = (await stat(out).catch(() => undefined))?.isFile()
    ? await readFile(out).catch(() => undefined)
    : undefined;
  try {
    if (earlier?.length) console.log(`What ${out} held is now in ${await setAside(out, earlier)}.`);
    await writeWhole(out, text);
  } catch (error) {
    throw new KeptElsewhere(`${messageOf(error)} The flow is in ${await setAside(out, text)} instead.`);
  }
  const held = flow.data?.repo ? ` and ${counted(flow.data.rows.length, 'row')}` : '';
  console.log(`Wrote ${counted(flow.steps.length, 'step')}${held} to ${out}.`);
}

/** Writes a file of that name into a new temporary folder, and gives its path. */
async function setAside(name: string, content: string | Uint8Array): Promise<string> {
  const file = path.join(await mkdtemp(path.join(os.tmpdir(), 'plume-flow-')), path.basename(name));
  await writeWhole(file, content);
  return file;
}
