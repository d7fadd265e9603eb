import type { Page } from '@playwright/test';
import { ask } from '../../src/cli/browser';
import { replayFlow } from '../../src/cli/replay-run';
import type { RunRequest } from '../../src/extension/replay/messages';
import type { Run } from '../../src/extension/replay/run-state';
import { type Flow, newFlow } from '../../src/flow/flow';
import { checkFlow } from '../../src/flow/flow-file';
import { Plume, settled, test as base } from './plume';

/** Here the tests of a worker share one browser, which each leaves as it found it. */
export const test = base.extend<object, { shared: Plume }>({
  shared: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const plume = await Plume.launch();
      await use(plume);
      await plume.browser.close();
    },
    { scope: 'worker' },
  ],
  plume: async ({ shared }, use) => {
    await use(shared);
    await shared.ask('stop');
    await askRunner(shared, 'stop');
    await Promise.all(shared.context.pages().map((page) => page === shared.bridge || page.close()));
    await shared.context.clearCookies();
    await shared.bridge.evaluate(() => (localStorage.clear(), chrome.storage.local.clear()));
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
