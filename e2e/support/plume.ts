import { type BrowserContext, expect, type Page, test as base } from '@playwright/test';
import { ask, launchPlume, type PlumeBrowser } from '../../src/cli/browser';
import type { Flow } from '../../src/flow/flow';
import { stepSentence } from '../../src/flow/sentence';
import { type Demo, type DemoOptions, startDemo } from '../demo/server';
import { LEAN_WINDOWS } from './browser-args';

// Shows the popup, the side panel and DevTools in `context.pages()`.
process.env.PW_CHROMIUM_ATTACH_TO_OTHER = '1';

/** The built extension in a real browser. */
export class Plume {
  flowId = '';

  constructor(
    readonly browser: PlumeBrowser,
    /** A page of the extension, for sending its messages and calling `chrome.*`. */
    readonly bridge: Page,
  ) {}

  static async launch(options: Parameters<typeof launchPlume>[0] = {}) {
    const browser = await launchPlume({ headless: true, ...options, args: [LEAN_WINDOWS, ...(options.args ?? [])] });
    return new Plume(browser, await browser.openBridge());
  }

  get context(): BrowserContext {
    return this.browser.context;
  }

  get origin() {
    return this.browser.origin;
  }

  ask<Answer>(type: string, request: unknown = null) {
    return ask<Answer>(this.bridge, 'worker', type, request);
  }

  async tabIdOf(page: Page) {
    await page.bringToFront();
    const active = async (url: string) =>
      (await chrome.tabs.query({ active: true })).find((tab) => !tab.url || tab.url === url)!.id!;
    return this.bridge.evaluate(active, page.url());
  }

  /** Opens a page, and waits until its LiveView has joined. */
  async open(url: string) {
    const page = await this.context.newPage();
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

  /** The lines that the overlay shows. Its shadow root is closed to pages, but not to the DevTools protocol. */
  async overlayText(page: Page) {
    const session = await this.context.newCDPSession(page);
    const { root } = await session.send('DOM.getDocument', { depth: -1, pierce: true });
    await session.detach();
    const texts = (node, inside: boolean): string[] => {
      if (node.nodeName === '#text') return inside ? [node.nodeValue] : [];
      const children = [...(node.children ?? []), ...(node.shadowRoots ?? [])];
      return children.flatMap((child) => texts(child, inside || node.nodeName === 'PLUME-OVERLAY'));
    };
    return texts(root, false).join('\n');
  }

  async stopWorker() {
    const session = await this.context.newCDPSession(this.bridge);
    await session.send('ServiceWorker.enable');
    await session.send('ServiceWorker.stopAllWorkers');
    await session.detach();
  }
}

export const BUSY = '[data-phx-main]:not(.phx-connected), [data-phx-ref-loading], form[phx-trigger-action]';

/** Waits until LiveView is connected and nothing awaits a reply. */
export async function settled(page: Page) {
  await page.waitForFunction(
    (selector) => document.readyState === 'complete' && !document.querySelector(selector),
    BUSY,
  );
}

// eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
export async function ownBrowser({}, use: (plume: Plume) => Promise<void>) {
  const plume = await Plume.launch();
  await use(plume);
  await plume.browser.close();
}

/** `plume` is a new browser for each test. `test.use({ demoOptions })` sets up `demo`. */
export const test = base.extend<{ plume: Plume; demo: Demo; demoOptions: DemoOptions }>({
  demoOptions: [{}, { option: true }],
  demo: async ({ demoOptions }, use) => {
    const demo = await startDemo(demoOptions);
    await use(demo);
    await demo.close();
  },
  plume: ownBrowser,
});

export { expect };

/** The same with one browser for all of a worker's tests, which is much quicker. Its library is not emptied. */
export const sharedTest = test.extend<object, { running: Plume }>({
  running: [ownBrowser, { scope: 'worker' }],
  plume: async ({ running }, use) => {
    await use(running);
    await running.ask('stop');
    for (const page of running.context.pages()) if (page !== running.bridge) await page.close();
    await running.context.clearCookies();
    await running.bridge.evaluate(() => localStorage.clear());
  },
});

/** A plain page for the demo's `pages` option. */
export function html(body: string) {
  return `<!doctype html><html lang="en"><meta charset="utf-8"><title>Page</title><body>${body}</body></html>`;
}

/** `unlimitedStorage` lifts the quota that DevTools could lower, so this fails the worker's writes as a full disk does. */
export async function fillStorage(context: BrowserContext) {
  const worker = context.serviceWorkers().find((each) => each.url().startsWith('chrome-extension:'))!;
  await worker.evaluate(() => {
    const { put } = IDBObjectStore.prototype;
    self.makeRoom = () => void (IDBObjectStore.prototype.put = put);
    IDBObjectStore.prototype.put = function (...given) {
      if (this.name === 'flows') throw new DOMException('', 'QuotaExceededError');
      return put.apply(this, given);
    };
  });
  return () => worker.evaluate(() => self.makeRoom());
}
