import type { Page } from '@playwright/test';
import { ask } from '../../src/cli/browser';
import { replayFlow } from '../../src/cli/replay/run';
import type { RunRequest } from '../../src/extension/replay/messages';
import type { Run } from '../../src/extension/storage/run-state';
import { type Flow, newFlow } from '../../src/flow/flow';
import { checkFlow } from '../../src/flow/flow-file';
import type { Demo } from '../demo/server';
import { type Plume, settled, sharedTest } from './plume';

/** Tests share a browser, so each leaves it without a run and with the default settings. */
export const test = sharedTest.extend({
  // A busy machine must not outlast the sandbox's usual 15 s.
  demo: async ({ demo }, use) => {
    demo.reset({ sandbox: { timeoutMs: 600_000 } });
    await use(demo);
  },
  plume: async ({ plume }, use) => {
    await use(plume);
    await askRunner(plume, 'stop');
    await plume.bridge.evaluate(() => chrome.storage.local.remove('replaySettings'));
  },
});

/** A flow from steps without ids. Each step's id is its number. */
export function flowOf(baseUrl: string, steps: object[], name = 'a flow'): Flow {
  return checkFlow({ ...newFlow(name, baseUrl), steps: steps.map((step, at) => ({ id: String(at + 1), ...step })) });
}

const byText = (text: string) => ({ name: text, locator: { kind: 'text', text } });

/** Steps as a person would write them in the editor. */
export const step = {
  visit: (path: string) => ({ type: 'visit', path }),
  link: (text: string) => ({ type: 'click_link', target: byText(text) }),
  button: (text: string) => ({ type: 'click_button', target: byText(text) }),
  fill: (label: string, value: unknown) => ({ type: 'fill_in', target: byText(label), value }),
  has: (selector: string, text?: string) => ({ type: 'assert_has', selector, text }),
};

export const CREATE_PRODUCT = [
  step.visit('/products'),
  step.link('New Product'),
  step.fill('Name', 'Kite'),
  step.fill('Price', '12'),
  step.button('Save Product'),
  step.has('#products tr', 'Kite'),
];

export function replay(plume: Plume, flow: Flow, request: Partial<RunRequest> = {}) {
  return replayFlow(plume.bridge, flow, request);
}

export function askRunner<Answer>(plume: Plume, type: string, request: unknown = null) {
  return ask<Answer>(plume.bridge, 'replay', type, request);
}

/** Reads the run without waking the worker. */
export function storedRun(plume: Plume) {
  return plume.bridge.evaluate(async () => (await chrome.storage.session.get('replay')).replay as Run | undefined);
}

/** Does each thing and lets the page settle, as a person would. */
export async function act(page: Page, ...actions: (() => Promise<unknown>)[]) {
  for (const action of actions) {
    await action();
    await page.waitForTimeout(100);
    await settled(page);
  }
}

/** "passed", or the step that failed and why. */
export async function verdict(plume: Plume, flow: Flow, request: Partial<RunRequest> = {}) {
  const { outcome, failure, done } = await replay(plume, flow, request);
  return failure ? `step ${done + 1}: ${JSON.stringify({ ...failure, repairs: undefined })}` : outcome;
}

/** Records the making of one product, with the assertions that Plume suggests. */
export async function recordCreation(plume: Plume, demo: Demo) {
  const page = await plume.record(`${demo.url}/products`);
  await act(
    page,
    () => page.click('text=New Product'),
    () => page.getByLabel('Name').fill('Kite'),
    () => page.getByLabel('Price').fill('12'),
    () => page.click('text=Save Product'),
    () => page.waitForSelector('#products >> text=Kite'),
  );
  const flow = await plume.stop();
  await page.close();
  return flow;
}

/** Replays under 0 to 300 ms of latency, once for each seed, and gives the verdicts. A pass must have made one product. */
export async function underLatency(plume: Plume, demo: Demo, flow: Flow, seeds: number[], broken: string[] = []) {
  const verdicts = [];
  for (const seed of seeds) {
    demo.reset({ firstId: 100 * seed, latency: { seed, maxMs: 300 }, broken });
    const outcome = await verdict(plume, flow, { baseUrl: demo.url, tabId: await appTab(plume, demo) });
    const count = demo.store.products.length;
    verdicts.push(outcome === 'passed' && count !== 1 ? `passed with ${count} products` : outcome);
  }
  return verdicts;
}

function appTab({ bridge }: Plume, { url }: Demo) {
  return bridge.evaluate(
    async (start) => (await chrome.tabs.query({})).find((tab) => tab.url?.startsWith(start))?.id,
    url,
  );
}
