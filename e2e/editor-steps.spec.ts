import {
  button,
  choose,
  code,
  commit,
  editorTab,
  field,
  flowOf,
  named,
  openTab,
  sentences,
  stepButton,
  visits,
} from './support/editor';
import { expect, test } from './support/plume';

const inOrder = (paths: string) => [...paths].map((path) => `Visit /${path}`);

test('works by keyboard alone', async ({ plume }) => {
  const page = await editorTab(plume, flowOf('Letters', visits(...'abc')));
  await button(page, 'All flows').click();
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const tabTo = async (target) => {
    await target.waitFor();
    for (let left = 25; left > 0 && !(await target.evaluate((one) => one === document.activeElement)); left--)
      await press('Tab');
    await expect(target).toBeFocused();
  };

  await tabTo(button(page, /^Letters/));
  await press('Enter');
  await tabTo(stepButton(page, '/a'));
  await press('Alt+ArrowDown', 'Alt+ArrowDown');
  await expect(sentences(page)).toHaveText(inOrder('bca'));
  await expect(stepButton(page, '/a')).toBeFocused();
  await press('ArrowUp', 'Delete');
  await expect(sentences(page)).toHaveText(inOrder('ba'));
  await expect(stepButton(page, '/a')).toBeFocused();
  await press('Control+z', 'Control+z');
  await expect(sentences(page)).toHaveText(inOrder('bac'));
  await press('Control+Shift+z');
  await expect(sentences(page)).toHaveText(inOrder('bca'));

  await press('Home', 'd', 'ArrowDown', 'Enter');
  await tabTo(field(page, 'Path'));
  await press('x', 'Enter');
  await expect(sentences(page)).toHaveText(inOrder('bxa'));
  await expect(stepButton(page, '/b')).toContainText('Disabled');
  await press('Escape');
  await expect(stepButton(page, '/x')).toBeFocused();

  await press('Tab', 'Enter');
  await expect(page.getByRole('menuitem').first()).toBeFocused();
  await press('ArrowDown', 'Enter');
  await tabTo(field(page, 'Selector'));
  await page.keyboard.type('h1');
  await tabTo(button(page, 'Add'));
  await press('Enter');
  await expect(sentences(page)).toHaveText(['Visit /b', 'Visit /x', 'Expect h1', 'Visit /a']);
  await expect(stepButton(page, 'Expect h1')).toBeFocused();

  await press('Shift+Tab', 'ArrowRight');
  await expect(code(page)).toContainText(/conn\s+\|> visit\("\/x"\)\s+\|> assert_has\("h1"\)\s+\|> visit\("\/a"\)/);
});

test('folds suggestions under their action, which takes them along', async ({ plume }) => {
  const row = { selector: 'tr', text: 'Lamp', suggested: true, about: { kind: 'row' } };
  const steps = [
    ...visits('a'),
    { type: 'assert_has', ...row, guard: 'before' },
    { type: 'click_link', target: named('Delete') },
    { type: 'refute_has', ...row },
    ...visits('b'),
  ];
  const page = await editorTab(plume, flowOf('Folds', steps));
  await expect(sentences(page)).toHaveText(['Visit /a', 'Click link "Delete"', 'Visit /b']);
  await stepButton(page, 'Delete').press('Alt+ArrowDown');
  await expect(sentences(page)).toHaveText(['Visit /a', 'Visit /b', 'Click link "Delete"']);
  await button(page, '2 assertions of step 4').click();
  await expect(sentences(page)).toHaveText([
    /a/,
    /b/,
    /Delete/,
    'Beforehand, expect the row "Lamp"',
    'Expect no row "Lamp"',
  ]);
  await stepButton(page, 'Expect no row').press('ArrowLeft');
  await expect(stepButton(page, 'Delete')).toBeFocused();
  await expect(sentences(page)).toHaveCount(3);
  await page.keyboard.press('Delete');
  await expect(page.getByText('Deleted with its 2 suggestions')).toBeVisible();
});

test('reorders by dragging', async ({ plume }) => {
  const page = await editorTab(plume, flowOf('Letters', visits(...'abcd')));
  const drag = async (from: number, to: number) => {
    const { x, y } = (await page.locator('.step-gutter').nth(to).boundingBox())!;
    await page.locator('.step-gutter').nth(from).hover();
    await page.mouse.down();
    await page.mouse.move(x + 10, y + 16, { steps: 6 });
    await expect(page.locator('.step').nth(to)).toHaveAttribute('data-drop');
    await page.mouse.up();
  };
  await drag(0, 2);
  await expect(sentences(page)).toHaveText(inOrder('bcad'));
  await drag(3, 0);
  await expect(sentences(page)).toHaveText(inOrder('dbca'));
});

