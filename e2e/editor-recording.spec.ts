import {
  button,
  choose,
  clickToolbarButton,
  code,
  commit,
  createProduct,
  downloaded,
  field,
  handOver,
  openPopup,
  openTab,
  recordBeside,
  sentences,
  stepButton,
} from './support/editor';
import { expect, Plume, settled, test } from './support/plume';

const state = (editor) => editor.getByRole('region', { name: 'Recorder' }).getByRole('status');

const EXPECTED = `defmodule MyAppWeb.CreateAProductTest do
  use MyAppWeb.ConnCase, async: true

  import PhoenixTest

  test "create a product", %{conn: conn} do
    conn
    |> visit("/products")
    |> click_link("New Product")
    |> assert_path("/products/new")
    |> assert_has("h1", text: "New Product")
    |> fill_in("Name", with: "Gadget")
    |> fill_in("Price", with: "9.5")
    |> click_button("Save Product")
    |> assert_path("/products")
    |> assert_has("#flash-info", text: "Product created successfully")
    |> assert_has(~s|#products tr:has(td:lexbor-contains("Gadget")) td|,
      text: "$9.50",
      exact: true
    )
  end
end
`;

test('records through the popup, edits a step and exports the file', async ({ plume, demo }) => {
  const page = await plume.open(`${demo.url}/products`);
  let popup = await openPopup(plume, page);
  await expect(popup.getByText('Turn clicks into a Phoenix test')).toBeVisible();
  await button(popup, 'Start recording').click();
  await expect(state(popup)).toHaveText('Recording');
  await popup.close();

  await createProduct(page, 'Widget');
  popup = await openPopup(plume, page);
  await button(popup, 'Stop').click();
  await expect(field(popup, 'Flow name')).toBeFocused();
  await popup.keyboard.type('Create a product\n');
  await stepButton(popup, 'Fill in "Name"').click();
  await field(popup, 'Value').fill('Gadget');
  await popup.close();

  // What was being typed when the popup closed is still there.
  popup = await openPopup(plume, page);
  await expect(stepButton(popup, 'Fill in "Name"')).toBeVisible();
  await expect(field(popup, 'Value')).toHaveValue('Gadget');
  await field(popup, 'Value').press('Enter');
  await openTab(popup, 'Code');
  await expect(code(popup)).toContainText('with: "Gadget"');
  const file = await downloaded(popup, () => button(popup, 'Download the test').click());
  expect(file).toEqual({ name: 'create_a_product_test.exs', text: EXPECTED });

  const panel = await handOver(plume, popup, 'Save to project');
  await expect(panel.getByRole('dialog', { name: 'Save to project' })).toBeVisible();
});

test('the side panel shows steps as they come, and undo spares them', async ({ plume, demo }) => {
  const { page, panel } = await recordBeside(plume, `${demo.url}/products/new`);
  const fills = sentences(panel).filter({ hasText: 'Fill in' });
  await page.getByLabel('Name').fill('Widget');
  await expect(fills).toHaveText(['Fill in "Name" with "Widget"']);
  await choose(panel, 'Actions for step 2', 'Delete');
  await page.getByLabel('Price').fill('3');
  await expect(fills).toHaveText([/Price/]);
  await panel.getByTitle('Undo').click();
  await expect(fills).toHaveText([/Name/, /Price/]);

  await button(panel, 'Pause').click();
  await expect(state(panel)).toHaveText('Paused');
  await page.getByLabel('In stock').check();
  await button(panel, 'Resume').click();
  await expect(state(panel)).toHaveText('Recording');
  await page.getByLabel('Description').fill('Small');
  await button(panel, 'Redo').click();
  await expect(fills).toHaveText([/Price/, /Description/]);
  await expect(stepButton(panel, 'In stock')).toHaveCount(0);

  await button(panel, 'Assert').click();
  await expect(button(panel, 'Assert')).toHaveAttribute('aria-pressed', 'true');
  await page.getByRole('link', { name: 'Cancel' }).click({ force: true });
  await button(panel, 'Stop').click();
  await expect(button(panel, 'Record more')).toBeEnabled();
  expect(page.url()).toContain('/products/new');
});

