import { mkdtemp, rm } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import type { Page as PlaywrightPage } from '@playwright/test';
import puppeteer, { type Browser, type Page } from 'puppeteer-core';
import { ask } from '../../src/cli/browser';
import { findBrowser } from '../../src/cli/find-browser';
import { replayFlow } from '../../src/cli/replay/run';
import type { RunRequest } from '../../src/extension/replay/messages';
import type { Flow } from '../../src/flow/flow';
import { stepSentence } from '../../src/flow/sentence';
import { PLAIN_BROWSER_ARGS } from './browser-args';
import { BUSY, test as base } from './plume';

const ARGS = [
  ...PLAIN_BROWSER_ARGS,
  ...['--headless', '--no-sandbox', '--remote-debugging-pipe', '--enable-unsafe-extension-debugging'],
  ...['--password-store=basic', '--use-mock-keychain', '--disable-dev-shm-usage', '--window-size=1280,800'],
];

export async function launchWithoutPlume(args: string[] = []) {
  const profile = await mkdtemp(path.join(os.tmpdir(), 'plume-ordinary-'));
  const browser = await puppeteer.launch({
    executablePath: findBrowser(),
    ignoreDefaultArgs: true,
    pipe: true,
    defaultViewport: null,
    args: [...ARGS, `--user-data-dir=${profile}`, ...args, 'about:blank'],
  });
  const close = async () => {
    await browser.close();
    await rm(profile, { recursive: true, force: true, maxRetries: 5 });
  };
  return { browser, close };
}

/**
 * Plume in a Chrome as people have it: pages are cached for Back, prerendered, and hidden with their window, and popups
 * are blocked. Playwright turns all that off, in part by attaching to a page, so these pages are Puppeteer's.
 */
export class OrdinaryChrome {
  flowId = '';

  constructor(
    readonly browser: Browser,
    /** A page of the extension, for calling `chrome.*`. */
    readonly bridge: Page,
    readonly close: () => Promise<void>,
  ) {}

  /** With `privateWindows`, Plume is allowed in incognito. */
  static async launch({ privateWindows = true, args = [] as string[] } = {}) {
    const { browser, close } = await launchWithoutPlume(args);
    const session = await browser.target().createCDPSession();
    const extension = { path: path.resolve('dist'), enableInIncognito: privateWindows };
    const { id } = await session.send('Extensions.loadUnpacked', extension);
    const bridge = await browser.newPage();
    await bridge.goto(`chrome-extension://${id}/src/extension/bridge.html`);
    return new OrdinaryChrome(browser, bridge, close);
  }

  /** The command's functions only call `evaluate`, which both libraries have. */
  get #bridge() {
    return this.bridge as unknown as PlaywrightPage;
  }

  ask<Answer>(type: string, request: unknown = null, channel = 'worker') {
    return ask<Answer>(this.#bridge, channel, type, request);
  }

  async tabIdOf(page: Page) {
    await page.bringToFront();
    const active = async (url: string) =>
      (await chrome.tabs.query({ active: true })).find((tab) => tab.url === url)!.id!;
    return this.bridge.evaluate(active, page.url());
  }

  /** Opens a page, and waits until its LiveView has joined. */
  async open(url: string) {
    const page = await this.browser.newPage();
    await page.goto(url);
    await settled(page);
    return page;
  }

  /** Opens a page and starts recording on it, as the Record button does. */
  async record(url: string, request: object = {}) {
    const page = await this.open(url);
    this.flowId = await this.ask<string>('start', { tabId: await this.tabIdOf(page), ...request });
    return page;
  }

  flow() {
    return this.ask<Flow>('readFlow', { flowId: this.flowId });
  }

  async stop() {
    await this.ask('stop');
    return this.flow();
  }

  /** Stops recording and gives the steps as sentences, without the suggested ones. */
  async sentences() {
    return (await this.stop()).steps.filter((step) => !('suggested' in step)).map(stepSentence);
  }

  replay(flow: Flow, request: Partial<RunRequest> = {}, watchers?: Parameters<typeof replayFlow>[3]) {
    return replayFlow(this.#bridge, flow, request, watchers);
  }

  /** "passed", or the step that failed and why. */
  async verdict(flow: Flow, request: Partial<RunRequest> = {}) {
    const { outcome, failure, done } = await this.replay(flow, request);
    return failure ? `step ${done + 1}: ${failure.message}` : outcome;
  }
}

/** Waits until LiveView is connected and nothing awaits a reply. */
export async function settled(page: Page) {
  const isSettled = (selector: string) => document.readyState === 'complete' && !document.querySelector(selector);
  await page.waitForFunction(isSettled, { polling: 20 }, BUSY);
}

/** `ordinary` is a new browser for each test. `demo` and `demoOptions` are as in `./plume`. */
export const test = base.extend<{ ordinary: OrdinaryChrome }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  ordinary: async ({}, use) => {
    const ordinary = await OrdinaryChrome.launch();
    await use(ordinary);
    await ordinary.close();
  },
});

export { expect, html } from './plume';
