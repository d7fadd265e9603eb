import { exportFlows } from '../src/export';
import { mailboxSteps } from '../src/flow/dev-routes';
import { stepSentence } from '../src/flow/sentence';
import { PASSWORD, type Site, startSite, TOKEN } from './gestures/site';
import { code, editorTab, flowOf, openTab, stepButton } from './support/editor';
import { expect, type Plume } from './support/plume';
import { test as base, verdict } from './support/replay';

const test = base.extend<{ site: Site }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  site: async ({}, use) => {
    const site = await startSite();
    await use(site);
    await site.close();
  },
});

const QUIET = { settings: { suggest: false } };
const sentences = (plume: Plume) => expect.poll(async () => (await plume.flow()).steps.map(stepSentence));

test('a visit is to what was opened, before the recording began and during it', async ({ plume, site }) => {
  // In a browser that has just started, the worker may not be listening yet.
  await plume.ask('storageError');
  const page = await plume.record(`${site.url}/`, QUIET);
  await sentences(plume).toEqual(['Visit /']);
  await page.goto(`${site.url}/rooms`);
  await sentences(plume).toEqual(['Visit /', 'Visit /rooms']);
  await page.goto(`${site.url}/orders`);
  await sentences(plume).toHaveLength(3);
  await page.goto(`${site.url}/rooms/612`);
  await sentences(plume).toEqual(['Visit /', 'Visit /rooms', 'Visit /orders', 'Visit /rooms/612']);
  const flow = await plume.stop();
  expect(flow.steps[0]).toMatchObject({ lands: { path: '/rooms/612' } });
  expect(exportFlows([flow])).toMatchObject({ refusals: [], code: expect.stringContaining('"/"') });
});

test("a login link's token is never stored, clicked or pasted", async ({ plume, site }) => {
  const page = await plume.record(`${site.url}/log-in`, QUIET);
  for (const [index, control] of ['#mailbox', '#link', '#confirm'].entries()) {
    await page.click(control);
    await expect.poll(async () => (await plume.flow()).steps.filter((step) => step.lands).length).toBe(index + 2);
  }
  await page.goto(`${site.url}/log-in/${TOKEN}`);
  await sentences(plume).toHaveLength(6);
  const storage = await plume.bridge.evaluate(() =>
    Promise.all([chrome.storage.local.get(), chrome.storage.session.get()]),
  );
  const flow = await plume.stop();
  expect(JSON.stringify([flow, storage])).not.toContain(TOKEN.slice(0, 10));
  const visit = { type: 'visit', path: '/log-in/*', token: true };
  expect(flow.steps.filter((step) => !mailboxSteps(flow.steps).has(step))).toMatchObject([
    { path: '/log-in' },
    visit,
    { type: 'click_button' },
    visit,
  ]);
  expect(
    exportFlows([flow])
      .refusals.map(({ reason }) => /mailbox|token/.exec(reason)?.[0])
      .join(),
  ).toBe('mailbox,mailbox,token,token');
});

test('a POST that is answered with 403 fails the replay', async ({ plume, site }) => {
  const page = await plume.record(`${site.url}/orders`, QUIET);
  await page.click('#order');
  await expect.poll(async () => (await plume.flow()).steps[1]).toMatchObject({ status: 200 });
  const flow = await plume.stop();
  expect(await verdict(plume, flow)).toBe('passed');
  site.postStatus = 403;
  expect(await verdict(plume, flow)).toContain('answered /orders with status 403');
});

test('the password of basic authentication is a secret, which a replay sends', async ({ plume, site }) => {
  const page = await plume.record(`${site.url.replace('//', `//staff:${PASSWORD}@`)}/staff`, QUIET);
  await page.click('#purge');
  const flow = await plume.stop();
  expect(flow.steps[0]).toMatchObject({
    path: '/staff',
    basicAuth: { username: 'staff', password: { $secret: 'password' } },
  });
  expect(JSON.stringify(flow)).not.toContain(PASSWORD);

  // The browser remembers the password for the first name of the server, and not for this one.
  const baseUrl = site.url.replace('127.0.0.1', 'localhost');
  expect(await verdict(plume, flow, { baseUrl })).toContain('turned down the name or password');
  expect(await verdict(plume, flow, { baseUrl, secrets: { password: PASSWORD } })).toBe('passed');
});

test('a number in a route is marked as literal in the editor', async ({ plume }) => {
  const address = { path: '/docs/312', pattern: '/docs/*' };
  const basicAuth = { username: 'staff', password: { $secret: 'password' } };
  const visit = { type: 'visit', ...address, basicAuth, lands: { ...address, live: true, by: 'load' } };
  const page = await editorTab(plume, flowOf('Docs', [visit]));
  await stepButton(page, '/docs/312').click();
  const box = page.getByRole('checkbox', { name: '312 in /docs/312' });
  await box.click();
  await expect(box).toBeChecked();
  await openTab(page, 'Code');
  await expect(code(page)).toContainText('visit("/docs/312")');
});
