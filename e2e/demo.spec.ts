import { test as base, expect } from '@playwright/test';
import { findBrowser } from '../src/cli/find-browser';
import { type Demo, startDemo } from './demo/server';
import { PLAIN_BROWSER_ARGS } from './support/browser-args';

const test = base.extend<{ demo: Demo }>({
  demo: async ({ page }, use) => {
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    const demo = await startDemo({ firstId: 700 });
    await use(demo);
    await demo.close();
    expect(errors).toEqual([]);
  },
});

test.use({ launchOptions: { executablePath: findBrowser(), args: PLAIN_BROWSER_ARGS } });

async function joined(page, path) {
  await page.waitForURL((url) => url.pathname === path);
  await page.locator('[data-phx-main].phx-connected').waitFor();
}

async function open(page, demo, path) {
  await page.goto(demo.url + path);
  await joined(page, path);
}

async function fillProduct(page, name) {
  await page.getByLabel('Name').fill(name);
  await page.getByLabel('Price').fill('9.5');
}

const save = (page) => page.getByRole('button', { name: 'Save Product' }).click();

for (const transport of ['websocket', 'longpoll'] as const) {
  test(`creates, edits and deletes a product over ${transport}`, async ({ page, demo }) => {
    demo.reset({ transport, latency: { seed: 3, maxMs: 20 } });
    await open(page, demo, '/products');
    await page.getByRole('link', { name: 'New Product' }).click();
    await joined(page, '/products/new');
    await page.getByLabel('Name').fill('W');
    await expect(page.locator('.text-error')).toHaveText(['should be at least 2 character(s)']);
    await fillProduct(page, '<b>Widget</b>');
    await page.getByLabel('Category').selectOption('Tools');
    await page.getByLabel('Tags').selectOption(['Gift', 'Sale']);
    await page.getByLabel('In stock').check();
    await page.getByLabel('Used').check();
    await page.getByLabel('Available on').fill('2031-02-03');
    await page.getByLabel('Description').fill('Small');
    await save(page);
    await expect(page.locator('#flash-info')).toHaveText('Product created successfully');
    await expect(page.locator('#products-700 td').first()).toHaveText('<b>Widget</b>');
    const saved = {
      description: 'Small',
      category: 'tools',
      tags: ['gift', 'sale'],
      inStock: true,
      condition: 'used',
      availableOn: '2031-02-03',
    };
    expect(demo.store.products).toMatchObject([saved]);

    await page.getByRole('link', { name: 'Edit' }).click();
    await joined(page, '/products/700/edit');
    await page.getByLabel('Name').fill('Gadget');
    await save(page);
    await expect(page.locator('#products tr')).toContainText(['Gadget']);
    expect(demo.store.products).toMatchObject([saved]);
    await page.locator('#flash-info').click();
    await expect(page.locator('#flash-info')).toHaveCount(0);

    page.once('dialog', (dialog) => dialog.accept());
    await page.getByRole('link', { name: 'Delete' }).click();
    await expect(page.locator('#products tr')).toHaveCount(0);
    expect(demo.events.at(-1)).toMatchObject({ type: 'click', name: 'delete', value: { id: 700 } });
  });

  test(`uploads a file in chunks over ${transport}`, async ({ page, demo }) => {
    demo.reset({ transport });
    const buffer = Buffer.alloc(150_000, 'plume');
    await open(page, demo, '/upload');
    await page.getByLabel('Attachments').setInputFiles({ name: 'a.zip', mimeType: 'application/zip', buffer });
    await expect(page.locator('#entries')).toContainText('is not an accepted type');
    await page.getByRole('button', { name: 'cancel' }).click();
    await expect(page.locator('#entries li')).toHaveCount(0);
    await page.getByLabel('Attachments').setInputFiles({ name: 'a.txt', mimeType: 'text/plain', buffer });
    await expect(page.locator('#entries')).toContainText('a.txt');
    await page.getByRole('button', { name: 'Upload' }).click();
    await expect(page.locator('#files li')).toHaveText(['a.txt 150000 bytes']);
    expect(demo.store.files[0].content.equals(buffer)).toBe(true);
  });
}

test('patches, targets a component and opens a modal', async ({ page, demo }) => {
  demo.reset({ seeded: true });
  const frames = [];
  page.on('websocket', (socket) => socket.on('framereceived', ({ payload }) => frames.push(JSON.parse(`${payload}`))));
  await open(page, demo, '/products');
  await page.getByRole('link', { name: 'name' }).click();
  await expect(page.locator('#products td:first-child')).toHaveText([
    'Field guide to birds',
    'Fountain pen',
    'Paper kite',
  ]);
  await page.getByRole('cell', { name: 'Paper kite' }).click();
  await page.getByRole('button', { name: 'Like' }).click();
  await expect(page.locator('#likes span')).toHaveText('1 like');
  expect(frames.at(-1)[4].response).toEqual({ diff: { c: { 1: { 1: '1', 2: 'like' } } } });

  await page.getByRole('link', { name: 'Back' }).click();
  await page.getByRole('button', { name: 'Clear list' }).click();
  await page.getByRole('button', { name: 'Remove all' }).click();
  await expect(page.locator('#products tr')).toHaveCount(0);
  await expect(page.getByRole('dialog')).toBeHidden();
});

