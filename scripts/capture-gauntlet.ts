// Does cases on the real gauntlet app, in a browser without Plume, and rewrites their traffic and events.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { type Browser, chromium, type Page } from '@playwright/test';
import { perform } from '../e2e/gauntlet/actions';
import { Capture } from '../e2e/gauntlet/capture';
import { type Case, gauntletPath, readCases, writeEvents } from '../e2e/gauntlet/cases';
import { type Exchange, writeTraffic } from '../e2e/gauntlet/traffic';
import { PLAIN_BROWSER_ARGS } from '../e2e/support/browser-args';
import { settled } from '../e2e/support/plume';
import { findBrowser } from '../src/cli/find-browser';
import { getPackages, mix, MIX_ENV } from './mix';
import { runScript } from './run-script';

const PORT = Number(process.env.PORT ?? 4300);
const APP = `http://127.0.0.1:${PORT}`;
const FIRST_ID = 310;
/** An action is over when nothing has passed for this long. It outlasts the pages' timers. */
const SILENCE_MS = 700;

await runScript(async () => {
  const { positionals } = parseArgs({ allowPositionals: true });
  if (positionals.length === 0) throw new Error('Name the cases or groups: npm run gauntlet:capture -- NAME...');
  const cases = readCases(positionals);
  const app = await startApp();
  try {
    await captureAll(cases);
  } finally {
    app.kill('SIGKILL');
  }
  return true;
});

async function startApp(): Promise<ChildProcess> {
  getPackages(gauntletPath());
  if (!mix(gauntletPath(), ['compile'])) throw new Error('The gauntlet does not compile; see above.');
  const probe = createServer().listen(PORT, '127.0.0.1');
  await once(probe, 'listening').catch(() => Promise.reject(new Error(`Port ${PORT} is in use. Set PORT to another.`)));
  await once(probe.close(), 'close');
  const app = spawn('mix', ['phx.server'], { cwd: gauntletPath(), env: MIX_ENV, stdio: ['ignore', 1, 2] });
  while (!(await restart(FIRST_ID).catch(() => undefined))) {
    if (app.exitCode !== null) throw new Error('The gauntlet did not start; see above.');
    await sleep(200);
  }
  return app;
}

/** Gives the events so far, and empties the app's store. */
async function restart(firstId: number): Promise<unknown[]> {
  return (await fetch(`${APP}/capture/${firstId}`, { method: 'POST' })).json();
}

async function captureAll(cases: Case[]): Promise<void> {
  const browser = await chromium.launch({ executablePath: findBrowser(), args: PLAIN_BROWSER_ARGS });
  try {
    for (const each of cases) {
      console.log(`${each.group}/${each.name}`);
      const { traffic, events } = await captureCase(browser, each, FIRST_ID);
      // The app names the ids in its events by their digits, so it cannot tell small ids from other numbers.
      writeTraffic(each.name, each.smallIds ? (await captureCase(browser, each, 1)).traffic : traffic);
      writeEvents(each, events);
    }
  } finally {
    await browser.close();
  }
}

async function captureCase(
  browser: Browser,
  { path, actions }: Case,
  firstId: number,
): Promise<{ traffic: Exchange[]; events: unknown[] }> {
  await restart(firstId);
  const capture = await Capture.start(APP);
  const page = await browser.newPage();
  try {
    await page.goto(capture.url + path);
    await finish(page, capture, 0);
    for (const action of actions) {
      capture.action++;
      await perform(page, action);
      await finish(page, capture, action.pause ?? 0);
    }
    return { traffic: [...capture.traffic], events: await restart(firstId) };
  } finally {
    await page.close();
    await capture.close();
  }
}

async function finish(page: Page, capture: Capture, pause: number): Promise<void> {
  await sleep(pause);
  do {
    await settled(page);
    await sleep(SILENCE_MS);
  } while (capture.silence < SILENCE_MS);
}
