import { appendFileSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Page } from '@playwright/test';
import { stepSentence } from '../src/flow/sentence';
import { button, editorTab, sentences } from './support/editor';
import { expect, fillStorage, html, Plume, settled, sharedTest as test } from './support/plume';

const FORM = html('<form><label>First <input name="a"></label><label>Second <input name="b"></label></form>');
const SO_FAR = ['Visit /products', 'Click link "New Product"', 'Fill in "Name" with "Widget"'];
const PRICE = 'Fill in "Price" with "3"';

test.use({ demoOptions: { pages: { '/left': FORM, '/right': FORM } } });

const stored = async (plume: Plume) => (await plume.flow()).steps.map(stepSentence);
const local = (plume: Plume) => plume.bridge.evaluate(() => chrome.storage.local.get(null));

/** Stops in the middle of a field. The overlay names a step only after the recorder has written it. */
async function recordSome(plume: Plume, url: string) {
  const page = await plume.record(`${url}/products`, { settings: { suggest: false } });
  await page.getByRole('link', { name: 'New Product' }).click();
  await page.waitForURL('**/new');
  await settled(page);
  await page.getByLabel('Name').fill('Widget');
  await expect.poll(() => plume.overlayText(page)).toBe(`Recording: ${SO_FAR.at(-1)}`);
  return page;
}

async function expectEnded(plume: Plume, page: Page) {
  expect(await stored(plume)).toEqual(SO_FAR);
  await expect.poll(() => local(plume)).toEqual({});
  await expect(page.locator('plume-overlay')).toHaveCount(0);
  const tabId = await plume.tabIdOf(page);
  expect(await plume.bridge.evaluate((id) => chrome.action.getBadgeText({ tabId: id }), tabId)).toBe('');
}

/** Goes on with the flow on a page that is where it ended. */
async function expectRecordsAgain(plume: Plume, page: Page) {
  await plume.ask('start', { tabId: await plume.tabIdOf(page), flowId: plume.flowId, settings: { suggest: false } });
  await page.getByLabel('Price').fill('3');
  await expect(page.locator('plume-overlay')).toHaveCount(1);
  const { steps } = await plume.stop();
  expect(steps.map(stepSentence)).toEqual([...SO_FAR, PRICE]);
  expect(steps.at(-1)).toMatchObject({ events: [{ type: 'change', name: 'validate' }] });
}

test('a crashed tab loses no step, and the recording goes on in another', async ({ plume, demo }) => {
  const page = await recordSome(plume, demo.url);
  const crashed = page.waitForEvent('crash');
  void (await plume.context.newCDPSession(page)).send('Page.crash').catch(() => undefined);
  await crashed;
  expect(await stored(plume)).toEqual(SO_FAR);
  await (await plume.open(`${demo.url}/left`)).getByLabel('First').fill('a');
  expect(await plume.sentences()).toEqual([...SO_FAR, 'Visit /left in tab 2', 'Fill in "First" with "a" in tab 2']);
});

test('a killed browser comes back with every step, and is no longer recording', async ({ demo }, info) => {
  const profile = info.outputPath('profile');
  let plume = await Plume.launch({ profile });
  try {
    const session = await plume.context.browser()!.newBrowserCDPSession();
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    await recordSome(plume, demo.url);
    const closed = plume.context.waitForEvent('close');
    process.kill(processInfo.find(({ type }) => type === 'browser')!.id, 'SIGKILL');
    await closed;

    plume = Object.assign(await Plume.launch({ profile }), { flowId: plume.flowId });
    const page = await plume.open(`${demo.url}/products/new`);
    await expectEnded(plume, page);
    await expectRecordsAgain(plume, page);
  } finally {
    await plume.browser.close();
  }
});

test('an update ends the recording with every step, and the open page records again unreloaded', async ({
  demo,
}, info) => {
  const extension = info.outputPath('extension');
  cpSync('dist', extension, { recursive: true });
  const old = await Plume.launch({ extension });
  try {
    const page = await recordSome(old, demo.url);
    const errors: string[] = [];
    page.on('pageerror', ({ message }) => errors.push(message));
    await page.evaluate(() => (window.sameDocument = true));
    const manifest = `${extension}/manifest.json`;
    writeFileSync(manifest, JSON.stringify({ ...JSON.parse(readFileSync(manifest, 'utf8')), version: '99.0.0' }));
    const session = await old.context.browser()!.newBrowserCDPSession();
    await session.send('Extensions.loadUnpacked', { path: extension, enableInIncognito: true });

    const plume = Object.assign(new Plume(old.browser, await old.browser.openBridge()), { flowId: old.flowId });
    expect(await plume.bridge.evaluate(() => chrome.runtime.getManifest().version)).toBe('99.0.0');
    await expectEnded(plume, page);
    await expectRecordsAgain(plume, page);
    expect(await page.evaluate(() => window.sameDocument)).toBe(true);
    expect(errors).toEqual([]);
  } finally {
    await old.browser.close();
  }
});

