import AxeBuilder from '@axe-core/playwright';
import {
  button,
  choose,
  editorTab,
  flowOf,
  importFiles,
  named,
  offerFolder,
  openTab,
  projectFile,
  SHOP,
  stepButton,
  visits,
} from './support/editor';
import { expect, test } from './support/plume';

const MARKUP = '<img src=x id=injected><b>#{1}</b>';

const STEPS = [
  { ...visits('products')[0], loggedIn: MARKUP },
  { type: 'fill_in', target: named(MARKUP), value: MARKUP },
  { type: 'fill_in', target: named('Password'), value: { $secret: 'password' } },
  { type: 'click_button', target: named('Save'), disabled: true },
  {
    type: 'assert_has',
    selector: '#flash-info',
    text: MARKUP,
    suggested: true,
    unchecked: true,
    about: { kind: 'message' },
  },
  { type: 'reconnect', failure: { kind: 'crash' } },
];

test('every screen passes axe in light and dark, fits a narrow panel, and shows markup as text', async ({
  plume,
  demo,
}, info) => {
  test.slow();
  const page = await editorTab(plume);
  await page.setViewportSize({ width: 340, height: 640 });
  const inspect = async (screen: string, shows: string) => {
    await expect(page.locator('body')).toContainText(shows);
    await expect(page.locator('#injected')).toHaveCount(0);
    expect(await page.evaluate(() => document.body.scrollWidth - innerWidth), screen).toBe(0);
    for (const colorScheme of ['light', 'dark'] as const) {
      await page.emulateMedia({ colorScheme });
      await page.screenshot({ path: info.outputPath(`${screen}-${colorScheme}.png`) });
      // Only colours differ between the two.
      const axe = new AxeBuilder({ page }).setLegacyMode();
      const { violations } = await (colorScheme === 'dark' ? axe.withRules('color-contrast') : axe).analyze();
      const faults = violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`));
      expect.soft(faults, `${screen}, ${colorScheme}`).toEqual([]);
    }
  };

  await inspect('welcome', 'Turn clicks');
  await importFiles(page, flowOf(MARKUP, STEPS), flowOf('Other', visits('a')));
  await page.getByLabel('Select Other').check();
  await inspect('library', MARKUP);
  await button(page, 'Export as one module').click();
  await inspect('module', 'defmodule');
  await button(page, 'Settings').click();
  await inspect('settings', 'Your flows take');
  await button(page, 'Back').click();
  await button(page, 'All flows').click();

  await button(page, /^<img/).click();
  await button(page, '1 assertion of step 4').click();
  await inspect('steps', 'Cannot run');
  await stepButton(page, 'Expect').click();
  await button(page, 'Actions for step 2').click();
  await inspect('step-and-menu', MARKUP);
  await page.getByRole('menuitem', { name: 'Add a step after' }).click();
  await inspect('add-step', 'Add a step');
  await button(page, 'Cancel').click();
  await openTab(page, 'Setup');
  await inspect('setup', `showed "${MARKUP}"`);
  await openTab(page, 'Code');
  await inspect('code', '<img src=x');
  await button(page, /^Target:/).click();
  await inspect('targets', 'Recommended');
  await button(page, 'Close').click();

  await openTab(page, 'Steps');
  await choose(page, 'Actions for step 6', 'Delete');
  await offerFolder(page, SHOP);
  await button(page, 'Save to project').click();
  await button(page, 'Choose folder…').click();
  await button(page, 'Save').click();
  await inspect('saved', 'mix test');
  await projectFile(
    page,
    (await page.getByRole('dialog').getByRole('status').locator('code').textContent())!,
    `${MARKUP}\n`,
  );
  await button(page, 'Done').click();
  await button(page, 'Save to project').click();
  await inspect('overwrite', `-${MARKUP}`);
  await button(page, 'Cancel').click();

  await plume.record(`${demo.url}/products`);
  await inspect('recording', 'Stop');
  const status = page.getByText('Recording', { exact: true });
  expect(await status.evaluate((word) => word.scrollWidth - word.clientWidth)).toBe(0);
});