test('refuses a value that would make the step invalid, and keeps what was typed', async ({ plume }) => {
  const page = await editorTab(plume, flowOf('Letters', visits('a')));
  await stepButton(page, '/a').click();
  await commit(page, 'Path', 'javascript:alert(1)');
  await expect(page.getByRole('alert')).toContainText('is not a web address');
  await expect(field(page, 'Path')).toHaveValue('javascript:alert(1)');
  await field(page, 'Path').press('Escape');
  await page.getByText('More', { exact: true }).click();
  await commit(page, 'As JSON', '{"type": "visit"}');
  await expect(page.getByRole('alert')).toContainText('"path"');
  await expect(sentences(page)).toHaveText(inOrder('a'));
});

test('gives each step its verdict, and leads to a target that can run the flow', async ({ plume }) => {
  const problem = { reason: 'The field has no label.', fix: 'Add a <label> for it.' };
  const unlabelled = {
    type: 'fill_in',
    target: { name: 'Search', tag: 'input', css: '#q', serverCss: '#q', problem },
    field: { name: 'q', type: 'text', form: 'f' },
    value: 'x',
    page: { path: '/a', live: true },
    events: [{ type: 'change', name: 'search', source: '#f', fields: { q: 'x' }, form: { key: 'f', css: '#f' } }],
  };
  const page = await editorTab(plume, flowOf('Verdicts', [...visits('a'), unlabelled, { type: 'reconnect' }]));
  await expect(stepButton(page, 'Search')).toContainText('Workaround');
  await stepButton(page, 'Search').click();
  await expect(page.getByText(`Fix: ${problem.fix}`)).toBeVisible();
  await expect(stepButton(page, 'reconnect')).toContainText('Cannot run');
  await expect(button(page, 'Save to project')).toBeDisabled();

  await button(page, 'Target: PhoenixTest').click();
  const choices = page.getByRole('dialog').getByRole('listitem');
  await expect(choices.first()).toContainText('1 cannot run');
  await expect(choices.filter({ hasText: 'Recommended' })).toHaveCount(1);
  await button(page, 'Close').click();

  await openTab(page, 'Code');
  await expect(button(page, 'Copy the test')).toBeDisabled();
  await button(page, /^Switch to/).click();
  await button(page, 'Copy the test').click();
  await expect(page.getByText('Copied the test.')).toBeVisible();
});

test('two editors on one flow keep both sets of edits', async ({ plume }) => {
  const one = await editorTab(
    plume,
    flowOf('Shared', [{ type: 'fill_in', target: named('Name'), value: 'A' }, ...visits(...'bc')]),
  );
  const two = await editorTab(plume);
  await stepButton(one, 'Name').click();
  await field(one, 'Value').fill('From one');
  await choose(two, 'Actions for step 1', 'Disable');
  await choose(two, 'Actions for step 3', 'Move up');
  await expect(sentences(one).last()).toHaveText('Visit /b');
  await field(one, 'Value').press('Enter');
  for (const page of [one, two]) {
    await expect(sentences(page)).toHaveText(['Fill in "Name" with "From one"', ...inOrder('cb')]);
    await expect(stepButton(page, 'Name')).toContainText('Disabled');
  }
  await choose(two, 'Flow actions', 'Delete');
  await expect(one.getByText('Turn clicks into a Phoenix test')).toBeVisible();
});

test('a flow of 10,000 steps renders few rows, and can be edited at its end', async ({ plume }) => {
  const page = await editorTab(plume, flowOf('Long', visits(...Array(10_000).keys())));
  await stepButton(page, '/0').focus();
  await page.keyboard.press('End');
  await expect(stepButton(page, '/9999')).toBeInViewport();
  await page.keyboard.press('Alt+Home');
  await expect(sentences(page).first()).toHaveText('Visit /9999');
  await expect(stepButton(page, '/9999')).toBeInViewport();
  expect(await sentences(page).count()).toBeLessThan(60);
  await openTab(page, 'Code');
  await expect(code(page)).toContainText(/conn\s+\|> visit\("\/9999"\)/);
  await expect(code(page)).toContainText('more lines');
});
