import { readFile } from 'node:fs/promises';
import type { Page } from '@playwright/test';
import { newFlow } from '../../src/flow/flow';
import { expect, type Plume, settled } from './plume';

export function flowOf(name: string, steps: object[], rest: object = {}) {
  const numbered = steps.map((step, index) => ({ id: `s${index}`, ...step }));
  return { ...newFlow(name, 'http://localhost:4000'), steps: numbered, ...rest };
}

export function visits(...paths: (string | number)[]) {
  return paths.map((path) => ({ type: 'visit', path: `/${path}` }));
}

export function named(name: string) {
  return { name, tag: 'a', css: '#element', locator: { kind: 'text', text: name } };
}

export const button = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true });
export const field = (page: Page, name: string) => page.getByRole('textbox', { name, exact: true });
export const sentences = (page: Page) => page.locator('.step .sentence');
export const stepButton = (page: Page, text: string) => page.locator('.step-main', { hasText: text });
export const code = (page: Page) => page.getByRole('region', { name: 'Exported code' });

export async function openTab(page: Page, name: string) {
  await page.getByRole('tab', { name }).click();
}

export async function commit(page: Page, name: string, text: string) {
  await field(page, name).fill(text);
  await field(page, name).press('Enter');
}

export async function choose(page: Page, menu: string, item: string) {
  await button(page, menu).click();
  await page.getByRole('menuitem', { name: item, exact: true }).click();
}

export async function downloaded(page: Page, action: () => Promise<unknown>) {
  const [download] = await Promise.all([page.waitForEvent('download'), action()]);
  return { name: download.suggestedFilename(), text: await readFile(await download.path(), 'utf8') };
}

/** Imports each content as a file. One that is not a string is written as JSON. */
export async function importFiles(page: Page, ...contents: unknown[]) {
  const files = contents.map((content, index) => ({
    name: `file${index + 1}.json`,
    mimeType: 'application/json',
    buffer: Buffer.from(typeof content === 'string' ? content : JSON.stringify(content)),
  }));
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    choose(page, 'Library actions', 'Import flows…'),
  ]);
  await chooser.setFiles(files);
}

/** The side panel's page in a tab of its own, for tests that need no app beside it. */
export async function editorTab(plume: Plume, ...flows: object[]) {
  const page = await plume.context.newPage();
  await page.setViewportSize({ width: 400, height: 700 });
  await page.goto(`${plume.origin}/src/ui/side-panel.html`);
  if (flows.length === 0) return page;
  await importFiles(page, ...flows);
  await button(page, 'Dismiss').click();
  return page;
}

async function surface(plume: Plume, file: string) {
  const find = () => plume.context.pages().find((page) => page.url().endsWith(file) && !page.isClosed());
  await expect.poll(() => Boolean(find())).toBe(true);
  await find()!.getByRole('heading', { level: 1 }).waitFor();
  return find()!;
}

/** The real toolbar popup, over `page`. */
export async function openPopup(plume: Plume, page: Page) {
  const tabId = await plume.tabIdOf(page);
  await plume.bridge.evaluate(
    async (id) => chrome.action.openPopup({ windowId: (await chrome.tabs.get(id)).windowId }),
    tabId,
  );
  return surface(plume, 'popup.html');
}

/** Opens the popup as a click on the toolbar does, which lets Plume see the tab's address. */
export async function clickToolbarButton(plume: Plume, page: Page) {
  await page.bringToFront();
  const session = await plume.context.browser()!.newBrowserCDPSession();
  const { targetInfos } = await session.send('Target.getTargets', { filter: [{ type: 'tab' }] });
  const { targetId } = targetInfos.find(({ url }) => url === page.url())!;
  await session.send('Extensions.triggerAction', { id: new URL(plume.origin).host, targetId });
  return surface(plume, 'popup.html');
}

/** Presses a button of the popup that hands over, and gives the real side panel. */
export async function handOver(plume: Plume, popup: Page, name = 'Open in the side panel') {
  const closed = popup.waitForEvent('close');
  // The popup may close before the click has been answered.
  await button(popup, name)
    .click()
    .catch((error) => expect(popup.isClosed(), error.message).toBe(true));
  await closed;
  const panel = await surface(plume, 'side-panel.html');
  // Playwright gives the panel the size of a desktop when it attaches.
  await panel.setViewportSize({ width: 420, height: 720 });
  return panel;
}

/** Opens the demo with the real side panel beside it, and presses Start. */
export async function recordBeside(plume: Plume, url: string) {
  const page = await plume.open(url);
  const panel = await handOver(plume, await openPopup(plume, page));
  await button(panel, 'Start recording').click();
  await expect(sentences(panel).first()).toContainText('Visit');
  return { page, panel };
}

export async function createProduct(page: Page, name: string) {
  await page.getByRole('link', { name: 'New Product' }).click();
  await page.waitForURL('**/new');
  await settled(page);
  await page.getByLabel('Name').fill(name);
  await page.getByLabel('Price').fill('9.5');
  await settled(page);
  await page.getByRole('button', { name: 'Save Product' }).click();
  await page.getByRole('cell', { name }).waitFor();
  await settled(page);
}

/** A headless browser has no folder picker, so the picker gives a folder of the origin's private file system. */
export async function offerFolder(page: Page, files: Record<string, string>) {
  await page.evaluate(async () => {
    const root = await navigator.storage.getDirectory();
    Object.assign(window, { showDirectoryPicker: () => root.getDirectoryHandle('shop', { create: true }) });
  });
  for (const [path, text] of Object.entries(files)) await projectFile(page, path, text);
}

/** Reads a file of the offered folder, after writing `text` to it if that is given. */
export function projectFile(page: Page, path: string, text?: string) {
  return page.evaluate(
    async ({ path, text }) => {
      const names = `shop/${path}`.split('/');
      const create = text !== undefined;
      let folder = await navigator.storage.getDirectory();
      for (const name of names.slice(0, -1)) folder = await folder.getDirectoryHandle(name, { create });
      const file = await folder.getFileHandle(names.at(-1)!, { create });
      if (create) await new Blob([text]).stream().pipeTo(await file.createWritable());
      return (await file.getFile()).text();
    },
    { path, text },
  );
}

export const SHOP = {
  'mix.exs':
    'defmodule Shop.MixProject do\n  use Mix.Project\n  def project, do: [app: :shop, deps: [{:phoenix, "~> 1.8"}]]\nend\n',
};
