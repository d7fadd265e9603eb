// One 50-step flow on the demo app, replayed by Plume, Playwright and @puppeteer/replay in turns. Needs dist/.
import { createRunner, parse, PuppeteerRunnerExtension } from '@puppeteer/replay';
import { chromium, type Page } from 'playwright-core';
import puppeteer from 'puppeteer-core';
import { startDemo } from '../e2e/demo/server';
import { Plume, settled } from '../e2e/support/plume';
import { verdict } from '../e2e/support/replay';
import { findBrowser, QUIET_BROWSER_ARGS } from '../src/cli/find-browser';

const ROUNDS = 7;
const NAMES = ['Kite', 'Lamp', 'Mug', 'Oar', 'Pen', 'Rope', 'Saw'];
const CSS = {
  add: 'a[href="/products/new"]',
  name: '#product_name',
  price: '#product_price',
  stock: '#product_in_stock',
  save: '#product-form button',
};
/** What is typed before the join is lost, so both peers wait for it after each navigation, and for nothing else. */
const JOINED = '[data-phx-main].phx-connected';

const demo = await startDemo();
const start = `${demo.url}/products`;

async function inPlaywright(page: Page, afterEach = async () => {}) {
  await page.waitForSelector(JOINED);
  for (const name of NAMES) {
    await page.locator(CSS.add).first().click();
    await page.waitForSelector(`${JOINED} ${CSS.name}`);
    await page.locator(CSS.name).fill(name).then(afterEach);
    await page.locator(CSS.price).fill('12').then(afterEach);
    await page.locator(CSS.stock).check().then(afterEach);
    await page.locator(CSS.save).click();
    await page.locator(`${JOINED} #products tr`, { hasText: name }).waitFor();
    await page.waitForURL(start).then(afterEach);
  }
}

const plume = await Plume.launch();
const recorded = await plume.record(start, { settings: { suggest: false } });
await inPlaywright(recorded, () => settled(recorded));
const flow = await plume.stop();
await recorded.close();
let saves = 0;
flow.steps = flow.steps.flatMap((step) => {
  if (step.type !== 'click_button') return [step];
  const row = { id: `row${saves}`, type: 'assert_has', selector: '#products tr', text: NAMES[saves] } as const;
  return [step, row, { id: `path${saves++}`, type: 'assert_path', path: '/products' } as const];
});
if (flow.steps.length !== 50) throw new Error(`The flow has ${flow.steps.length} steps, not 50.`);

const click = (css: string) => ({ type: 'click', selectors: [css], offsetX: 6, offsetY: 6 });
const waitFor = (...chain: string[]) => ({ type: 'waitForElement', selectors: [chain] });
const recording = parse({
  title: 'products',
  steps: [
    { type: 'navigate', url: start },
    waitFor(JOINED),
    ...NAMES.flatMap((name) => [
      click(CSS.add),
      waitFor(`${JOINED} ${CSS.name}`),
      { type: 'change', selectors: [CSS.name], value: name },
      { type: 'change', selectors: [CSS.price], value: '12' },
      click(CSS.stock),
      click(CSS.save),
      waitFor(`${JOINED} #products`, `text/${name}`),
      { type: 'waitForExpression', expression: "location.pathname === '/products'" },
    ]),
  ],
});

const launch = { executablePath: findBrowser(), args: [...QUIET_BROWSER_ARGS, '--no-sandbox'] };
const playwright = await (await chromium.launch(launch)).newContext();
const chrome = await puppeteer.launch({ ...launch, defaultViewport: { width: 1280, height: 720 } });

const inPlume = (snapshots: boolean) => async () => {
  const outcome = await verdict(plume, flow, { snapshots });
  if (outcome !== 'passed') throw new Error(outcome);
  return plume.context.pages().at(-1)!;
};
/** Each opens a tab, plays the flow there and gives the tab. */
const players: Record<string, () => Promise<{ close(): Promise<void> }>> = {
  'Plume, as plume replay': inPlume(false),
  'Plume, with snapshots': inPlume(true),
  async Playwright() {
    const page = await playwright.newPage();
    await page.goto(start);
    await inPlaywright(page);
    return page;
  },
  async '@puppeteer/replay'() {
    const page = await chrome.newPage();
    await (await createRunner(recording, new PuppeteerRunnerExtension(chrome, page, { timeout: 20_000 }))).run();
    return page;
  },
};

const times = new Map(Object.keys(players).map((name) => [name, [] as number[]]));
for (let round = 0; round < ROUNDS; round++) {
  for (const [name, play] of Object.entries(players)) {
    demo.reset();
    const begun = performance.now();
    const page = await play();
    times.get(name)!.push(performance.now() - begun);
    await page.close();
    const made = demo.store.products.filter(({ inStock, price }) => inStock && price === '12').map((each) => each.name);
    if (String(made.sort()) !== String(NAMES)) throw new Error(`${name} made ${made}.`);
  }
}

const median = (name: string) => times.get(name)!.sort((a, b) => a - b)[(ROUNDS - 1) / 2];
console.table(
  [...times].map(([player, all]) => ({
    player,
    'median ms': Math.round(median(player)),
    'range ms': `${Math.round(Math.min(...all))}-${Math.round(Math.max(...all))}`,
    '× Playwright': Number((median(player) / median('Playwright')).toFixed(2)),
    '× @puppeteer/replay': Number((median(player) / median('@puppeteer/replay')).toFixed(2)),
  })),
);
await Promise.all([plume.browser.close(), playwright.browser()!.close(), chrome.close(), demo.close()]);
