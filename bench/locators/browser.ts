import { chromium } from 'playwright-core';
import { bundle } from '../../e2e/support/bundle';
import { findBrowser, QUIET_BROWSER_ARGS } from '../../src/cli/find-browser';
import type * as InPage from './in-page';

declare global {
  const bench: typeof InPage;
}

/** An empty page that holds `bench`. */
export async function openBench() {
  const content = await bundle('../bench/locators/in-page.ts', 'bench');
  const browser = await chromium.launch({ executablePath: findBrowser(), args: QUIET_BROWSER_ARGS });
  const page = await browser.newPage();
  page.setDefaultTimeout(0);
  await page.setContent('<!doctype html>');
  await page.addScriptTag({ content });
  console.log(`Chromium ${browser.version()}`);
  return { browser, page };
}
