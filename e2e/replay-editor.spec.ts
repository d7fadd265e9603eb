import AxeBuilder from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { button, choose, downloaded, editorTab, handOver, openPopup, sentences } from './support/editor';
import { expect, ownBrowser, type Plume, settled } from './support/plume';
import {
  askRunner,
  CREATE_PRODUCT,
  flowOf,
  recordCreation,
  step,
  storedRun,
  test as shared,
  verdict,
} from './support/replay';

// The editor reopens where it was left and lists the whole library, so these tests cannot share a browser.
const test = shared.extend({ plume: ownBrowser });

const status = (page: Page) => page.getByRole('region', { name: 'Replay' }).getByRole('status');

async function inspect(page: Page, name: string) {
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme });
    await page.screenshot({ path: test.info().outputPath(`${name}-${colorScheme}.png`) });
  }
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().exclude('iframe').analyze();
  expect.soft(violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`))).toEqual([]);
}

async function viewer(plume: Plume, flowId: string, stepId: string, kind: string) {
  const page = await plume.context.newPage();
  await page.goto(`${plume.origin}/src/ui/replay/snapshot.html?${new URLSearchParams({ flowId, stepId, kind })}`);
  return { page, frame: page.frameLocator('.stage > iframe') };
}

test('stops at a breakpoint, steps, repairs a step, and goes on recording in the sandbox', async ({ plume, demo }) => {
  const steps = CREATE_PRODUCT.with(4, step.button('Save the Product'));
  await askRunner(plume, 'add', { flow: flowOf(demo.url, steps, 'Make a kite') });
  await plume.bridge.evaluate(() =>
    chrome.storage.local.set({ replaySettings: { timeout: 3000, replayInSandbox: true } }),
  );
  const page = await plume.open(`${demo.url}/contact`);
  const panel = await handOver(plume, await openPopup(plume, page));
  await button(panel, /^Make a kite/).click();
  await choose(panel, 'Actions for step 3', 'Add breakpoint');
  await button(panel, 'Replay').click();
  await expect(status(panel)).toHaveText('Paused: 2 of 6 steps');
  await expect(page.getByLabel('Name')).toHaveValue('');
  await button(panel, 'Play one step').click();
  await expect(status(panel)).toHaveText('Paused: 3 of 6 steps');
  await expect(page.getByLabel('Name')).toHaveValue('Kite');
  await inspect(panel, 'paused');

  await button(panel, 'Resume the replay').click();
  await expect(panel.getByRole('alert')).toContainText('Step 5 failed');
  await inspect(panel, 'failed');
  await button(panel, 'Accept click_button("Save Product")').click();
  await expect(sentences(panel).nth(4)).toHaveText('Click button "Save Product"');

  await choose(panel, 'Actions for step 3', 'Remove breakpoint');
  await choose(panel, 'Actions for step 5', 'Run to here and record');
  await expect(panel.getByRole('region', { name: 'Recorder' })).toContainText('Recording');
  await page.getByRole('link', { name: 'Edit' }).click();
  await expect(page.getByLabel('Name')).toHaveValue('Kite');
  await settled(page);
  await button(panel, 'Drop the socket and reconnect').click();
  await expect(sentences(panel).last()).toHaveText(/Expect #products tr/);
  await expect(sentences(panel).nth(5)).toContainText('Click link "Edit"');
  await expect(sentences(panel).nth(-2)).toHaveText('Drop the socket and reconnect');
  await inspect(panel, 'recording');
  expect(demo.sandboxes.size).toBe(1);
  await page.close();
  await expect.poll(() => demo.sandboxes.size).toBe(0);
  expect(demo.store.products).toEqual([]);
});

test('runs all flows after asking for their secrets, and outlives the editor', async ({ plume, demo }) => {
  demo.reset({ password: 'typed in a prompt' });
  const login = [
    step.visit('/login'),
    step.fill('Email', 'a@b.c'),
    step.fill('Password', { $secret: 'password' }),
    step.button('Log in'),
  ];
  await askRunner(plume, 'add', { flow: flowOf(demo.url, [...login, step.has('#flash-info')], 'Batch: log in') });
  await askRunner(plume, 'add', { flow: flowOf(demo.url, [step.visit('/nowhere')], 'Batch: lost') });
  const first = await editorTab(plume);
  await first.getByRole('searchbox').fill('batch');
  await button(first, 'Run all').click();
  await first.getByLabel('password').fill('typed in a prompt');
  await inspect(first, 'secrets');
  await first.keyboard.press('Enter');
  await expect.poll(() => storedRun(plume)).toBeDefined();
  await first.close();

  await expect.poll(async () => (await storedRun(plume))?.status).toBe('ended');
  const second = await editorTab(plume);
  await expect(status(second)).toHaveText('1 passed, 1 failed');
  await expect(second.locator('.flow-item', { hasText: 'Batch: lost' })).toContainText('Failed');
  await inspect(second, 'library');
});

test('a snapshot opens styled with the app closed, and takes an assertion and another element', async ({
  plume,
  demo,
}) => {
  const recorded = await recordCreation(plume, demo);
  const save = recorded.steps.find(({ type }) => type === 'click_button')!;
  demo.reset();
  const { page, frame } = await viewer(plume, plume.flowId, save.id, 'recorded');
  await expect(frame.locator('[plume-target]')).toHaveText('Save Product');
  await expect(frame.locator('[plume-target]')).not.toHaveCSS('border-radius', '0px');
  await expect(frame.getByLabel('Name')).toHaveValue('Kite');

  await frame.getByLabel('Name').click();
  await inspect(page, 'snapshot');
  await button(page, 'Has the value “Kite”').click();
  await expect(page.getByRole('status')).toContainText('Added before the step');
  expect(demo.events).toEqual([]);
  const withAssertion = await plume.flow();
  const added = withAssertion.steps[withAssertion.steps.findIndex(({ id }) => id === save.id) - 1];
  expect(added).toMatchObject({ type: 'assert_has', value: 'Kite' });
  expect(added).not.toHaveProperty('problem');
  expect(await verdict(plume, withAssertion)).toBe('passed');

  await page.bringToFront();
  await frame.getByRole('link', { name: 'Cancel' }).click();
  await button(page, 'Use this element: click_link("Cancel")').click();
  await expect(page.getByRole('heading', { level: 1 })).toContainText('Click link "Cancel"');
});

test.describe('a snapshot of a page with scripts and secrets', () => {
  const pages = {
    '/one': `<meta name="csrf-token" content="csrf-in-meta"><body onload="document.title = 'ran'">
      <form action="/two"><input type="hidden" name="_csrf_token" value="csrf-in-field">
      <label>Password <input type="password" name="pw" oninput="echo.textContent = echo.title = 'It is ' + this.value"></label>
      <p id="echo"></p><button>Go</button></form><script>document.title = 'ran'</script>`,
    '/two': `<style>.icon { --icon: url('data:image/svg+xml;utf8,<svg/>'); mask: var(--icon); mask-repeat: no-repeat }</style><body><i class="icon"></i><p id="echo"></p><input id="plain"><a href="javascript:void 0">Link</a><img src="/x" onerror="document.title = 'ran'">
      <iframe srcdoc="<style>p { color: rgb(1, 2, 3); quotes: &quot;a&quot; &quot;b&quot; }</style><p>Framed</p><script>top.document.title = 'ran'</script>"></iframe>
      <button onclick="this.textContent = 'Done'">Finish</button>
      <script>plain.value = echo.textContent = new URLSearchParams(location.search).get('pw')</script>`,
  };
  test.use({ demoOptions: { pages } });

  test('holds neither, whether it was recorded or replayed', async ({ plume, demo }) => {
    const page = await plume.record(`${demo.url}/one`);
    await page.getByLabel('Password').pressSequentially('hunter 2 & Zebra');
    await plume.stopWorker();
    await page.getByRole('button', { name: 'Go' }).click();
    await expect.poll(async () => (await plume.flow()).steps.at(2)).toHaveProperty('lands');
    await page.getByRole('button', { name: 'Finish' }).click();
    const flow = await plume.stop();
    await askRunner(plume, 'run', { flowIds: [plume.flowId], secrets: { password: 'hunter 2 & Zebra' } });
    await expect.poll(async () => (await storedRun(plume))?.flows[0].outcome).toBe('passed');

    for (const kind of ['recorded', 'replayed']) {
      for (const { id: stepId, type } of flow.steps) {
        const html = await askRunner<string>(plume, 'snapshot', { flowId: plume.flowId, stepId, kind });
        expect(html, `${kind} ${type}`).toContain('id="echo"');
        expect(html, `${kind} ${type}`).not.toMatch(/hunter|Zebra|csrf-in|<script|javascript:| on\w+=/);
      }
    }
    const finish = flow.steps.findLast(({ type }) => type === 'click_button')!;
    const { frame } = await viewer(plume, plume.flowId, finish.id, 'replayed');
    await expect(frame.frameLocator('iframe').getByText('Framed')).toHaveCSS('color', 'rgb(1, 2, 3)');
    await expect(frame.locator('.icon')).toHaveCSS('mask-image', /svg/);
    await frame.getByText('Finish').click();
    await expect(frame.locator('button')).toHaveText('Finish');
  });
});

test("a run's result shows on its own flow, and not on another", async ({ plume, demo }) => {
  const editor = await editorTab(
    plume,
    flowOf(demo.url, CREATE_PRODUCT.slice(0, 1), 'One'),
    flowOf(demo.url, [], 'Two'),
  );
  await choose(editor, 'Actions for One', 'Replay');
  await expect(status(editor)).toContainText('Passed');
  await editor.bringToFront();
  await button(editor, /^Two/).click();
  await expect(editor.getByText('No steps yet')).toBeVisible();
  await expect(status(editor)).toHaveCount(0);
});

test('says before it starts that a flow which logs in cannot begin logged out', async ({ plume, demo }) => {
  const login = [step.fill('Email', 'ada@example.com'), step.fill('Password', { $secret: 'password' })];
  const steps = [step.visit('/login'), ...login, step.button('Log in'), step.has('#flash-info', 'Welcome')];
  const editor = await editorTab(plume, flowOf(demo.url, steps, 'Log in'));
  await plume.bridge.evaluate(() => chrome.windows.create({ incognito: true, focused: false }));
  await button(editor, 'Replay').click();
  await expect(editor.getByRole('dialog')).toContainText(/must begin logged out.*private window open/);
  expect(await storedRun(plume)).toBeUndefined();
  await inspect(editor, 'login');

  await button(editor, 'Replay in this window').click();
  await editor.getByRole('dialog').getByRole('button', { name: 'Replay' }).click();
  await expect.poll(() => storedRun(plume)).toMatchObject({ status: 'ended', stage: { isPrivate: false } });
});

test('offers the test as a download where the browser has no folder picker', async ({ plume, demo }) => {
  const editor = await editorTab(plume, flowOf(demo.url, CREATE_PRODUCT, 'Make a kite'));
  await editor.evaluate(() => Object.assign(window, { showDirectoryPicker: undefined }));
  await button(editor, 'Save to project').click();
  const file = await downloaded(editor, () => button(editor, 'Download make_a_kite_test.exs').click());
  expect(file).toEqual({ name: 'make_a_kite_test.exs', text: expect.stringContaining('click_link("New Product")') });
  await inspect(editor, 'download');
});