test('checks an edited locator against the page, and offers the alternatives', async ({ plume, demo }) => {
  demo.reset({ seeded: true });
  const { page, panel } = await recordBeside(plume, `${demo.url}/products`);
  await page.getByRole('link', { name: 'Edit' }).nth(1).click();
  await button(panel, /^Remove suggested/)
    .first()
    .click();
  await button(panel, 'Stop').click();
  await stepButton(panel, 'Click link "Edit"').click();
  const findBy = panel.getByLabel('Find by');
  await findBy.selectOption({ label: (await findBy.getByText(/^Position/).textContent())! });
  await expect(field(panel, 'Within')).toHaveValue(/nth-child\(2\)/);

  // The browser is now on the form, so the list cannot be asked.
  await commit(panel, 'Text', 'Delete');
  await expect(stepButton(panel, 'Click link "Delete"')).toContainText('Unchecked');
  await expect(findBy).toHaveCount(0);

  await page.goto(`${demo.url}/products`);
  await settled(page);
  await button(panel, 'Check now').click();
  await expect(stepButton(panel, 'Click link "Delete"')).not.toContainText('Unchecked');

  const within = await field(panel, 'Within').inputValue();
  await commit(panel, 'Within', '#products');
  await expect(panel.getByRole('alert')).toContainText('Near matches');
  await button(panel, 'Revert').click();
  await expect(field(panel, 'Within')).toHaveValue(within);

  const before = await page.screenshot();
  await stepButton(panel, 'Click link "Delete"').hover();
  await expect.poll(async () => before.equals(await page.screenshot())).toBe(false);
});

test('shows a password by name, takes a test value, and replaces the login with setup', async ({ plume, demo }) => {
  const { page, panel } = await recordBeside(plume, `${demo.url}/login`);
  await page.getByLabel('Email').fill('ada@example.com');
  await page.getByLabel('Password').fill('real-password-1');
  await page.getByRole('button', { name: 'Log in' }).click();
  await page.waitForURL('**/products');
  await settled(page);
  await button(panel, 'Stop').click();
  await stepButton(panel, 'with the secret password').click();
  await commit(panel, 'Value', 'test-value-2');
  await expect(stepButton(panel, 'Fill in "Password" with "test-value-2"')).toBeVisible();
  const { text } = await downloaded(panel, () => choose(panel, 'Flow actions', 'Download flow file'));
  expect(text).not.toMatch(/\$secret|real-password/);

  await openTab(panel, 'Setup');
  await expect(panel.getByRole('tab', { name: 'Setup' })).toContainText('needs 1');
  await expect(panel.getByRole('list', { name: 'Needs' })).toContainText('ada@example.com');
  await button(panel, /^Replace the login/).click();
  await expect(field(panel, 'Setup callbacks')).toHaveValue('register_and_log_in_user');
  await openTab(panel, 'Code');
  await expect(code(panel)).toContainText('setup :register_and_log_in_user');
  await expect(code(panel)).not.toContainText('Password');
});

test('says where it cannot record', async ({ plume, demo }) => {
  const { panel } = await recordBeside(plume, `${demo.url}/products`);
  const other = await plume.context.newPage();
  await other.goto('chrome://version');
  await expect(state(panel)).toHaveText('Not recording this tab');
  await button(panel, 'Stop').click();
  await button(panel, 'All flows').click();
  await expect(button(panel, 'Start recording')).toBeDisabled();
  await expect(panel.locator('.notice.warning')).toBeVisible();
});

test('offers to ask for a site that is not loopback', async ({ demo }) => {
  const plume = await Plume.launch({ args: ['--host-resolver-rules=MAP staging.test 127.0.0.1'] });
  try {
    const page = await plume.open(`${demo.url.replace(/\/\/[^:]+/, '//staging.test')}/products`);
    const popup = await clickToolbarButton(plume, page);
    await expect(popup.getByText('needs your permission to record on staging.test')).toBeVisible();
    await expect(button(popup, 'Start recording')).toBeDisabled();
    // A headless browser cannot answer the prompt, so the test only sees what is asked for.
    await popup.evaluate(
      () => (chrome.permissions.request = ({ origins }) => void (document.title = origins.join(' '))),
    );
    await button(popup, 'Allow Plume on this site').click();
    await expect(popup).toHaveTitle('http://staging.test/* ws://staging.test/*');
  } finally {
    await plume.browser.close();
  }
});
