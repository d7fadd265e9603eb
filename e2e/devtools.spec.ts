import { readFile } from 'node:fs/promises';
import AxeBuilder from '@axe-core/playwright';
import type { Frame, Page } from '@playwright/test';
import { collectHar } from '../src/cli/inspect/save-har';
import { linkExtension } from '../src/cli/project/link';
import { serveTrace } from '../src/server/trace';
import { fakeProbe } from '../src/server/trace/testing/probe';
import { Capture } from '../src/wire/capture/capture';
import { readHar, readHarFile } from '../src/wire/capture/har-read';
import { writeHar } from '../src/wire/capture/har-write';
import { WATCH_MS } from '../src/wire/trace/protocol';
import { harPath, liveReload, Script, servedFile, servedPath } from '../src/wire/testing/captures';
import { openPanel, PANEL_PATH } from './support/devtools';
import { expect, settled, test } from './support/plume';

type Panel = Frame | Page;

const rows = (panel: Panel) => panel.getByRole('listbox', { name: 'Messages' }).getByRole('option');
const row = (panel: Panel, text: string | RegExp) => rows(panel).filter({ hasText: text }).last();
const button = (scope: Panel, name: string) => scope.getByRole('button', { name, exact: true });
const tab = (panel: Panel, name: string) => panel.getByRole('tab', { name }).click();
const details = (panel: Panel) => panel.getByRole('tabpanel');
const outlined = (page: Page) =>
  page.evaluate(() =>
    document
      .getAnimations()
      .filter((each) => each.constructor === Animation)
      .map(({ effect }) => effect.target.id),
  );

test('shows what a click did, on a page that connected before DevTools opened', async ({ plume, demo }) => {
  const page = await plume.open(`${demo.url}/notes`);
  await button(page, 'Add one').click();
  const { devtools, panel, show } = await openPanel(plume, page);
  await expect(rows(panel)).toHaveText([/connect/, /join.*\/notes/, /increment.*click.*\d+ ms\d+ B/]);

  await row(panel, 'increment').click();
  await expect(panel.locator('.line.removed')).toHaveText('−<span id="counter">Count: 0</span>');
  await expect(panel.locator('.line.added mark')).toHaveText('1');
  await panel.locator('.line.added').hover();
  await expect.poll(() => outlined(page)).toEqual(['counter']);
  await panel.locator('.line.added').click();
  await expect(devtools.locator('.elements-tree-outline li.selected')).toContainText('id="counter"');
  expect(await outlined(page)).toEqual([]);
  await show();

  await tab(panel, 'Payload');
  await expect(details(panel).locator('code', { has: panel.locator('.dynamic', { hasText: /^1$/ }) })).toContainText(
    'Count: 1</span>',
  );
  await tab(panel, 'Raw');
  await expect(details(panel)).toContainText('"event":"increment"');
  await tab(panel, 'Views');
  await expect(panel.getByRole('list', { name: 'Views and components' })).toContainText('2 renders');

  await page.getByLabel('Draft').fill('Café & <b>');
  await expect(row(panel, 'autosave')).toContainText('note[body]=Café & <b>');
  await panel.getByRole('listbox').press('End');
  await expect(row(panel, 'autosave')).toHaveAttribute('aria-selected', 'true');
  await panel.getByRole('listbox').press('/');
  await panel.getByRole('searchbox').pressSequentially('café');
  await expect(rows(panel)).toHaveCount(1);
  await panel.getByRole('searchbox').clear();
  await button(panel, 'Events').click();
  await expect(rows(panel)).toHaveCount(2);
  await button(panel, 'Events').click();

  await button(panel, 'Pause').click();
  await button(page, 'Add one').click();
  await expect(panel.getByText('1 line hidden')).toBeVisible();
  await button(panel, 'Resume').click();
  await expect(rows(panel)).toHaveCount(5);
  await button(panel, 'Clear').click();
  await button(page, 'Add one').click();
  await expect(rows(panel)).toHaveText([/increment.* ms/]);
  await rows(panel).click();
  await tab(panel, 'Changes');
  await expect(panel.locator('.line.added')).toContainText('Count: 3');

  await page.goto(`${demo.url}/board`);
  await expect(rows(panel)).toHaveText([/connect/, /join.*\/board/]);
  await panel.getByLabel('Preserve log').check();
  await page.goto(`${demo.url}/chat`);
  await expect(rows(panel).filter({ hasText: 'join' })).toHaveText([/\/board/, /\/chat/]);
});

