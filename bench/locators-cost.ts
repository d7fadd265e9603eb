// What making and checking one locator costs on a large page, in CPU time of the page's main thread.
import { openBench } from './locators/browser';

/** Elements, and how often each target is measured. The peers take seconds for each on the larger page. */
const SIZES = [
  { size: 5000, runs: 7 },
  { size: 50_000, runs: 1 },
];
const MIDDLE_ROW = '//tbody/tr[position() = floor(last() div 2)]';
const TARGETS = {
  'link above the table': '//a[@href="/products/new"]',
  field: '//input[@name="q"]',
  "a row's link": `${MIDDLE_ROW}/td/div/a[1]`,
  "a row's bound cell": `${MIDDLE_ROW}/td[3]`,
};

const { browser, page } = await openBench();
const session = await page.context().newCDPSession(page);
await session.send('Performance.enable');

async function threadTime() {
  const { metrics } = await session.send('Performance.getMetrics');
  return metrics.find(({ name }) => name === 'ThreadTime')!.value * 1000;
}

/** Unlike the clock, CPU time leaves out other processes and Playwright's round trips. */
async function cost(work: () => Promise<unknown>) {
  await session.send('HeapProfiler.collectGarbage');
  const start = await threadTime();
  await work();
  return (await threadTime()) - start;
}

async function measure(xpath: string) {
  const locator = page.locator(`xpath=${xpath}`);
  const element = (await locator.elementHandle())!;
  const first = await cost(() => page.evaluate(() => bench.buildView()));
  await page.evaluate(() => bench.smallDiff());
  const view = await cost(() => page.evaluate(() => bench.rebuildView()));
  const plume = await cost(async () => {
    if (!(await element.evaluate((target) => bench.plume(target)))) throw new Error(`No locator for ${xpath}.`);
  });
  // A view remembers its searches, so each measure gets a new one.
  await page.evaluate(() => bench.rebuildView());
  const alone = await cost(async () => {
    if (!(await element.evaluate((target) => bench.phoenixTestLocator(target))))
      throw new Error(`No locator for ${xpath}.`);
  });
  // Each tool is charged for its own work only, not for the call that carries the element to it.
  const calling = await cost(() => element.evaluate(() => undefined));
  const finding = await cost(() => locator.count());
  const playwright = (await cost(() => locator.normalize())) - finding;
  const css = await cost(() => element.evaluate((target) => bench.peer(target)));
  return { first, view, plume: plume - calling, alone: alone - calling, playwright, css: css - calling };
}

type Costs = Awaited<ReturnType<typeof measure>>;

function combine(all: Costs[], by: (values: number[]) => number) {
  const parts = Object.keys(all[0]) as (keyof Costs)[];
  return Object.fromEntries(parts.map((part) => [part, by(all.map((costs) => costs[part]))])) as Costs;
}

const median = (values: number[]) => values.toSorted((one, other) => one - other)[values.length >> 1];
const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
const round = (value: number) => Number(value.toFixed(1));
const row = ({ first, view, plume, alone, playwright, css }: Costs) => ({
  'first view ms': round(first),
  'view after a diff ms': round(view),
  'locator ms': round(alone),
  'target ms': round(plume),
  'Plume ms': round(view + plume),
  'Playwright ms': round(playwright),
  'css-selector-generator ms': round(css),
  'Playwright ÷ Plume': round(playwright / (view + plume)),
  'Playwright ÷ target': round(playwright / plume),
  'Playwright ÷ locator': round(playwright / alone),
});

// Every tool's code is compiled before it is timed.
await page.evaluate(() => bench.showLarge(1000));
for (const xpath of Object.values(TARGETS)) await measure(xpath);

const totals = [];
for (const { size, runs } of SIZES) {
  const elements = await page.evaluate((wanted) => bench.showLarge(wanted), size);
  await page.evaluate('new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))');
  const costs: Record<string, Costs> = {};
  for (const [name, xpath] of Object.entries(TARGETS)) {
    const all = [];
    for (let run = 0; run < runs; run++) all.push(await measure(xpath));
    costs[name] = combine(all, median);
  }
  costs.mean = combine(Object.values(costs), mean);
  totals.push({ elements, time: costs.mean.view + costs.mean.plume });
  console.log(`${elements} elements`);
  console.table(Object.fromEntries(Object.entries(costs).map(([name, each]) => [name, row(each)])));
}
const [small, large] = totals;
console.log(
  `The page grew ${round(large.elements / small.elements)} times, and Plume's cost ${round(large.time / small.time)} times.`,
);
await browser.close();
