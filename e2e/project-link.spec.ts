// The editor under `plume open`. The demo stands in for the app, and these tests answer for the command.
import { readFileSync } from 'node:fs';
import AxeBuilder from '@axe-core/playwright';
import { type Answers, linkExtension } from '../src/cli/project/link';
import { parseFlow } from '../src/flow/flow-file';
import { button, openTab } from './support/editor';
import { expect, ownBrowser, type Plume, test as base } from './support/plume';

const test = base.extend({ plume: ownBrowser });

const { data } = parseFlow(readFileSync('fixtures/probe/edit_book.flow.json', 'utf8'));
const REPORT = {
  name: 'a',
  passed: true,
  notes: [],
  checks: [],
  catches: ['price not saved'],
  misses: ['<b>job</b> not queued'],
};
const TEST = {
  passed: true,
  reports: [REPORT],
  code: 'test "a" do\nend',
  files: [{ path: 'test/a_test.exs', state: 'new' as const }],
  command: 'mix test',
  install: [],
  warnings: [],
};

async function link(plume: Plume, origin: string, answers: Answers) {
  const project = { name: 'shop', origin, options: {}, hasDatabase: true, notes: [] };
  await linkExtension(plume.browser, { beginCapture: () => true, endCapture: () => data, ...answers }).announce(
    project,
  );
}

async function editorOnFlow(plume: Plume, name: string) {
  const editor = await plume.context.newPage();
  await editor.goto(`${plume.origin}/src/ui/side-panel.html`);
  await editor.getByText(name, { exact: true }).first().click();
  return editor;
}

test('a recording gets its rows, and Save shows the run before it writes', async ({ plume, demo }) => {
  const asked = [];
  await link(plume, demo.url, {
    verify: ({ flows }) => (asked.push(flows[0].data?.rows.length), TEST),
    save: ({ withFlow }) => void asked.push({ withFlow }),
  });
  await plume.record(`${demo.url}/products`, { name: 'browse' });
  await plume.stop();
  const editor = await editorOnFlow(plume, 'browse');
  await openTab(editor, 'Setup');
  await editor.getByText('users', { exact: true }).click();
  await expect(editor.getByRole('region', { name: 'Rows of users' })).toContainText('edith@library.example');

  await button(editor, 'Save to project').click();
  await expect(editor.getByText('Catches: price not saved.')).toBeVisible();
  await expect(editor.getByText('Misses: <b>job</b> not queued.')).toBeVisible();
  expect((await new AxeBuilder({ page: editor }).analyze()).violations).toEqual([]);
  expect(asked).toEqual([data.rows.length]);
  await button(editor, 'Save').click();
  await expect(editor.getByText('Run it with')).toBeVisible();
  expect(asked).toEqual([data.rows.length, { withFlow: true }]);
});

test('neither a page nor a script in it can reach the command or the rows', async ({ plume, demo }) => {
  const asked = [];
  await link(plume, demo.url, { reset: () => void asked.push('reset') });
  const page = await plume.record(`${demo.url}/products`);
  await plume.stop();
  await expect.poll(async () => (await plume.flow()).data?.rows.length).toBe(data.rows.length);

  expect(await page.evaluate(() => [typeof globalThis.plumeLink, typeof globalThis.chrome?.runtime])).toEqual([
    'undefined',
    'undefined',
  ]);
  const asContentScript = async (tabId: number) => {
    const func = async () => {
      const send = (channel, type) =>
        chrome.runtime.sendMessage({ channel, type, request: null }).catch(() => undefined);
      const stored = [await chrome.storage.local.get(), await chrome.storage.session.get()];
      return JSON.stringify([await send('project', 'reset'), await send('worker', 'readFlow'), stored]);
    };
    return (await chrome.scripting.executeScript({ target: { tabId }, func }))[0].result;
  };
  const seen = await plume.bridge.evaluate(asContentScript, await plume.tabIdOf(page));
  expect(seen).toMatch(/^\[null,null,/);
  expect(seen).not.toContain('library.example');
  expect(asked).toEqual([]);
});