test('drops, restores and delays the connection, and shows the lost state and the findings', async ({
  plume,
  demo,
}) => {
  const page = await plume.open(`${demo.url}/notes`);
  const { devtools, panel } = await openPanel(plume, page);
  await page.getByLabel('Draft').fill('Kept');
  await button(page, 'Add one').click();
  await expect(page.locator('#saved-draft')).toHaveText('Saved: Kept');

  await button(panel, 'Drop connection').click();
  await expect(page.locator('[data-phx-main]')).toHaveClass(/phx-error/);
  await button(panel, 'Restore connection').click();
  await expect(row(panel, 'form recovery')).toContainText(' ms');
  await row(panel, 'rejoin').click();
  await expect(details(panel)).toContainText('State lost');
  await expect(panel.locator('.line.removed')).toHaveText([/Count: 1/]);

  await panel.getByLabel('Added latency').selectOption('1000');
  await button(page, 'Add one').click();
  await expect(row(panel, 'increment')).toContainText(/\d\.\d\d s/);
  await panel.getByLabel('Added latency').selectOption('0');
  await button(page, 'Crash the view').click();
  await tab(panel, 'Findings');
  await expect(details(panel).getByRole('heading')).toHaveText([/"increment" is slow/, /crashed/]);
  await details(panel).getByRole('button').first().click();
  await expect(row(panel, 'increment')).toHaveAttribute('aria-selected', 'true');

  await settled(page);
  await button(panel, 'Drop connection').click();
  await expect(page.locator('[data-phx-main]')).toHaveClass(/phx-error/);
  await devtools.close();
  await expect(page.locator('[data-phx-main]')).toHaveClass(/phx-connected/);
});

test('groups messages under recorded steps, and asserts a change', async ({ plume, demo }) => {
  const page = await plume.record(`${demo.url}/notes`, { settings: { suggest: false } });
  const { panel } = await openPanel(plume, page);
  await button(page, 'Add one').click();
  await expect(rows(panel).nth(-2)).toHaveText(/Click.*Add one/);
  await expect(rows(panel).last()).toHaveClass(/grouped/);

  await row(panel, 'increment').click();
  await button(panel, 'Assert this change').click();
  await expect(panel.getByText('Added to the flow')).toContainText('Count: 1');
  const { steps } = await plume.stop();
  expect(steps.filter((step) => step.type === 'assert_has' && !step.suggested)).toMatchObject([{ text: 'Count: 1' }]);
  await expect(button(panel, 'Assert this change')).toBeDisabled();
});

test('follows long poll, a frame that comes later, and the theme; saves a capture with no secret', async ({
  plume,
  demo,
}) => {
  demo.reset({ transport: 'longpoll' });
  const page = await plume.open(`${demo.url}/login`);
  const { devtools, panel } = await openPanel(plume, page);
  await panel.getByLabel('Preserve log').check();
  const csrf = await page.locator('[name=_csrf_token]').inputValue();
  await page.getByLabel('Email').fill('ada@example.com');
  await page.getByLabel('Password').fill('correct horse');
  await button(page, 'Log in').click();
  await page.waitForURL('**/products');
  await settled(page);
  await page.evaluate(() => document.body.append(Object.assign(document.createElement('iframe'), { src: '/board' })));
  await expect(rows(panel).filter({ hasText: 'join' })).toHaveText([/\/login/, /\/products/, /\/board/]);

  const downloading = devtools.waitForEvent('download');
  await button(panel, 'Save HAR').click();
  const har = await readFile(await (await downloading).path(), 'utf8');
  expect(har).not.toMatch(new RegExp(`horse|${csrf}`));
  const saved = Capture.of(readHar(har));
  expect(saved.timeline.exchanges.map(({ summary }) => summary)).toContainEqual(
    expect.stringContaining('ada@example.com'),
  );
  expect(saved.findings.list()).toMatchObject([{ kind: 'longpoll' }]);

  for (const colorScheme of ['dark', 'light'] as const) {
    await devtools.emulateMedia({ colorScheme });
    await expect(panel.locator('html')).toHaveAttribute('data-theme', colorScheme);
  }
});