test('logs in, chats with a guest and logs out', async ({ page, demo, browser }) => {
  const logIn = async (password) => {
    await joined(page, '/login');
    await page.getByLabel('Email').fill('ada@example.com');
    await page.getByLabel('Password').fill(password);
    await page.getByRole('button', { name: 'Log in' }).click();
  };
  await open(page, demo, '/login');
  await logIn('short');
  await expect(page.locator('#flash-error')).toHaveText('Invalid email or password');
  await logIn('long enough');
  await joined(page, '/products');
  await expect(page.locator('#flash-info')).toHaveText('Welcome back!');

  await open(page, demo, '/chat');
  await page.getByLabel('Message').fill('Hello');
  await page.keyboard.press('Enter');
  await expect(page.getByLabel('Message')).toHaveValue('');
  const guest = await browser.newPage();
  await open(guest, demo, '/chat');
  await guest.getByLabel('Your name').fill('Bo');
  await guest.getByLabel('Message').fill('Hi');
  await guest.getByRole('button', { name: 'Send' }).click();
  for (const tab of [page, guest])
    await expect(tab.locator('#messages li')).toHaveText(['ada@example.com Hello', 'Bo Hi']);
  await guest.close();

  await page.getByRole('link', { name: 'Log out' }).click();
  await expect(page.getByRole('link', { name: 'Log in' })).toBeVisible();
});

test('validates and takes a controller form', async ({ page, demo }) => {
  await page.goto(`${demo.url}/contact`);
  await page.getByLabel('Email').fill('bo@example.com');
  await page.getByRole('button', { name: 'Send message' }).click();
  await expect(page.locator('.text-error')).toHaveText(["can't be blank"]);
  await page.getByLabel('Message').fill('Do you sell ink?');
  await page.getByRole('button', { name: 'Send message' }).click();
  await expect(page.locator('#flash-info')).toContainText('bo@example.com');
});

test('reorders cards by dragging and from a hover menu', async ({ page, demo }) => {
  await open(page, demo, '/board');
  const cards = page.locator('#cards li');
  await cards.first().dragTo(cards.nth(2));
  await expect(cards).toContainText(['Photograph', 'Write', 'Order', 'Count']);
  await expect(page.getByText('Reverse')).toBeHidden();
  await page.getByText('Arrange').hover();
  await page.getByText('Reverse').click();
  await expect(cards).toContainText(['Count', 'Order', 'Write', 'Photograph']);
});

test('keeps the draft, but not the counter, through a crash and a lost socket', async ({ page, demo }) => {
  await open(page, demo, '/notes');
  await page.getByLabel('Draft').fill('Buy more ink');
  await page.getByLabel('Heading').fill('Monday');
  await page.getByLabel('Tag').fill('shop');
  await page.keyboard.press('Enter');
  await expect(page.locator('#note-heading, #tags li')).toHaveText(['Monday', 'shop']);
  await page.getByLabel('Heading').press('Escape');
  await expect(page.locator('#tags li')).toHaveCount(0);
  await page.getByText('Count words').click();
  await expect(page.locator('#word-count')).toHaveText('Words: 3');

  for (const interrupt of [() => page.getByText('Crash the view').click(), demo.dropSockets]) {
    await page.getByText('Add one').click();
    await expect(page.locator('#counter')).toHaveText('Count: 1');
    await interrupt();
    await expect(page.locator('#counter')).toHaveText('Count: 0');
    await expect(page.locator('#saved-draft')).toHaveText('Saved: Buy more ink');
    await joined(page, '/notes');
  }
});

test('a broken handler hears the event and does nothing', async ({ page, demo }) => {
  demo.reset({ broken: ['save'] });
  await open(page, demo, '/products/new');
  await fillProduct(page, 'Widget');
  await save(page);
  await expect.poll(() => demo.events.map(({ name }) => name)).toContain('save');
  expect(demo.store.products).toEqual([]);
});

test('a sandbox starts empty and leaves nothing behind', async ({ demo, browser }) => {
  demo.reset({ seeded: true });
  const call = (method, agent = 'test') => fetch(`${demo.url}/sandbox`, { method, headers: { 'user-agent': agent } });
  const metadata = await (await call('POST')).text();
  const page = await browser.newPage({ userAgent: `Chrome/${metadata}` });
  await open(page, demo, '/products/new');
  await fillProduct(page, 'Widget');
  await save(page);
  await expect(page.locator('#products td:first-child')).toHaveText(['Widget']);
  await page.close();
  expect(demo.store.products).toHaveLength(3);
  expect((await call('DELETE')).status).toBe(410);
  expect((await call('DELETE', metadata)).status).toBe(200);
  expect(demo.sandboxes.size).toBe(0);

  demo.reset({ sandbox: { timeoutMs: 1 } });
  const expired = await (await call('POST')).text();
  await expect.poll(() => demo.sandboxes.size).toBe(0);
  expect((await call('DELETE', expired)).status).toBe(500);
  demo.reset({ sandbox: false });
  expect((await call('POST')).status).toBe(404);
});

test('serves extra pages, and refuses unknown records and forged forms', async ({ demo }) => {
  demo.reset({ pages: { '/plain': '<p>Plain</p>' } });
  expect(await (await fetch(`${demo.url}/plain`)).text()).toBe('<p>Plain</p>');
  expect((await fetch(`${demo.url}/products/1`)).status).toBe(404);
  expect((await fetch(`${demo.url}/contact`, { method: 'POST' })).status).toBe(403);
});
