import { mkdtemp } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { Command } from 'commander';
import type { Page } from 'playwright-core';
import { parseWebUrl } from '../../common/url';
import { messageOf, UserError } from '../../common/user-error';
import type { Flow } from '../../flow/flow';
import { secretNames, secretVariable } from '../../secrets/stand-ins';
import { stepSentence } from '../../flow/sentence';
import type { Step } from '../../flow/step';
import type { Failure } from '../../replay/command';
import { ask, launchPlume, type PlumeBrowser } from '../browser';
import { readAnyFlow } from '../export/read-flow';
import { requireWritable, writeWhole } from '../files';
import { appsFor } from '../project/replay-apps';
import { type ProjectFlags, withProjectFlags, Workspace } from '../project/workspace';
import { type SandboxOptions, sandboxRoute, withSandboxOptions } from '../sandbox';
import { interrupted, printable, wholeNumber } from '../terminal';
import { examples } from '../terminal-help';
import { type FlowResult, junitXml } from './junit';
import { replayFlow } from './run';

const parseTimeout = wholeNumber(100, 600_000, 'Give milliseconds from 100 to 600000.');

interface ReplayOptions extends SandboxOptions, ProjectFlags {
  repo?: string;
  baseUrl?: string;
  headless?: boolean;
  junit?: string;
  timeout?: number;
  snapshots?: string;
}

interface Job {
  file: string;
  flow: Flow;
}

export function replayCommand(): Command {
  const command = new Command('replay')
    .description('replay flows in Chrome; exits 0 only if every step passes')
    .argument('<file...>', 'Plume flows or Chrome Recorder files')
    .option('--repo <dir>', "start this Mix project's app for each flow, on the flow's own rows and login")
    .option('--base-url <url>', 'the app to replay on (default: the one that each flow was recorded on)')
    .option('--headless', 'show no window')
    .option('--junit <file>', 'write the results as JUnit XML')
    .option('--timeout <ms>', 'how long a step waits for its element or assertion (default: 5000)', parseTimeout)
    .option(
      '--snapshots <folder>',
      'where to write the page of a failed or open_browser step (default: a temporary one)',
    )
    .addHelpText('after', '\nA secret named "password" takes its value from PLUME_PASSWORD, or else is made up.')
    .addHelpText('after', examples('plume replay test/flows/*.flow.json --repo . --headless'));
  return withSandboxOptions(withProjectFlags(command)).action(replay);
}

async function replay(files: string[], options: ReplayOptions): Promise<void> {
  if (options.repo && (options.baseUrl || options.sandbox))
    throw new UserError(
      'With --repo, Plume starts the app on a copy of its database. Leave out --base-url and --sandbox.',
    );
  const workspace = options.repo === undefined ? undefined : await Workspace.open(options.repo, options);
  const baseUrl = options.baseUrl === undefined ? undefined : parseWebUrl(options.baseUrl).origin;
  const jobs = await Promise.all(files.map(async (file) => ({ file, flow: await readAnyFlow(file) })));
  if (options.junit) await requireWritable(options.junit);
  const stopping = new AbortController();
  void interrupted().then(() => stopping.abort());

  const allow = workspace ? [] : jobs.map(({ flow }) => parseWebUrl(baseUrl ?? flow.baseUrl));
  const browser = await launchPlume({ headless: options.headless, allow });
  const results: FlowResult[] = [];
  try {
    // The player answers the page's own dialogs. This is for "Leave this site?", and those shown before it is there.
    browser.context.on('dialog', (dialog) => void dialog.accept().catch(() => undefined));
    const bridge = await browser.openBridge();
    const withApp = workspace ? await appsFor(browser, workspace, stopping.signal) : undefined;
    for (const job of jobs) {
      const result: FlowResult = { file: job.file, name: job.flow.name, seconds: 0, lines: [] };
      results.push(result);
      if (stopping.signal.aborted || bridge.isClosed()) result.skipped = true;
      else {
        if (results.length > 1) await forgetUser(browser, bridge, allow);
        const play = (origin = baseUrl): Promise<void> =>
          playJob(bridge, job, result, { ...options, baseUrl: origin }, stopping.signal);
        await (withApp?.(job.flow, secretsFor(job.flow), play) ?? play()).catch((error: unknown) =>
          fail(result, messageOf(error)),
        );
      }
    }
  } finally {
    await browser.close();
  }

  if (options.junit) await writeWhole(options.junit, junitXml(results));
  const failed = results.filter(({ failure }) => failure).length;
  const skipped = results.filter((result) => result.skipped).length;
  console.log(`${results.length - failed - skipped} passed, ${failed} failed${skipped ? `, ${skipped} not run` : ''}`);
  if (failed + skipped > 0) process.exitCode = stopping.signal.aborted ? 130 : 1;
}

