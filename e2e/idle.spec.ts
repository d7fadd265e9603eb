import type { Page } from 'puppeteer-core';
import { expect, html, settled, test } from './support/ordinary';

const pages = {
  '/first': html(
    '<label>First <input></label><iframe loading="lazy" style="margin-top: 9000px" src="/second"></iframe>',
  ),
  '/second': html('<label>Second <input></label>'),

  '/early': html(`<label>Early <input autofocus></label><script>document.querySelector('input').focus()</script>`),
};

test.use({ demoOptions: { pages } });

/** The names of Plume's scripts that have run in the page, and their size. */
async function scriptsIn(page: Page) {
  const session = await page.createCDPSession();
  const scripts = new Map<string, number>();
  session.on('Debugger.scriptParsed', ({ url, length }) => {
    if (url.startsWith('chrome-extension:')) scripts.set(/([\w-]+)\.iife/.exec(url)?.[1] ?? url, length!);
  });
  await session.send('Debugger.enable');
  await session.detach();
  return { names: [...scripts.keys()], size: [...scripts.values()].reduce((sum, size) => sum + size, 0) };
}

test('a page gets the recorder and the player only while they are needed', async ({ ordinary, demo }) => {
  const before = await scriptsIn(await ordinary.open(`${demo.url}/products`));
  expect(before.names).toContain('content');
  expect(before.size).toBeLessThan(30_000);

  const page = await ordinary.record(`${demo.url}/second`);
  await page.goto(`${demo.url}/early`);
  await page.keyboard.type('a');
  expect((await scriptsIn(page)).names).toContain('engine');
  const flow = await ordinary.stop();
  expect(flow.steps.map(({ type }) => type)).toEqual(['visit', 'visit', 'fill_in']);
  expect((await scriptsIn(await ordinary.open(`${demo.url}/products`))).names).not.toContain('engine');

  expect(await ordinary.verdict(flow)).toBe('passed');
  expect((await scriptsIn(await ordinary.open(`${demo.url}/products`))).names).not.toContain('engine');
});

test('pages from before the recording are recorded too: an open tab, and a cached page', async ({ ordinary, demo }) => {
  const other = await ordinary.open(`${demo.url}/first`);
  const page = await ordinary.open(`${demo.url}/second`);
  await page.evaluate('window.isCached = true');
  await page.goto(`${demo.url}/products`);
  await settled(page);
  ordinary.flowId = await ordinary.ask('start', { tabId: await ordinary.tabIdOf(page) });

  await page.goBack();
  expect(await page.evaluate('window.isCached')).toBe(true);
  await page.waitForSelector('plume-overlay');
  await page.type('input', 'b');
  await other.bringToFront();
  await other.type('input', 'a');
  const fills = (await ordinary.stop()).steps.filter((step) => step.type === 'fill_in');
  expect(fills.map(({ page, value }) => [page?.path, value])).toEqual([
    ['/second', 'b'],
    ['/first', 'a'],
  ]);
});
