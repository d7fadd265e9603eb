// `npm start [-- URL or FOLDER]`: opens a browser with Plume, on the demo app, a running app, or a project's.
import { statSync } from 'node:fs';
import path from 'node:path';
import type { Page } from 'playwright-core';
import { startDemo } from '../e2e/demo/server';
import { hasDisplay, launchPlume } from '../src/cli/browser';
import { openProject } from '../src/cli/open/command';
import { allClosed, finish, openApp, startOn } from '../src/cli/recording';
import { interrupted } from '../src/cli/terminal';
import { parseWebUrl } from '../src/common/url';
import { messageOf } from '../src/common/user-error';
import { exportFlows } from '../src/export';
import { buildIfStale } from './build-if-stale';

/** Keeps the library of flows from one start to the next. */
const PROFILE = path.resolve('.profile');
const DEMO_PORT = 4747;
const SANDBOX_TIMEOUT_MS = 30 * 60_000;

async function browse(address: string | undefined): Promise<void> {
  const options = { seeded: true, sandbox: { timeoutMs: SANDBOX_TIMEOUT_MS } };
  // A saved flow holds its base URL, so the demo keeps its port where it can.
  const demo = address ? undefined : await startDemo({ ...options, port: DEMO_PORT }).catch(() => startDemo(options));
  try {
    const url = parseWebUrl(address ?? `${demo?.url}/products`);
    const browser = await launchPlume({ profile: PROFILE, allow: [url] });
    try {
      await openApp(browser, url);
      console.log(
        `Opened ${url.href}. Click the feather in the toolbar, then Start recording. Ctrl+C or closing the browser ends this.`,
      );
      await Promise.race([interrupted(), allClosed(browser)]);
    } finally {
      await browser.close();
    }
  } finally {
    await demo?.close();
  }
}

async function showScriptedFlow(): Promise<void> {
  console.log('There is no display, so Plume records a scripted flow on the demo app. This is its export:\n');
  const demo = await startDemo();
  try {
    const browser = await launchPlume({ headless: true });
    try {
      const { flowId, page } = await startOn(browser, new URL(`${demo.url}/products`), { name: 'edit a product' });
      await editProduct(page);
      console.log(exportFlows([(await finish(browser, flowId)).flow], { app: 'Shop' }).code);
    } finally {
      await browser.close();
    }
  } finally {
    await demo.close();
  }
}

async function editProduct(page: Page): Promise<void> {
  const joinedAt = async (pattern: RegExp): Promise<void> => {
    await page.waitForURL(pattern);
    await page.locator('[data-phx-main].phx-connected').waitFor();
  };
  const save = async (): Promise<void> => {
    await page.getByRole('button', { name: 'Save Product' }).click();
    await joinedAt(/products$/);
  };
  await joinedAt(/products$/);
  await page.getByRole('link', { name: 'New Product' }).click();
  await joinedAt(/new$/);
  await page.getByLabel('Name').fill('Widget');
  await page.getByLabel('Price').fill('9.50');
  await save();
  await page.getByRole('link', { name: 'Edit' }).click();
  await joinedAt(/edit$/);
  await page.getByLabel('Name').fill('Gadget');
  await save();
}

try {
  buildIfStale();
  const [given, page = '/'] = process.argv.slice(2);
  // npm runs this in Plume's own folder.
  const repo = path.resolve(process.env.INIT_CWD ?? '.', given ?? '');
  if (given && statSync(repo, { throwIfNoEntry: false })?.isDirectory())
    await openProject(page, { repo, profile: PROFILE });
  else await (hasDisplay() ? browse(given) : showScriptedFlow());
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
