import { execFile } from 'node:child_process';
import { mkdir, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import type { Page } from '@playwright/test';
import { findBrowser } from '../src/cli/find-browser';
import { exportFlows } from '../src/export';
import type { Flow } from '../src/flow/flow';
import { stepSentence } from '../src/flow/sentence';
import { type Site, startSite } from './gestures/site';
import { PLAIN_BROWSER_ARGS } from './support/browser-args';
import { expect } from './support/plume';
import { test, verdict } from './support/replay';

interface Case {
  path: string;
  act(page: Page): Promise<unknown>;
  sentences: string[];
  /** What `#out` says at the end, in the tab of the last step. */
  outcome: string;
}

/** Leaves a gesture the time to be seen on its own. */
async function slowly(page: Page, ...actions: (() => Promise<unknown>)[]) {
  for (const action of actions) {
    await action();
    await page.waitForTimeout(50);
  }
}

const CASES: Record<string, Case> = {
  'every kind of click': {
    path: '/clicks',
    act: (page) =>
      slowly(
        page,
        () => page.dblclick('#chore'),
        () => page.click('#rename'),
        () => page.click('#folder', { button: 'right' }),
        () => page.click('#menu'),
        () => page.click('#tag', { button: 'middle' }),
        () => page.click('#row', { modifiers: ['Shift'] }),
        () => page.dblclick('#plus'),
        () => page.dblclick('#both'),
      ),
    sentences: [
      'Double-click "Sweep"',
      'Click button "Rename"',
      'Right-click "Sent"',
      'Click button "Empty"',
      'Middle-click "Tag"',
      'Click "Row" with Shift',
      'Click button "Plus"',
      'Click button "Plus"',
      'Double-click "Both"',
    ],
    outcome: 'renamed emptied closed ranged + + 11',
  },
  'a popover and a dialog': {
    path: '/popover',
    act: (page) =>
      slowly(
        page,
        ...['#more', '#outside', '#more', 'Escape', '#more', '#ask', 'Escape', '#outside', '#more', '#ask', '#yes'].map(
          (on) => () => (on === 'Escape' ? page.keyboard.press(on) : page.click(on)),
        ),
      ),
    sentences: [
      'Click button "More"',
      'Click "Projects"',
      'Click button "More"',
      'Press Escape in "More"',
      'Click button "More"',
      'Click button "Remove"',
      'Press Escape in "Yes"',
      'Click button "More"',
      'Click button "Remove"',
      'Click button "Yes"',
    ],
    outcome: 'removed',
  },
  'a click that opens a picker': {
    path: '/picker',
    act: (page) => slowly(page, ...['#note', '#day', '#third'].map((on) => () => page.click(on))),
    sentences: ['Click "Day"', 'Click button "3"'],
    outcome: 'third',
  },
  'keys in a list, and a paste for a script': {
    path: '/list',
    act: (page) =>
      slowly(
        page,
        ...['ArrowDown', 'ArrowDown', 'Enter'].map((key) => () => page.press('#city', key)),
        ...['ControlOrMeta+a', 'ControlOrMeta+c'].map((key) => () => page.press('#source', key)),
        () => page.press('#guests', 'ControlOrMeta+v'),
      ),
    sentences: [
      'Press ArrowDown in "City"',
      'Press ArrowDown in "City"',
      'Press Enter in "City"',
      'Paste "Ada,Bo" into "Guests"',
    ],
    outcome: 'Linz Ada,Bo',
  },
  'formatting by a shortcut and by a toolbar': {
    path: '/editor',
    act: (page) =>
      slowly(
        page,
        () => page.click('#area'),
        ...['a', 'ControlOrMeta+b', 'b', 'ControlOrMeta+b', 'c', 'Shift+ArrowLeft'].map(
          (key) => () => page.keyboard.press(key),
        ),
        () => page.click('#italic'),
        () => page.click('#publish'),
      ),
    sentences: ['Fill in #area with "abc", formatted', 'Click button "Publish"'],
    outcome: 'a<b>b</b><i>c</i>',
  },
  'a link opened with Control': {
    path: '/tabs',
    async act(page) {
      const [tab] = await Promise.all([
        page.context().waitForEvent('page'),
        page.click('#plain', { modifiers: ['Control'] }),
      ]);
      await tab.bringToFront();
      await slowly(
        tab,
        () => tab.waitForURL('**/report'),
        () => tab.waitForTimeout(300),
        () => tab.click('#approve'),
      );
    },
    sentences: ['Click link "Report" with Control', 'Click button "Approve" in tab 2'],
    outcome: 'approved',
  },
};

let site: Site;
const recorded: Flow[] = [];
test.describe.configure({ mode: 'default' });
test.beforeAll(async () => void (site = await startSite()));
test.afterAll(() => site.close());

for (const [name, { path, act, sentences, outcome }] of Object.entries(CASES)) {
  test(`records and replays ${name}`, async ({ plume }) => {
    await act(await plume.record(site.url + path, { name, settings: { suggest: false } }));
    const { steps, ...rest } = await plume.stop();
    expect(steps.slice(1).map(stepSentence)).toEqual(sentences);
    const check = {
      id: 'out',
      type: 'assert_has',
      selector: '#out',
      place: 'script',
      text: outcome,
      exact: true,
      tab: steps.at(-1)!.tab,
    } as const;
    const flow = { ...rest, steps: [...steps, check] };
    expect(await verdict(plume, flow)).toBe('passed');
    recorded.push(flow);
  });
}

// eslint-disable-next-line no-empty-pattern -- Playwright reads a test's fixtures from this pattern.
test('the Playwright export of each passes', async ({}, info) => {
  test.skip(recorded.length === 0, 'It runs what the tests above recorded.');
  test.setTimeout(180_000);
  const folder = info.outputPath();
  const use = { launchOptions: { executablePath: findBrowser(), args: PLAIN_BROWSER_ARGS } };
  await mkdir(folder, { recursive: true });
  await writeFile(
    `${folder}/playwright.config.mjs`,
    `export default ${JSON.stringify({ testDir: '.', outputDir: 'results', reporter: 'line', use })}`,
  );
  await writeFile(`${folder}/gestures.spec.ts`, exportFlows(recorded, { target: 'playwright' }).code);
  const cli = createRequire(import.meta.url).resolve('@playwright/test/cli');
  const { stdout } = await promisify(execFile)(process.execPath, [cli, 'test'], { cwd: folder }).catch(
    (error) => error,
  );
  expect(stdout).toContain(`${recorded.length} passed`);
});
