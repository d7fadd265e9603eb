import {
  button,
  choose,
  code,
  commit,
  downloaded,
  editorTab,
  field,
  flowOf,
  importFiles,
  offerFolder,
  openTab,
  projectFile,
  sentences,
  SHOP,
  stepButton,
  visits,
} from './support/editor';
import { expect, test } from './support/plume';

const FLOWS = [flowOf('Café menu', visits('menu')), flowOf('Log in', visits('login'))];
const names = (page) => page.locator('.flow-link > :first-child');

test('searches, renames, duplicates, deletes with undo, and exports several flows as one module', async ({ plume }) => {
  const page = await editorTab(plume, ...FLOWS);
  await page.getByRole('searchbox').fill('cafe');
  await expect(names(page)).toHaveText(['Café menu']);
  await page.getByRole('searchbox').clear();
  await choose(page, 'Actions for Log in', 'Rename');
  await commit(page, 'Flow name', 'Sign in');
  await choose(page, 'Actions for Sign in', 'Duplicate');
  await choose(page, 'Actions for Sign in', 'Delete');
  await expect(names(page)).toHaveText(['Sign in copy', 'Café menu']);
  await button(page, 'Undo').click();
  await expect(names(page)).toHaveText(['Sign in copy', 'Sign in', 'Café menu']);

  await button(page, 'Settings').click();
  await commit(page, 'App name', '1 bad');
  await expect(page.getByRole('alert')).toContainText("not an app's name");
  await commit(page, 'App name', 'my_shop');
  await commit(page, 'Test attributes', 'data-qa  data-role');
  await page.getByLabel('Find rows').selectOption('position');
  await page.getByLabel('Suggest assertions').click();
  await expect
    .poll(() => page.evaluate(() => chrome.storage.local.get('recordSettings')))
    .toEqual({
      recordSettings: { testAttributes: ['data-qa', 'data-role'], rows: 'position', suggest: false },
    });
  await button(page, 'All flows').click();

  for (const name of ['Café menu', 'Sign in']) await page.getByLabel(`Select ${name}`, { exact: true }).check();
  await button(page, 'Export as one module').click();
  await commit(page, 'Name', 'Smoke');
  await expect(code(page)).toContainText(/defmodule MyShopWeb.SmokeTest.*test "café menu".*test "sign in"/s);
});

test('backs up and restores the library, and imports nothing if a file is faulty', async ({ plume }) => {
  const page = await editorTab(plume, ...FLOWS);
  const backup = await downloaded(page, () => choose(page, 'Library actions', 'Back up the library'));
  await choose(page, 'Actions for Log in', 'Delete');
  await importFiles(page, backup.text, backup.text.slice(0, 200));
  await expect(page.getByRole('alert')).toContainText(/file2.json: The file is cut short at line \d+/);
  await expect(names(page)).toHaveText(['Café menu']);
  await importFiles(page, backup.text);
  await expect(page.getByText('Added 1 flow. The library had 1 flow already.')).toBeVisible();
  const file = await downloaded(page, () => choose(page, 'Actions for Log in', 'Download flow file'));
  expect(JSON.parse(file.text)).toEqual(FLOWS[1]);

  const steps = [
    { type: 'navigate', url: 'http://localhost:4000/products' },
    { type: 'click', selectors: [['aria/Save[role="button"]'], ['#save']], offsetX: 1, offsetY: 1 },
  ];
  await importFiles(page, { title: 'From Chrome', steps });
  await expect(sentences(page)).toHaveText(['Visit /products', 'Click button "Save"']);
});

test('saves to a project, asks before it overwrites an edit, and opens the flow again', async ({ plume }) => {
  const path = 'test/shop_web/features/log_in_test.exs';
  const page = await editorTab(plume, FLOWS[1]);
  await offerFolder(page, {});
  await button(page, 'Save to project').click();
  await button(page, 'Choose folder…').click();
  await expect(page.getByRole('alert')).toContainText('no mix.exs');
  await offerFolder(page, SHOP);
  await button(page, 'Choose folder…').click();
  await button(page, 'Save').click();
  await expect(page.getByText(`mix test ${path}`)).toBeVisible();
  await expect(page.getByRole('dialog')).toContainText('{:phoenix_test,');
  await button(page, 'Done').click();
  const saved = await projectFile(page, path);
  expect(saved).toContain('defmodule ShopWeb.LogInTest');

  await page.reload();
  await openTab(page, 'Code');
  await expect(code(page)).toContainText('defmodule ShopWeb.LogInTest');
  await projectFile(page, path, `${saved}# mine\n`);
  await button(page, 'Save to project').click();
  await expect(page.getByRole('region', { name: `Changes to ${path}` })).toContainText('-# mine');
  await projectFile(page, path, `${saved}# mine too\n`);
  await button(page, 'Overwrite').click();
  await expect(page.getByRole('alert')).toContainText('changed meanwhile');
  expect(await projectFile(page, path)).toContain('# mine too');
  await button(page, 'Overwrite').click();
  await button(page, 'Done').click();
  expect(await projectFile(page, path)).toBe(saved);

  await choose(page, 'Flow actions', 'Delete');
  await choose(page, 'Library actions', 'Open from project…');
  await button(page, 'test/flows/log_in.flow.json').click();
  await expect(sentences(page)).toHaveText(['Visit /login']);
});

test('when storage is full an edit is refused whole, and can be made again', async ({ plume }) => {
  const page = await editorTab(plume, FLOWS[1]);
  // `unlimitedStorage` lifts the quota that DevTools could lower, so the test fails the write as a full disk does.
  await page.evaluate(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (...given) {
      if (this.name === 'flows' && !document.title.includes('room')) throw new DOMException('', 'QuotaExceededError');
      return put.apply(this, given);
    };
  });
  await stepButton(page, '/login').click();
  await commit(page, 'Path', '/other');
  await expect(page.getByRole('alert')).toContainText('no more room');
  await expect(sentences(await editorTab(plume))).toHaveText(['Visit /login']);
  await page.evaluate(() => (document.title = 'room'));
  await field(page, 'Path').press('Enter');
  await expect(page.getByRole('alert')).toHaveCount(0);
  await expect(sentences(page)).toHaveText(['Visit /other']);

  await plume.bridge.evaluate(() => chrome.storage.local.set({ storageError: 'The disk is full.' }));
  await expect(page.getByRole('alert')).toContainText('The disk is full.');
  await button(page, 'Try again').click();
  await expect(page.getByRole('alert')).toHaveCount(0);
});