async function playJob(
  bridge: Page,
  { file, flow }: Job,
  result: FlowResult,
  options: ReplayOptions,
  signal: AbortSignal,
): Promise<void> {
  const steps = flow.steps.filter((step) => !step.disabled);
  const numbers = new Map(flow.steps.map((step, index) => [step, index + 1]));
  const print = (mark: string, step: Step, more = ''): void => {
    const line = `${mark} ${numbers.get(step)}. ${stepSentence(step)}${more}`;
    result.lines.push(line);
    console.log(`  ${line}`);
  };
  const writeSnapshot = async (flowId: string, step: Step): Promise<string | undefined> => {
    const html = await ask<string | undefined>(bridge, 'replay', 'snapshot', {
      flowId,
      stepId: step.id,
      kind: 'replayed',
    });
    if (!html) return undefined;
    const folder = options.snapshots ?? (await mkdtemp(path.join(os.tmpdir(), 'plume-snapshot-')));
    const name = path.join(
      folder,
      `${path.basename(file).replace(/(\.\w+)?\.json$/, '')}-step-${numbers.get(step)}.html`,
    );
    await writeWhole(name, html);
    return name;
  };
  const onProgress = async (done: number, flowId: string): Promise<void> => {
    for (const step of steps.slice(result.lines.length, done))
      print(
        'ok  ',
        step,
        step.type === 'open_browser' ? `: ${(await writeSnapshot(flowId, step)) ?? 'too large'}` : '',
      );
  };

  console.log(printable(`${flow.name} (${file})`));
  const { baseUrl, timeout } = options;
  const request = { baseUrl, timeout, sandbox: sandboxRoute(options), secrets: secretsFor(flow), snapshots: false };
  const run = await replayFlow(bridge, flow, request, { onProgress, signal });
  result.seconds = ((run.endedAt ?? Date.now()) - (run.startedAt ?? run.endedAt ?? Date.now())) / 1000;
  if (run.outcome === 'stopped') return fail(result, 'The replay was stopped.');
  if (!run.failure) return;
  const step = steps.find(({ id }) => id === run.stepId);
  if (step) print('FAIL', step);
  const details = detailsOf(run.failure, step && (await writeSnapshot(run.flowId, step)), flow);
  fail(result, `${step ? `Step ${numbers.get(step)}, ${stepSentence(step)}: ` : ''}${run.failure.message}`, details);
}

function fail(result: FlowResult, message: string, details: string[] = []): void {
  const lines = [...message.split('\n'), ...details].map(printable);
  result.failure = { message: printable(message), details: lines.join('\n') };
  console.error(`plume: ${result.file}: ${lines.join('\n  ')}`);
}

function detailsOf({ sought, near, messages, repairs }: Failure, snapshot: string | undefined, flow: Flow): string[] {
  const list = (title: string, items: string[]): string[] =>
    items.length > 0 ? [title, ...items.map((item) => `  ${item}`)] : [];
  const unset = [...secretNames(flow.steps)].map(secretVariable).filter((name) => process.env[name] === undefined);
  return [
    ...(sought ? [`Sought: ${sought}`] : []),
    ...list('Near matches:', near),
    ...list('Socket messages since the last action:', messages),
    ...list(
      'This would work now; import the flow and replay it in Plume to accept it:',
      repairs.map(({ summary }) => summary),
    ),
    ...(snapshot ? [`The page as it was: ${snapshot}`] : []),
    ...(snapshot && unset.length > 0 ? [`Secrets were made up. To give real ones, set ${unset.join(', ')}.`] : []),
  ];
}

function secretsFor({ steps }: Flow): Record<string, string> {
  const given = [...secretNames(steps)].map((name) => [name, process.env[secretVariable(name)]]);
  return Object.fromEntries(given.filter(([, value]) => value !== undefined));
}

/** Each flow starts as a test does: logged out, with nothing stored in the browser. */
async function forgetUser({ context }: PlumeBrowser, bridge: Page, sites: URL[]): Promise<void> {
  await Promise.allSettled(context.pages().flatMap((page) => (page === bridge ? [] : page.close())));
  await context.clearCookies();
  const session = await context.newCDPSession(bridge);
  for (const origin of new Set(sites.map((site) => site.origin)))
    await session.send('Storage.clearDataForOrigin', {
      origin,
      storageTypes: 'local_storage,indexeddb,service_workers',
    });
  await session.detach();
}
