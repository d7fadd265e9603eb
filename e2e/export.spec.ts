import { execFile } from 'node:child_process';
import { mkdir, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { expect, type Page, test } from '@playwright/test';
import { createRunner, parse, PuppeteerRunnerExtension } from '@puppeteer/replay';
import puppeteer from 'puppeteer-core';
import { findBrowser } from '../src/cli/find-browser';
import { exportFlows, type ExportOptions } from '../src/export';
import { flowOf, written } from '../src/export/testing/flows';
import { fileBytes } from '../src/flow/files';
import type { Flow } from '../src/flow/flow';
import { type Demo, type DemoEvent, startDemo } from './demo/server';
import { PLAIN_BROWSER_ARGS } from './support/browser-args';
import { Plume, settled } from './support/plume';

const CODE = `<b>"it's" \\ \${ran()} #{ran()} */ 🎉`;
const FRAMED = {
  '/framed': `<iframe src="/inner"></iframe><div id="host"></div><a href="/notes" target="_blank">Open notes</a>
    <button onclick="this.textContent = prompt('Who?')">Ask</button>
    <script>host.attachShadow({ mode: 'open' }).innerHTML = '<button onclick="this.textContent = 7">Deep</button>'</script>`,
  '/inner': '<label>Note <input></label>',
};
const LATENCY = { seed: 6, maxMs: 60 };

type Act = (page: Page) => Promise<unknown>;
const click =
  (name: string): Act =>
  (page) =>
    page.getByRole('link', { name }).or(page.getByRole('button', { name })).last().click();
const fill =
  (label: string, value: string): Act =>
  async (page) => {
    await page.getByLabel(label).click();
    await page.getByLabel(label).fill(value);
  };
const sees =
  (text: string): Act =>
  (page) =>
    page.getByText(text).first().waitFor();

/** What a person does, by the flow's name. The first three are within the reach of Chrome's Recorder too. */
const SCRIPTS: Record<string, [start: string, ...Act[]]> = {
  product: [
    '/products',
    click('New Product'),
    fill('Name', CODE),
    fill('Price', '9.5'),
    (page) => page.getByLabel('Category').press('ArrowDown'),
    (page) => page.getByLabel('In stock').check(),
    click('Save Product'),
    sees('created'),
    click('Edit'),
    sees('Edit Product'),
    fill('Name', 'Gadget'),
    (page) => page.keyboard.press('Enter'),
    sees('updated'),
  ],
  notes: [
    '/notes',
    fill('Heading', 'Monday'),
    fill('Tag', 'shop'),
    (page) => page.keyboard.press('Enter'),
    click('Add one'),
    click('Add one'),
  ],
  login: [
    '/login',
    fill('Email', 'ada@example.com'),
    fill('Password', 'a real secret'),
    click('Log in'),
    sees('Welcome'),
    click('Log out'),
    sees('Logged out'),
  ],
  upload: [
    '/upload',
    async (page) => {
      await writeFile(test.info().outputPath('note.txt'), 'Hello');
      await page.getByLabel('Attachments').setInputFiles(test.info().outputPath('note.txt'));
    },
    (page) => page.getByRole('button', { name: 'Upload' }).click(),
    sees('Uploaded'),
  ],
  board: ['/board', (page) => page.locator('#cards li').first().dragTo(page.locator('#cards li').nth(2))],
};

const byCss = (css: string, rest = {}) => ({ name: css, css, ...rest });

/** Steps as the editor makes them, with two users, tabs, frames and dialogs. */
const WRITTEN = flowOf(
  [
    { type: 'visit', path: '/framed' },
    { type: 'fill_in', target: byCss('input', { frames: ['iframe'] }), value: CODE },
    { type: 'assert_has', selector: 'input', frames: ['iframe'], label: 'Note', value: CODE },
    { type: 'click', target: byCss('button', { hosts: ['#host'] }) },
    { type: 'assert_has', selector: 'button', hosts: ['#host'], text: '7', exact: true },
    {
      type: 'click_button',
      target: written('Ask'),
      dialog: { kind: 'prompt', message: 'Who?', accepted: true, answer: 'Bo' },
    },
    { type: 'assert_has', selector: 'button', text: 'Bo', count: 1 },
    { type: 'click_link', target: written('Open notes'), lands: { path: '/notes', live: true, by: 'tab' } },
    { type: 'click_button', tab: 2, target: written('Add one') },
    { type: 'reconnect', tab: 2 },
    { type: 'assert_has', tab: 2, selector: '#counter', text: 'Count: 0' },
    { type: 'visit', path: '/chat' },
    { type: 'visit', session: 'Bo', path: '/chat?from=test' },
    { type: 'assert_path', session: 'Bo', path: '/*', query: { from: 'test' } },
    { type: 'fill_in', session: 'Bo', target: written('Your name'), value: 'Bo' },
    { type: 'fill_in', session: 'Bo', target: written('Message'), value: 'Hello there' },
    { type: 'submit', session: 'Bo' },
    { type: 'click_button', target: written('No such button'), disabled: true },
    { type: 'assert_has', selector: '#messages li:has(:lexbor-contains("Bo"))', text: 'Hello there', at: 1 },
    { type: 'refute_has', selector: '#messages li', text: 'Goodbye' },
  ],
  { name: 'written' },
);

let demo: Demo;
const recorded = new Map<string, { flow: Flow; sent: unknown[] }>();

/** What the handlers got, without the values that differ from run to run. A run of changes counts once. */
function sent(events: DemoEvent[]) {
  const handled = events.filter(({ type, name }) => type === 'event' && name !== 'validate');
  return handled.map(({ name, value }) => [
    name,
    JSON.stringify(value).replace(/\b[79]\d\d\b|_csrf_token[^&,]*|password[^&,]*|_unused_[^&,]*[&,]?/g, ''),
  ]);
}

function exported(flows: Flow[], options: ExportOptions) {
  const result = exportFlows(
    flows.map((flow) => ({ ...flow, baseUrl: demo.url })),
    options,
  );
  expect(result.refusals).toEqual([]);
  return result;
}

/** Runs the export in a project of its own, as its user would, and gives each test's outcome by its title. */
async function runPlaywright(flows: Flow[]) {
  const cwd = test.info().outputPath('project');
  const { code, fileName, fixtures } = exported(flows, { target: 'playwright', sandbox: '/sandbox' });
  const use = { launchOptions: { executablePath: findBrowser(), args: PLAIN_BROWSER_ARGS } };
  await mkdir(path.join(cwd, 'test/fixtures'), { recursive: true });
  await writeFile(path.join(cwd, fileName), code);
  await writeFile(
    path.join(cwd, 'playwright.config.js'),
    `export default ${JSON.stringify({ use, timeout: 60_000, outputDir: 'results' })}`,
  );
  for (const fixture of fixtures) await writeFile(path.join(cwd, fixture.path), fileBytes(fixture));
  const cli = createRequire(import.meta.url).resolve('@playwright/test/cli');
  const env = { PATH: process.env.PATH, HOME: process.env.HOME };
  const report = await new Promise<string>((done) =>
    execFile(process.execPath, [cli, 'test', '--reporter=json'], { cwd, env }, (_error, output) => done(output)),
  );
  const { suites, errors } = JSON.parse(report);
  expect(errors).toEqual([]);
  return Object.fromEntries(
    suites[0].specs.map(({ title, tests }) => [
      title,
      stripVTControlCharacters(tests[0].results[0].error?.message ?? 'passed'),
    ]),
  );
}

// One worker takes the whole file, so the flows are recorded once.
test.describe.configure({ mode: 'default', timeout: 240_000 });

test.beforeAll(async () => {
  test.setTimeout(240_000);
  demo = await startDemo({ firstId: 700, pages: FRAMED, sandbox: { timeoutMs: 120_000 } });
  const plume = await Plume.launch();
  for (const [name, [start, ...acts]] of Object.entries(SCRIPTS)) {
    demo.reset();
    const page = await plume.record(demo.url + start);
    for (const act of acts) {
      await act(page);
      await settled(page);
    }
    recorded.set(name, { flow: { ...(await plume.stop()), name }, sent: sent(demo.events) });
    await page.close();
  }
  await plume.browser.close();
});

test.afterAll(() => demo.close());

test('playwright exports pass on a slow server, send what the person sent, and leave no data', async () => {
  demo.reset({ firstId: 900, latency: LATENCY });
  const runs = [...recorded.values()];
  const outcomes = await runPlaywright([...runs.map(({ flow }) => flow), WRITTEN]);
  expect(outcomes).toEqual(Object.fromEntries([...recorded.keys(), 'written'].map((name) => [name, 'passed'])));
  const expected = runs.flatMap((run) => run.sent);
  expect(sent(demo.events).slice(0, expected.length)).toEqual(expected);
  expect([demo.store.products, demo.sandboxes.size]).toEqual([[], 0]);
});

test('a playwright export fails when the feature breaks', async () => {
  demo.reset({ broken: ['increment'] });
  expect(await runPlaywright([recorded.get('notes').flow])).toEqual({ notes: expect.stringContaining('Count: 1') });
});

test('chrome-recorder exports run under @puppeteer/replay, and fail when the feature breaks', async () => {
  const browser = await puppeteer.launch({
    executablePath: findBrowser(),
    args: [...PLAIN_BROWSER_ARGS, '--no-sandbox'],
    defaultViewport: { width: 1280, height: 900 },
  });
  const run = async (name: string, timeout: number) => {
    const recording = parse(JSON.parse(exported([recorded.get(name).flow], { target: 'chrome-recorder' }).code));
    return (
      await createRunner(recording, new PuppeteerRunnerExtension(browser, await browser.newPage(), { timeout }))
    ).run();
  };
  try {
    for (const name of ['product', 'notes', 'login']) {
      demo.reset({ firstId: 900, latency: LATENCY });
      await run(name, 20_000);
      expect(sent(demo.events)).toEqual(recorded.get(name).sent);
    }
    demo.reset({ broken: ['increment'] });
    await expect(run('notes', 4000)).rejects.toThrow('Waiting failed');
    expect(demo.events.at(-1)).toMatchObject({ name: 'increment' });
  } finally {
    await browser.close();
  }
});
