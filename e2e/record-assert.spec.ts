import { exportFlows } from '../src/export';
import { missingAssertions } from '../src/export/missing-assertions';
import { expect, settled, sharedTest as test } from './support/plume';

/** Points at an element in assert mode, and picks from each menu the first line that starts with its label. */
async function pick(plume, page, locator, ...labels: string[]) {
  await locator.click({ force: true });
  for (const label of labels) {
    const lines = (await plume.overlayText(page)).split('\n').filter((line) => !line.includes('Esc goes back'));
    const index = lines.findIndex((line) => line.startsWith(label));
    expect(index, lines.join('\n')).toBeGreaterThanOrEqual(0);
    for (let moves = 0; moves < index; moves++) await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');
  }
}

async function startAsserting(plume, page) {
  await plume.ask('assert', { asserting: true });
  await expect.poll(() => plume.overlayText(page)).toContain('Click an element');
}

const stages = (flow) =>
  exportFlows([flow], {})
    .code.match(/(?<=\|> ).*/g)
    .slice(1);

test('offers text, count, position, order and path, and triggers nothing', async ({ plume, demo }) => {
  demo.reset({ seeded: true, firstId: 700 });
  const page = await plume.record(`${demo.url}/products?sort=name`);
  const sent = demo.events.length;
  await startAsserting(plume, page);
  const cell = page.getByRole('cell', { name: 'Fountain pen' });
  for (const label of [
    'Has the text',
    'Has exactly',
    'There are 3',
    '“Fountain pen” is number',
    'This list',
    'The path is /products with',
  ]) {
    await pick(plume, page, cell, label);
  }
  await pick(plume, page, page.getByRole('link', { name: 'New Product' }), 'Is on the page');
  await expect.poll(() => plume.overlayText(page)).toMatch(/^Added: Expect/);
  expect(demo.events).toHaveLength(sent);
  expect(stages(await plume.stop())).toEqual([
    'assert_has("#products td", text: "Fountain pen")',
    'assert_has("#products td", text: "Fountain pen", exact: true)',
    'assert_has("#products tr", count: 3)',
    'assert_has("#products tr", at: 2, text: "Fountain pen")',
    'assert_has("#products tr", at: 1, text: "Field guide to birds")',
    'assert_has("#products tr", at: 2, text: "Fountain pen")',
    'assert_has("#products tr", at: 3, text: "Paper kite")',
    'assert_path("/products", query_params: %{"sort" => "name"})',
    `assert_has("a[href='/products/new']")`,
  ]);
});

test('offers a field its value, selection or tick, as the server rendered it', async ({ plume, demo }) => {
  const page = await plume.record(`${demo.url}/products/new`, { settings: { suggest: false } });
  await page.getByLabel('Name').fill('Widget');
  await settled(page);
  await page.getByLabel('Category').press('ArrowDown');
  await settled(page);
  await startAsserting(plume, page);
  await pick(plume, page, page.getByLabel('Name'), 'Has the value');
  await pick(plume, page, page.getByLabel('Category'), 'Has “');
  await pick(plume, page, page.getByLabel('In stock'), 'Is not checked');
  await expect(page.getByLabel('In stock')).not.toBeChecked();
  const category = await page.getByLabel('Category').evaluate((select) => select.selectedOptions[0].text);
  expect(stages(await plume.stop()).slice(2)).toEqual([
    'assert_has("#product_name", value: "Widget")',
    `assert_has("#product_category", selected: "${category}")`,
    'assert_has("#product_in_stock", checked: false)',
  ]);
});

test('a value that the server never rendered is refused for PhoenixTest', async ({ plume, demo }) => {
  const page = await plume.record(`${demo.url}/contact`);
  await page.getByLabel('Email').fill('bo@example.com');
  await startAsserting(plume, page);
  await pick(plume, page, page.getByLabel('Email'), 'Has the value');
  const { refusals } = exportFlows([await plume.stop()], {});
  expect(JSON.stringify(refusals)).toContain("the server's HTML does not show it");
});

test('a refutation waits for the step that makes it true, and Escape goes back to recording', async ({
  plume,
  demo,
}) => {
  const page = await plume.record(`${demo.url}/products`, { settings: { suggest: false } });
  await startAsserting(plume, page);
  await pick(plume, page, page.getByRole('heading', { level: 1 }), 'After a later step', 'No longer: has the text');
  await pick(plume, page, page.getByRole('heading', { level: 1 }), 'After a later step', 'No longer: the path');
  const heading = await page.getByRole('heading', { level: 1 }).innerText();
  await page.keyboard.press('Escape');
  await expect.poll(() => plume.overlayText(page)).toMatch(/^Recording/);
  expect((await plume.flow()).steps.map(({ disabled }) => disabled)).toEqual([undefined, true, true]);
  await page.getByRole('link', { name: 'New Product' }).click();
  await page.getByLabel('Name').waitFor();
  expect(stages(await plume.stop())).toEqual([
    'click_link("New Product")',
    `refute_has("h1", text: "${heading}")`,
    'refute_path("/products")',
  ]);
});

