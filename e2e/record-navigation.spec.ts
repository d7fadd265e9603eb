import { exportFlows } from '../src/export';
import { expect, html, settled, sharedTest as test } from './support/plume';

const PAGES = {
  '/a': html(
    '<h1>A</h1><a href="/b">To B</a> <a href="/b" target="_blank">Aside</a> <button onclick="this.append(`!`)">Mark</button>',
  ),
  '/b': html('<h1>B</h1><a href="/a">To A</a> <button onclick="history.back()">Return</button>'),
  '/c': html('<h1>C</h1>'),
};

const stepCount = (plume) =>
  expect.poll(async () => (await plume.flow()).steps.filter((step) => !step.suggested).length);

test('back, forward, reload and a typed address are steps; a link is not also a visit', async ({ plume, demo }) => {
  demo.reset({ pages: PAGES });
  const page = await plume.record(`${demo.url}/a`);
  const moves = [
    () =>
      page
        .getByText('To B')
        .click()
        .then(() => page.waitForURL('**/b')),
    () => page.goBack(),
    () => page.goForward(),
    () => page.reload(),
    () => page.getByText('Return').click(),
    () => page.goto(`${demo.url}/c`),
  ];
  for (const [index, move] of moves.entries()) {
    await move();
    await stepCount(plume).toBe(index + 2);
    await expect.poll(async () => (await plume.flow()).steps.findLast((step) => !step.suggested).lands).toBeTruthy();
  }
  expect(await plume.sentences()).toEqual([
    'Visit /a',
    'Click link "To B"',
    'Go back to /a',
    'Go forward to /b',
    'Reload the page',
    'Go back to /a',
    'Visit /c',
  ]);
});

test('goes on over live navigation and a reconnect, and leaves out form recovery', async ({ plume, demo }) => {
  const page = await plume.record(`${demo.url}/products`);
  await page.getByRole('link', { name: 'New Product' }).click();
  await page.getByLabel('Name').fill('Widget');
  await settled(page);
  const count = (name: string) => demo.events.filter((event) => event.name === name).length;
  demo.dropSockets();
  await expect.poll(() => count('validate')).toBe(2);
  await settled(page);
  await page.getByLabel('Price').fill('3');
  await page.getByRole('button', { name: 'Save Product' }).click();
  await page.locator('#flash-info').waitFor();
  const flow = await plume.stop();
  expect(
    flow.steps.flatMap((step) => step.events ?? []).map((event) => event.changed ?? event.name ?? event.type),
  ).toEqual(['navigate', 'product[name]', 'product[price]', 'save']);
  expect(exportFlows([flow], {}).code).not.toContain('unwrap');
});

test('follows a link into a new tab and back', async ({ plume, demo }) => {
  demo.reset({ pages: PAGES });
  const page = await plume.record(`${demo.url}/a`);
  const [tab] = await Promise.all([page.waitForEvent('popup'), page.getByText('Aside').click()]);
  await expect.poll(async () => (await plume.flow()).steps.length).toBe(3);
  await tab.getByText('To A').click();
  await expect.poll(async () => (await plume.flow()).steps.length).toBe(5);
  await page.bringToFront();
  await page.getByText('To B').click();
  await expect.poll(async () => (await plume.flow()).steps.length).toBe(7);
  const flow = await plume.stop();
  expect(flow.steps.map(({ type, tab = 1 }) => `${type} ${tab}`).join()).toBe(
    'visit 1,click_link 1,assert_path 2,click_link 2,assert_path 2,click_link 1,assert_path 1',
  );
  expect(exportFlows([flow], {}).code).toContain(`    session = visit(conn, "/a")

    session
    |> click_link("Aside")
    |> assert_path("/b")
    |> click_link("To A")
    |> assert_path("/a")

    session
    |> click_link("To B")`);
});

test('nothing is recorded while paused, and the flow then leads to where the person is', async ({ plume, demo }) => {
  demo.reset({ pages: PAGES });
  const page = await plume.record(`${demo.url}/b`);
  const badge = async () =>
    plume.bridge.evaluate((tabId) => chrome.action.getBadgeText({ tabId }), await plume.tabIdOf(page));
  expect(await badge()).toBe('REC');
  await plume.ask('pause', { paused: true });
  await page.getByText('To A').click();
  await page.waitForURL('**/a');
  await expect.poll(badge).toBe('II');
  await plume.ask('pause', { paused: false });
  await plume.bridge.evaluate(
    (tabId) => chrome.tabs.sendMessage(tabId, { channel: 'page', type: 'flush' }),
    await plume.tabIdOf(page),
  );
  await page.getByText('Mark').click();
  expect(await plume.sentences()).toEqual(['Visit /b', 'Visit /a', 'Click button "Mark"']);
  expect(await badge()).toBe('');
});

test('200 clicks that leave the page, with the worker stopped before each, lose none', async ({ plume, demo }) => {
  test.setTimeout(300_000);
  demo.reset({ pages: PAGES });
  const page = await plume.record(`${demo.url}/a`, { settings: { suggest: false } });
  const session = await plume.context.newCDPSession(plume.bridge);
  let stops = 0;
  session.on('ServiceWorker.workerVersionUpdated', ({ versions }) => {
    stops += versions.filter(({ runningStatus }) => runningStatus === 'stopped').length;
  });
  await session.send('ServiceWorker.enable');
  for (let click = 0; click < 200; click++) {
    await session.send('ServiceWorker.stopAllWorkers');
    await page.getByText(click % 2 ? 'To A' : 'To B').click();
    await page.waitForURL(click % 2 ? '**/a' : '**/b');
  }
  await session.detach();
  expect(stops).toBeGreaterThan(100);
  const clicks = Array.from({ length: 200 }, (_, click) => `Click link "To ${click % 2 ? 'A' : 'B'}"`);
  expect(await plume.sentences()).toEqual(['Visit /a', ...clicks]);
});

test('says where it cannot record, and shows no badge there', async ({ plume, demo }) => {
  const foreign = demo.url.replace('127.0.0.1', 'localhost');
  demo.reset({ pages: { ...PAGES, '/host': html(`<iframe src="${foreign}/a"></iframe>`) } });
  const page = await plume.record(`${demo.url}/host`);
  await page.frameLocator('iframe').getByText('Mark').click();
  expect(await plume.ask('tabStatus', { tabId: await plume.tabIdOf(page) })).toMatchObject({
    otherSiteFrames: [foreign],
  });
  await expect.poll(() => plume.overlayText(page)).toContain('cannot record in a frame from another site');

  const internal = await plume.context.newPage();
  await internal.goto('chrome://version');
  const tabId = await plume.tabIdOf(internal);
  expect(await plume.ask('tabStatus', { tabId })).toMatchObject({ recordable: false });
  await expect(plume.ask('start', { tabId })).rejects.toThrow(/no access|no extension/);
  expect(await plume.bridge.evaluate((id) => chrome.action.getBadgeText({ tabId: id }), tabId)).toBe('');
  expect(await plume.sentences()).toEqual(['Visit /host']);
});

test('Chrome takes every shortcut, which it does not for keys of its own', async ({ plume }) => {
  const commands = await plume.bridge.evaluate(() => chrome.commands.getAll());
  const keys = commands.filter(({ name }) => name.startsWith('toggle')).map(({ shortcut }) => shortcut);
  expect(keys.sort()).toEqual(['Alt+Shift+E', 'Alt+Shift+S', 'Alt+Shift+U']);
});
