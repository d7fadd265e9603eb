import { once } from 'node:events';
import { mkdtemp, readFile, rm, stat } from 'node:fs/promises';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { Command, Option } from 'commander';
import { counted } from '../../common/units';
import { parseWebUrl } from '../../common/url';
import { messageOf, UserError } from '../../common/user-error';
import type { Flow } from '../../flow/flow';
import { serializeFlow } from '../../flow/flow-file';
import type { RecordSettings } from '../../flow/settings';
import { type LaunchOptions, launchPlume, type PlumeBrowser } from '../browser';
import { requireWritable, writeWhole } from '../files';
import { followSandbox, type SandboxOptions, sandboxRoute, withSandboxOptions } from '../sandbox';
import { interrupted, wholeNumber } from '../terminal';
import { allClosed, finish, startOn } from './session';

const parsePort = wholeNumber(1, 65_535, 'Give a port from 1 to 65535.');

interface RecordOptions extends SandboxOptions {
  out: string;
  headless?: boolean;
  debugPort?: number;
  name?: string;
  suggest: boolean;
  rows: RecordSettings['rows'];
  testAttribute?: string[];
}

export function recordCommand(): Command {
  return withSandboxOptions(new Command('record'))
    .description('open URL in Chrome with Plume recording; Ctrl+C or closing the browser writes the flow')
    .argument('<url>', 'the page to start on, such as localhost:4000/products')
    .requiredOption('--out <file>', 'the flow file to write')
    .option('--headless', 'show no window')
    .option('--debug-port <port>', 'let a script drive the browser through this loopback port', parsePort)
    .option('--name <name>', "the flow's name (default: from the file's)")
    .option('--no-suggest', 'add no assertions from what the server changed')
    .addOption(
      new Option('--rows <by>', 'how to find a row among its twins').choices(['text', 'position']).default('text'),
    )
    .option('--test-attribute <name...>', 'attributes that mark elements for tests, in place of the usual ones')
    .action(record);
}

async function record(address: string, options: RecordOptions): Promise<void> {
  const url = parseWebUrl(address);
  const { out, headless, debugPort, suggest, rows, testAttribute } = options;
  await requireWritable(out);
  if (debugPort) await requireFree(debugPort);
  const stopAsked = interrupted();

  const profile = await mkdtemp(path.join(os.tmpdir(), 'plume-'));
  const launch: LaunchOptions = { headless, allow: [url], profile };
  let browser: PlumeBrowser | undefined;
  try {
    browser = await launchPlume({ ...launch, debugPort });
    const name =
      options.name ??
      path
        .basename(out)
        .replace(/(\.flow|\.plume)?\.json$/, '')
        .replace(/[_-]+/g, ' ');
    const settings = { suggest, rows, ...(testAttribute && { testAttributes: testAttribute }) };
    const sandbox = sandboxRoute(options);
    const { flowId } = await startOn(browser, url, { name, settings, sandbox, snapshots: false });
    const afterSandbox = sandbox && (await followSandbox(browser));
    console.log(`Recording ${url.href}. Press Ctrl+C or close the browser to write ${out}.`);

    await Promise.race([stopAsked, allClosed(browser)]);
    const { flow, loss } = await finish(browser, flowId).catch(async () => {
      // The browser is gone, and its profile holds every step.
      await browser?.close();
      browser = await launchPlume({ ...launch, headless: true });
      return finish(browser, flowId);
    });
    await afterSandbox?.();
    await save(out, flow);
    if (loss) throw new UserError(`${out} lacks some of what you did, which the browser could not store. ${loss}`);
  } finally {
    await browser?.close();
    await rm(profile, { recursive: true, force: true, maxRetries: 5 });
  }
}

async function save(out: string, flow: Flow): Promise<void> {
  const text = serializeFlow(flow);
  const earlier = (await stat(out).catch(() => undefined))?.isFile()
    ? await readFile(out).catch(() => undefined)
    : undefined;
  try {
    if (earlier?.length) console.log(`What ${out} held is now in ${await setAside(out, earlier)}.`);
    await writeWhole(out, text);
  } catch (error) {
    throw new UserError(`${messageOf(error)} The flow is in ${await setAside(out, text)} instead.`);
  }
  console.log(`Wrote ${counted(flow.steps.length, 'step')} to ${out}.`);
}

/** Writes a file of that name into a new temporary folder, and gives its path. */
async function setAside(name: string, content: string | Uint8Array): Promise<string> {
  const file = path.join(await mkdtemp(path.join(os.tmpdir(), 'plume-flow-')), path.basename(name));
  await writeWhole(file, content);
  return file;
}

async function requireFree(port: number): Promise<void> {
  const probe = net.createServer().listen(port, '127.0.0.1');
  await once(probe, 'listening').catch(() => {
    throw new UserError(`Port ${port} is in use. Give another with --debug-port.`);
  });
  await once(probe.close(), 'close');
}