test('opens HAR files, keeps their markup as text, and is accessible', async ({ plume }) => {
  const panel = await plume.context.newPage();
  await panel.goto(plume.origin + PANEL_PATH);
  const open = (text: string) =>
    panel
      .locator('[type=file]')
      .setInputFiles({ name: 'a.har', mimeType: 'application/json', buffer: Buffer.from(text) });
  await panel.locator('[type=file]').setInputFiles(harPath('1.2.10/components'));
  await expect(rows(panel).nth(1)).toContainText('Demo.');
  await open('{"log": {"entries": [');
  await expect(panel.getByRole('alert')).toContainText('a.har: The file is cut short at line 1');
  await rows(panel).nth(2).click();
  await tab(panel, 'Views');
  await expect(details(panel).getByRole('listitem')).toHaveCount(5);
  await panel.getByRole('slider').fill('2');
  await expect(details(panel).getByRole('listitem')).toHaveCount(4);

  const markup = '<img src="x" onerror="document.title = 1">';
  const { events } = new Script()
    .join({ s: ['', ''], 0: '' })
    .send('event', { event: markup, value: { [markup]: markup } })
    .wait(2000)
    .reply({ diff: { 0: markup } })
    .raw('received', markup);
  await open(writeHar([{ kind: 'dropped', socket: '', time: events[0].time, count: 7 }, ...events], '1'));
  await expect(panel.getByText('The oldest 7 messages')).toBeVisible();
  await rows(panel).nth(3).click();
  for (const [index, name] of ['Changes', 'Payload', 'Raw', 'Views', 'Findings'].entries()) {
    await tab(panel, name);
    await expect(details(panel)).toContainText('<img src=');
    await expect(panel.locator('img')).toHaveCount(0);
    await panel.emulateMedia({ colorScheme: index % 2 ? 'light' : 'dark' });
    expect((await new AxeBuilder({ page: panel }).setLegacyMode().analyze()).violations).toEqual([]);
  }
});