test('a suggestion from a late push gets a timeout', async ({ plume, demo }) => {
  const page = await plume.record(`${demo.url}/notes`);
  await page.getByText('Count words').click();
  await expect(page.locator('#word-count')).toHaveText('Words: 0');
  expect((await plume.stop()).steps.at(-1)).toMatchObject({
    suggested: true,
    selector: '#word-count',
    timeout: expect.any(Number),
  });
});

test('an edited locator is checked against the open page', async ({ plume, demo }) => {
  demo.reset({ seeded: true });
  const page = await plume.open(`${demo.url}/products`);
  const tabId = await plume.tabIdOf(page);
  // The editor asks this of its tab first, which puts the engine into the page.
  await plume.ask('tabStatus', { tabId });
  const check = (locator, path = '/products') => {
    const step = {
      id: 'a',
      type: 'click_link',
      page: { path, live: true },
      target: { name: '', locator: { kind: 'typed', ...locator } },
    };
    const message = { channel: 'page', type: 'check', request: { step } };
    return plume.bridge.evaluate(
      ([id, sent]) => chrome.tabs.sendMessage(id, sent).then(({ value }) => value),
      [tabId, message],
    );
  };
  expect(await check({ text: 'Edit' })).toMatchObject({ kind: 'wrong', near: ['<a> Edit', '<a> Edit', '<a> Edit'] });
  expect(await check({ text: 'Edit', selector: 'tr[' })).toMatchObject({ kind: 'wrong' });
  expect(await check({ text: 'Edit', selector: 'tr:nth-child(2) a' })).toMatchObject({
    kind: 'ok',
    step: { target: { row: { record: true } } },
  });
  expect(await check({ text: 'Edit' }, '/elsewhere')).toEqual({ kind: 'closed' });
});

test("an edit of a number is asserted in its record's row", async ({ plume, demo }) => {
  demo.reset({ seeded: true, firstId: 700 });
  const page = await plume.record(`${demo.url}/products`);
  await page.getByRole('row', { name: 'Fountain pen' }).getByRole('link', { name: 'Edit' }).click();
  await page.waitForURL('**/edit');
  await settled(page);
  await page.getByLabel('Price').fill('21');
  await page.getByRole('button', { name: 'Save Product' }).click();
  await page.getByText('updated successfully').waitFor();
  expect((await plume.stop()).steps.at(-1)).toMatchObject({
    selector: '#products tr:has(td:lexbor-contains("Fountain pen")) td',
    text: expect.stringContaining('21'),
  });
});

test('a deleted row is asserted before its step, and a neighbour after it', async ({ plume, demo }) => {
  demo.reset({ seeded: true, firstId: 700 });
  const page = await plume.record(`${demo.url}/products`);
  page.on('dialog', (dialog) => dialog.accept());
  await page.getByRole('row', { name: 'Fountain pen' }).getByText('Delete').click();
  await expect(page.getByRole('row', { name: 'Fountain pen' })).toHaveCount(0);
  await settled(page);
  const rows = (await plume.stop()).steps.filter((step) => step.about?.kind !== 'message').slice(1);
  expect(rows).toMatchObject([
    { type: 'assert_has', text: 'Fountain pen', guard: 'before' },
    { target: { name: 'Delete' } },
    { type: 'refute_has', text: 'Fountain pen' },
    { type: 'assert_has', guard: 'after' },
  ]);
});

test('a crash and an error page are flagged, and not asserted', async ({ plume, demo }) => {
  demo.reset({ seeded: true, firstId: 700 });
  const page = await plume.record(`${demo.url}/products`);
  page.on('dialog', (dialog) => dialog.accept());
  demo.reset();
  await page.getByRole('row', { name: 'Fountain pen' }).getByText('Delete').click();
  await expect.poll(async () => (await plume.flow()).steps.at(-1)).toMatchObject({ failure: { kind: 'crash' } });
  await page.goto(`${demo.url}/products/700`);
  await expect.poll(async () => (await plume.flow()).steps).toHaveLength(3);
  const flow = await plume.stop();
  expect(flow.steps[2]).toMatchObject({ type: 'visit', failure: { kind: 'error_page', status: 404 } });
  expect(missingAssertions([flow])).toEqual([
    expect.stringMatching(/step 2 .*The LiveView crashed/),
    expect.stringMatching(/step 3 .*error page \(404\)/),
  ]);
});
