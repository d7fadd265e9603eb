import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Command, InvalidArgumentError, Option } from 'commander';
import type { Page } from 'playwright-core';
import { counted } from '../common/units';
import { parseWebUrl } from '../common/url';
import { messageOf, UserError } from '../common/user-error';
import type { StartRequest } from '../extension/messages';
import type { Flow } from '../flow/flow';
import { serializeFlow } from '../flow/flow-file';
import type { RecordSettings } from '../flow/settings';
import { ask, type LaunchOptions, launchPlume, type PlumeBrowser } from './browser';
import { requireWritable, writeWhole } from './files';
import { followSandbox, type SandboxOptions, sandboxRoute, withSandboxOptions } from './replay-sandbox';

const READY_MS = 20_000;
const POLL_MS = 50;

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
    const flow = await finish(browser, flowId).catch(async () => {
      // The browser is gone, and its profile holds every step.
      await browser?.close();
      browser = await launchPlume({ ...launch, headless: true });
      return finish(browser, flowId);
    });
    await afterSandbox?.();
    await save(out, flow);
  } finally {
    await browser?.close();
    await rm(profile, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** Starts a recording, opens the URL, and waits until its visit is stored. */
export async function startOn(
  browser: PlumeBrowser,
  url: URL,
  request: StartRequest,
): Promise<{ flowId: string; page: Page }> {
  const bridge = await browser.openBridge();
  const flowId = await ask<string>(bridge, 'worker', 'start', { ...request, url: url.href });
  const page = await openApp(browser, url);
  const deadline = Date.now() + READY_MS;
  while ((await ask<Flow>(bridge, 'worker', 'readFlow', { flowId })).steps.length === 0) {
    if (Date.now() > deadline)
      throw new UserError(
        `Plume cannot record ${page.url()}. If ${url.href} leads to another site, give that address.`,
      );
    await sleep(POLL_MS);
  }
  await bridge.close();
  return { flowId, page };
}

export async function openApp({ context }: PlumeBrowser, url: URL): Promise<Page> {
  const page = context.pages().find((open) => open.url() === 'about:blank') ?? (await context.newPage());
  await page.bringToFront();
  await page.goto(url.href, { waitUntil: 'domcontentloaded' }).catch((error: unknown) => {
    throw new UserError(
      `Could not open ${url.href} (${/net::\w+/.exec(messageOf(error))?.[0] ?? 'no answer'}). Is the app running?`,
    );
  });
  return page;
}

export function interrupted(): Promise<void> {
  return new Promise((resolve) =>
    ['SIGINT', 'SIGTERM', 'SIGHUP'].forEach((signal) => process.on(signal, () => resolve())),
  );
}

export async function finish(browser: PlumeBrowser, flowId: string): Promise<Flow> {
  const bridge = await browser.openBridge();
  await ask(bridge, 'worker', 'stop');
  const flow = await ask<Flow>(bridge, 'worker', 'readFlow', { flowId });
  await bridge.close();
  return flow;
}

/** A browser that a program started can live on after its last window has closed. */
export function allClosed({ context }: PlumeBrowser): Promise<void> {
  return new Promise((resolve) => {
    const watch = (page: Page): unknown => page.on('close', () => context.pages().length === 0 && resolve());
    context.pages().forEach(watch);
    context.on('page', watch).on('close', () => resolve());
  });
}

async function save(out: string, flow: Flow): Promise<void> {
  const text = serializeFlow(flow);
  try {
    await writeWhole(out, text);
  } catch (error) {
    const rescue = path.join(await mkdtemp(path.join(os.tmpdir(), 'plume-flow-')), path.basename(out));
    await writeWhole(rescue, text);
    throw new UserError(`${messageOf(error)} The flow is in ${rescue} instead.`);
  }
  console.log(`Wrote ${counted(flow.steps.length, 'step')} to ${out}.`);
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) < 1 || Number(text) > 65_535)
    throw new InvalidArgumentError('Give a port from 1 to 65535.');
  return Number(text);
}

async function requireFree(port: number): Promise<void> {
  const probe = net.createServer().listen(port, '127.0.0.1');
  await once(probe, 'listening').catch(() => {
    throw new UserError(`Port ${port} is in use. Give another with --debug-port.`);
  });
  await once(probe.close(), 'close');
}