test("a kept profile runs a rebuilt extension's own worker, and keeps its flows", async ({ demo }, info) => {
  const [extension, profile] = [info.outputPath('extension'), info.outputPath('profile')];
  cpSync('dist', extension, { recursive: true });
  const old = await Plume.launch({ extension, profile });
  try {
    await recordSome(old, demo.url);
    await old.stop();
  } finally {
    await old.browser.close();
  }

  appendFileSync(`${extension}/service-worker-loader.js`, '\nself.rebuilt = true;');
  const plume = Object.assign(await Plume.launch({ extension, profile }), { flowId: old.flowId });
  try {
    expect(await stored(plume)).toEqual(SO_FAR);
    const rebuilt = () => plume.context.serviceWorkers().at(-1)?.evaluate('self.rebuilt');
    await expect.poll(rebuilt).toBe(true);
  } finally {
    await plume.browser.close();
  }
});

test('a page that connected before Plume was installed is reloaded, so that its traffic is recorded', async ({
  demo,
}) => {
  const old = await Plume.launch();
  try {
    const session = await old.context.browser()!.newBrowserCDPSession();
    await session.send('Extensions.uninstall', { id: new URL(old.origin).host });
    const page = await old.open(`${demo.url}/products`);
    await session.send('Extensions.loadUnpacked', { path: path.resolve('dist') });

    const plume = new Plume(old.browser, await old.browser.openBridge());
    const tabId = await plume.tabIdOf(page);
    expect(await plume.ask('tabStatus', { tabId })).toMatchObject({ isBlind: true });
    plume.flowId = await plume.ask('start', { tabId });
    await settled(page);
    await page.getByRole('link', { name: 'New Product' }).click();
    await page.getByLabel('Name').waitFor();
    expect((await plume.stop()).steps[1]).toMatchObject({ events: [{ type: 'navigate', path: '/products/new' }] });
  } finally {
    await old.browser.close();
  }
});

test('steps wait while storage is full, and go in once there is room', async ({ plume, demo }) => {
  const page = await recordSome(plume, demo.url);
  expect(await stored(plume)).toEqual(SO_FAR);
  const editor = await editorTab(plume);
  const makeRoom = await fillStorage(plume.context);
  try {
    await page.bringToFront();
    await page.getByLabel('Price').fill('3');
    expect(await plume.sentences()).toEqual(SO_FAR);
    await editor.bringToFront();
    await expect(editor.getByRole('alert')).toContainText('no more room');
    await button(editor, 'Try again').click();
    await expect.poll(() => local(plume)).toHaveProperty('storageError');
  } finally {
    await makeRoom();
  }
  await button(editor, 'Try again').click();
  await expect(sentences(editor)).toHaveText([...SO_FAR, PRICE]);
  await expect(editor.getByRole('alert')).toHaveCount(0);
  await expect.poll(async () => Object.keys(await local(plume)).join()).not.toMatch(/journal|storageError/);
});

test('two tabs that are used at once keep every step, each in its own tab', async ({ plume, demo }) => {
  const pages = [await plume.record(`${demo.url}/left`), await plume.open(`${demo.url}/right`)];
  await expect.poll(() => stored(plume)).toEqual(['Visit /left', 'Visit /right in tab 2']);
  const typed = Array.from({ length: 10 }, (_, turn) => [turn % 2 ? 'Second' : 'First', `value ${turn}`]);
  await Promise.all(
    pages.map(async (page) => {
      for (const [label, value] of typed) await page.getByLabel(label).fill(value);
    }),
  );
  const fills = (await plume.stop()).steps.filter((step) => step.type === 'fill_in');
  const inTab = (tab?: number) =>
    fills.filter((step) => step.tab === tab).map((step) => [step.page?.path, step.target.name, step.value]);
  expect(inTab()).toEqual(typed.map((each) => ['/left', ...each]));
  expect(inTab(2)).toEqual(typed.map((each) => ['/right', ...each]));
});

test('a recording that goes on in mid-flow keeps the later steps after its own', async ({ plume, demo }) => {
  const page = await plume.record(`${demo.url}/left`);
  await page.getByLabel('Second').fill('last');
  const [visit] = (await plume.stop()).steps;
  await plume.ask('start', { tabId: await plume.tabIdOf(page), flowId: plume.flowId, after: visit.id });
  await page.getByLabel('First').fill('one');
  await page.getByLabel('Second').fill('two');
  expect((await plume.stop()).steps.map((step) => step.value)).toEqual([undefined, 'one', 'two', 'last']);
});
