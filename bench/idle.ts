// What an idle Plume adds to the load of a 5,000-element LiveView page, beside browsers without it. Needs dist/.
import type { Browser, Page } from 'puppeteer-core';
import { startDemo } from '../e2e/demo/server';
import { launchWithoutPlume, OrdinaryChrome } from '../e2e/support/ordinary';

const ROUNDS = Number(process.env.ROUNDS ?? 40);
const TRACED = Math.min(ROUNDS, 7);
const WARM_UP = 1;
const PRODUCTS = 412;
/** Resolves in the frame after the one that shows the joined view. It polls nothing, as that would be counted too. */
const JOINED = `new Promise((resolve) => {
  const main = document.querySelector('[data-phx-main]');
  const check = () => main.classList.contains('phx-connected') && requestAnimationFrame(() => requestAnimationFrame(resolve));
  new MutationObserver(check).observe(main, { attributes: true });
  check();
})`;

const demo = await startDemo();
for (let number = 1; number <= PRODUCTS; number++) demo.store.addProduct({ name: `Product ${number}` });
let elements = 0;

/** Does a load, and gives the CPU time that the page's main thread took for it, in milliseconds. */
async function threadTime(page: Page, navigate: () => Promise<unknown>): Promise<number> {
  const session = await page.createCDPSession();
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  await navigate();
  await page.evaluate(JOINED);
  const { metrics } = await session.send('Performance.getMetrics');
  await session.detach();
  return metrics.find(({ name }) => name === 'ThreadTime')!.value * 1000;
}

async function load(browser: Browser) {
  const page = await browser.newPage();
  const first = await threadTime(page, () => page.goto(`${demo.url}/products`));
  const reload = await threadTime(page, () => page.reload());
  elements = await page.evaluate(() => document.querySelectorAll('*').length);
  await page.close();
  return { 'new tab': first, reload };
}

/** The main thread's time in Plume's scripts and in Chrome's work for extensions, from a trace of one load. */
async function tracedLoad(browser: Browser) {
  const page = await browser.newPage();
  await page.tracing.start({ categories: ['devtools.timeline', 'extensions'] });
  const whole = await threadTime(page, () => page.goto(`${demo.url}/products`));
  const { traceEvents } = JSON.parse(Buffer.from((await page.tracing.stop())!).toString());
  await page.close();
  const { pid, tid } = traceEvents.find(
    ({ name, args }) => name === 'ParseHTML' && args.beginData.url?.startsWith(demo.url),
  );
  const isPlume = ({ cat, args }) => cat === 'extensions' || args?.data?.url?.startsWith('chrome-extension:');
  const spans = traceEvents.filter((event) => event.pid === pid && event.tid === tid && event.tdur && isPlume(event));
  let [spent, countedTo] = [0, 0];
  for (const { tts, tdur } of spans.sort((one, other) => one.tts - other.tts)) {
    spent += Math.max(0, tts + tdur - Math.max(tts, countedTo));
    countedTo = Math.max(countedTo, tts + tdur);
  }
  if (process.env.SPANS)
    console.log(spans.map(({ name, tdur, args }) => `${name} ${tdur} µs ${args?.data?.url ?? ''}`));
  return { ms: spent / 1000, percent: (100 * spent) / (1000 * whole - spent) };
}

const plume = await OrdinaryChrome.launch();
await plume.bridge.close();
const browsers = {
  'no Plume': await launchWithoutPlume(),
  'no Plume, again': await launchWithoutPlume(),
  Plume: plume,
};
const names = Object.keys(browsers);
const rounds = [];
for (let round = 0; round < WARM_UP + ROUNDS; round++) {
  const times = {};
  for (const turn of names.keys()) {
    const name = names[(turn + round) % names.length];
    times[name] = await load(browsers[name].browser);
  }
  if (round >= WARM_UP) rounds.push(times);
}

/** The median, and the order statistics that hold it with 95% confidence. */
function middle(values: number[]) {
  const sorted = values.toSorted((one, other) => one - other);
  const reach = Math.min(Math.ceil(0.98 * Math.sqrt(sorted.length)), Math.floor((sorted.length - 1) / 2));
  const at = Math.floor(sorted.length / 2);
  return { median: sorted[at], low: sorted[at - reach], high: sorted[at + reach] };
}

const rows = ['new tab', 'reload'].flatMap((kind) =>
  names.map((name) => {
    const added = middle(rounds.map((times) => 100 * (times[name][kind] / times[names[0]][kind] - 1)));
    return {
      load: kind,
      browser: name,
      ms: Math.round(middle(rounds.map((times) => times[name][kind])).median),
      'added %': Number(added.median.toFixed(1)),
      '95% interval': `${added.low.toFixed(1)} to ${added.high.toFixed(1)}`,
    };
  }),
);
console.table(rows);
const traced = [];
for (let round = 0; round < TRACED; round++) traced.push(await tracedLoad(plume.browser));
const [ms, percent] = ['ms', 'percent'].map((key) => middle(traced.map((each) => each[key])).median.toFixed(1));
console.log(`By the traces of ${TRACED} loads in a new tab, Plume takes ${ms} ms, which adds ${percent}%.`);
console.log(`${elements} elements, ${ROUNDS} rounds.`);
await Promise.all([...Object.values(browsers).map((each) => each.close()), demo.close()]);
