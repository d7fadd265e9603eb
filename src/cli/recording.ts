import type { Page } from 'playwright-core';
import { sleep } from '../common/async';
import { messageOf, UserError } from '../common/user-error';
import type { StartRequest } from '../extension/messages';
import type { Flow } from '../flow/flow';
import { ask, type PlumeBrowser } from './browser';

const READY_MS = 20_000;
const POLL_MS = 50;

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
    const cause = /net::\w+/.exec(messageOf(error))?.[0] ?? 'no answer';
    throw new UserError(`Could not open ${url.href} (${cause}). ${adviceOn(cause)}`);
  });
  return page;
}

function adviceOn(cause: string): string {
  if (cause.includes('ERR_CERT_'))
    return 'The browser does not trust its certificate. Trust it on this computer, or open the app on localhost, where Plume accepts any.';
  return cause.includes('ERR_SSL_') ? 'Does the app serve https on that port?' : 'Is the app running?';
}

/** Stops the recording and gives its flow. `loss` says why the flow lacks steps that were recorded. */
export async function finish(browser: PlumeBrowser, flowId: string): Promise<{ flow: Flow; loss?: string }> {
  try {
    return await collect(browser, flowId).catch(async () => {
      // The browser is gone, and its profile holds every step.
      await browser.restart();
      return collect(browser, flowId);
    });
  } catch (error) {
    throw keepRecording(browser, `Could not read the recording from the browser. ${messageOf(error)}`);
  }
}

/** For a recording that could not be written: keeps the profile that holds it, and gives the error that says where. */
export function keepRecording(browser: PlumeBrowser, cause: string): UserError {
  const profile = browser.keepProfile();
  return new UserError(
    `${cause}\nThe recording is kept in the browser profile ${profile}. To get it, set PLUME_PROFILE to that folder, run the same command with a window, and download the flow from Plume's library.`,
  );
}

async function collect(browser: PlumeBrowser, flowId: string): Promise<{ flow: Flow; loss?: string }> {
  const bridge = await browser.openBridge();
  await ask(bridge, 'worker', 'stop');
  const flow = await ask<Flow>(bridge, 'worker', 'readFlow', { flowId });
  const loss = await ask<string | undefined>(bridge, 'worker', 'storageError');
  await bridge.close();
  return { flow, loss };
}

/** A browser that a program started can live on after its last window has closed. */
export function allClosed({ context }: PlumeBrowser): Promise<void> {
  return new Promise((resolve) => {
    const watch = (page: Page): unknown => page.on('close', () => context.pages().length === 0 && resolve());
    context.pages().forEach(watch);
    context.on('page', watch).on('close', () => resolve());
  });
}