test("shows the server's side of a recorded session, and a refused join at any width", async ({ plume }) => {
  const panel = await plume.context.newPage();
  await panel.setViewportSize({ width: 1200, height: 1500 });
  await panel.goto(plume.origin + PANEL_PATH);
  await panel.locator('[type=file]').setInputFiles(servedPath('1.2.10'));
  const isAccessible = async () =>
    expect((await new AxeBuilder({ page: panel }).setLegacyMode().analyze()).violations).toEqual([]);

  await tab(panel, 'Findings');
  await details(panel).locator('.notice', { hasText: 'N+1' }).getByRole('button').click();
  await expect(row(panel, '/authors')).toHaveAttribute('aria-selected', 'true');
  await expect(panel.getByRole('list', { name: 'What ran' })).toContainText('SELECT books ×7');
  await button(panel, 'Show all 7').click();
  await expect(panel.locator('.entry.loop .run')).toHaveText(Array(7).fill(/author_id: \d1 row/));

  await row(panel, 'filter').click();
  await expect(panel.locator('.assign-change', { hasText: '@total' })).toHaveText('@total−40+10');
  await isAccessible();
  await row(panel, 'send_link').click();
  await expect(details(panel)).toContainText(/Your way in to edith@library.example[^]*log-in\/\[removed\]/);
  await row(panel, 'among=0').click();
  await expect(details(panel)).toContainText(/ArithmeticError[^]*lab_live.ex:43[^]*"among": "0"[^]*@ticks: 1/);
  await panel.emulateMedia({ colorScheme: 'dark' });
  await isAccessible();

  await row(panel, 'component 1').click();
  await tab(panel, 'Views');
  await expect(details(panel)).toContainText('@count: 1');
  await details(panel)
    .getByRole('button', { name: /LabLive #/ })
    .click();
  await panel.getByLabel('Search the assigns').fill('edith@');
  await expect(details(panel).locator('.values .key')).toHaveText(['@current_scope: ', 'user: ', 'email: ']);

  const script = new Script().join({ s: [''] });
  const reload = liveReload(script);
  for (let tries = 0; tries < 5; tries++) reload.join('error', { message: 'live reload backend not running' });
  reload.log('[debug] MOUNT <b>');
  const buffer = Buffer.from(
    writeHar(script.events, '1').replace('\\"msg\\":\\"[removed]', '\\"msg\\":\\"[debug] MOUNT <b>'),
  );
  await panel.locator('[type=file]').setInputFiles({ name: 'a.har', mimeType: 'application/json', buffer });
  await panel.setViewportSize({ width: 300, height: 700 });
  const refusal = panel.locator('.refusal');
  await expect(refusal).toHaveText(['phoenix:live_reload refused the join 5 times: live reload backend not running']);
  await expect(refusal).toBeInViewport({ ratio: 1 });
  expect(await refusal.evaluate((box) => box.scrollWidth <= box.clientWidth)).toBe(true);
  await row(panel, '1 log line').click();
  await tab(panel, 'Server');
  await expect(details(panel)).toContainText(/\[debug\] MOUNT <b>Start the app with "plume open"/);
});

test("gets the server's side from the command while DevTools is open, and saves both sides", async ({
  plume,
  demo,
}) => {
  const app = fakeProbe();
  const link = linkExtension(plume.browser, { trace: (request) => service.answer(request) });
  const service = serveTrace(app.probe, { folder: test.info().project.testDir, push: link.trace });
  await link.announce({ name: 'demo', origin: demo.url, options: {}, hasDatabase: false, notes: [], isForPanel: true });
  const har = await collectHar(plume.browser, app);
  const page = await plume.open(`${demo.url}/notes`);

  // The recorded request for /authors, as if the demo had just served it.
  const { traces } = servedFile();
  const recorded = traces.find(({ cause }) => cause?.path === '/authors');
  const { hostname: host, port } = new URL(demo.url);
  const serve = (trace: number) => {
    const moved = Date.now() - recorded.time;
    for (const event of traces.filter((each) => each.trace === recorded.trace))
      app.post({ ...event, trace, time: event.time + moved, cause: { ...event.cause, host, port: Number(port) } });
  };
  serve(1);
  const saved = readHarFile(await har());
  expect(Capture.of(saved.events).timeline.exchanges.map(({ name }) => name)).toEqual(['connect', 'join']);
  expect(saved.traces.filter(({ type }) => type === 'query')).toHaveLength(9);
  expect(app.collectsAssigns).toBe(false);

  const { devtools, panel } = await openPanel(plume, page);
  await expect(rows(panel)).toHaveText([/connect/, /join/, /S1 GET9 SQL200\/authors/]);
  expect(app.collectsAssigns).toBe(true);
  serve(2);
  const changed = [{ name: 'essay', value: { text: 'Once', left: 5, rest: 1 }, bytes: 9 }];
  app.post({ type: 'assigns', trace: 2, cid: 0, module: 'Demo', changed, removed: [] });
  app.rest = { text: ' upon' };
  await row(panel, 'S2').click();
  await button(panel, 'Show more (5 B left)').click();
  await expect(details(panel)).toContainText('@essay: "Once upon"');
  await button(panel, 'author_controller.ex:15').last().click();
  await expect(panel.getByRole('alert')).toContainText('author_controller.ex is not a file of the project');

  await devtools.close();
  await expect.poll(() => app.collectsAssigns, { timeout: 2 * WATCH_MS }).toBe(false);
});
