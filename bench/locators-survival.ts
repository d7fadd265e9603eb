// How many locators still find their element after a page is edited. `MISSES=1` lists those of Plume that do not.
import type { Locator } from 'playwright-core';
import { openBench } from './locators/browser';
import type { Edit, Outcome } from './locators/in-page';

const SEEDS = [0, 1, 2, 3, 4, 5];
const EDITS: Edit[] = ['classes', 'wrappers', 'siblings', 'rows', 'ids', 'text'];
const TOOLS = {
  text: 'Plume',
  position: 'Plume, by position',
  playwright: 'Playwright',
  css: 'css-selector-generator',
};
const TRIALS = [
  { name: 'no edit', edits: [], seed: 0 },
  ...EDITS.flatMap((edit) => SEEDS.map((seed) => ({ name: edit, edits: [edit], seed }))),
  ...SEEDS.map((seed) => ({ name: 'all six at once', edits: EDITS, seed })),
];

type Tool = keyof typeof TOOLS;
type Result = Record<Tool, Outcome> & { trial: string };

const { browser, page } = await openBench();
const results: Result[] = [];
const counts = { targets: 0, withoutLocator: 0 };
for (const name of await page.evaluate(() => bench.pageNames)) {
  const made = await page.evaluate((shown) => (bench.show(shown), bench.makeAll()), name);
  const normalized: Locator[] = [];
  for (const { xpath } of made) normalized.push(await page.locator(`xpath=${xpath}`).normalize());
  counts.targets += made.length;
  counts.withoutLocator += made.filter(({ text }) => !text).length;

  for (const trial of TRIALS) {
    await page.evaluate(({ shown, edits, seed }) => bench.show(shown, edits, seed), { shown: name, ...trial });
    const own = await page.evaluate((all) => bench.resolveAll(all), made);
    const theirs = await Promise.all(
      made.map(({ key }, index) => normalized[index].evaluateAll((found, target) => bench.judge(target, found), key)),
    );
    for (const [index, outcomes] of own.entries()) {
      results.push({ trial: trial.name, ...outcomes, playwright: theirs[index] });
      if (!process.env.MISSES || outcomes.text === 'right') continue;
      console.log([trial.name, name, outcomes.text, made[index].key, JSON.stringify(made[index].text)].join('\t'));
    }
  }
}
await browser.close();

function summary(some: Result[]) {
  const cells = (Object.keys(TOOLS) as Tool[]).map((tool) => {
    const count = (outcome: Outcome) => some.filter((result) => result[tool] === outcome).length;
    const share = ((count('right') / some.length) * 100).toFixed(1);
    return [TOOLS[tool], `${share}% / ${count('not found')} / ${count('wrong')}`];
  });
  return { trials: some.length, ...Object.fromEntries(cells) };
}

const named = (...names: string[]) => summary(results.filter(({ trial }) => names.includes(trial)));
console.log(`${counts.targets} targets. Plume has no locator for ${counts.withoutLocator}, which count as not found.`);
console.log('Right / not found / wrong element:');
console.table({
  'no edit': named('no edit'),
  ...Object.fromEntries(EDITS.map((edit) => [edit, named(edit)])),
  'the six in sum': named(...EDITS),
  'all six at once': named('all six at once'),
});
