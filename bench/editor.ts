// How the editor's costs grow with a flow's length, in the built extension. The peer keeps a flow as one IndexedDB
// record, so each edit reads and writes all of it; the peer's time has no drawing in it.
import type { Page } from '@playwright/test';
import { editorTab, flowOf, named } from '../e2e/support/editor';
import { Plume } from '../e2e/support/plume';

const SIZES = [100, 1000, 10_000];
const EDITS = 15;

function flowOfLength(length: number): object {
  const page = { path: '/products/new', live: true };
  const steps = Array.from({ length: length - 1 }, (_, index) => ({
    type: 'fill_in',
    page,
    target: named('Name'),
    field: { name: 'product[name]', type: 'text', form: 'f' },
    value: `Widget ${index}`,
    events: [{ type: 'change', own: true, name: 'validate', fields: { 'product[name]': `Widget ${index}` } }],
  }));
  return flowOf(`${length} steps`, [{ type: 'visit', path: page.path }, ...steps]);
}

/** From the key that disables a step until its row says so. */
function timeEdit(page: Page): Promise<number> {
  return page.evaluate(async () => {
    const row = document.querySelector('[data-index="1"] .step')!;
    const start = performance.now();
    row.querySelector('.step-main')!.dispatchEvent(new KeyboardEvent('keydown', { key: 'd', bubbles: true }));
    await new Promise((done) => new MutationObserver(done).observe(row, { attributeFilter: ['data-disabled'] }));
    return performance.now() - start;
  });
}

function timePeerEdit(page: Page): Promise<number> {
  return page.evaluate(async () => {
    const opening = indexedDB.open('peer');
    await new Promise((done) => (opening.onsuccess = done));
    const start = performance.now();
    const store = opening.result.transaction('flows', 'readwrite').objectStore('flows');
    const read = store.get(1);
    await new Promise((done) => (read.onsuccess = done));
    read.result.steps[1].disabled = !read.result.steps[1].disabled;
    store.put(read.result, 1);
    await new Promise((done) => (store.transaction.oncomplete = done));
    return performance.now() - start;
  });
}

async function storeForPeer(page: Page, json: string): Promise<void> {
  await page.evaluate(async (text) => {
    const opening = indexedDB.open('peer');
    opening.addEventListener('upgradeneeded', () => opening.result.createObjectStore('flows').put(JSON.parse(text), 1));
    await new Promise((done) => (opening.onsuccess = done));
  }, json);
}

async function median(measure: () => Promise<number>): Promise<number> {
  const times = [];
  for (let turn = 0; turn < EDITS; turn++) times.push(await measure());
  return times.sort((a, b) => a - b)[EDITS >> 1];
}

const rows = [];
for (const steps of SIZES) {
  const plume = await Plume.launch();
  const flow = flowOfLength(steps);
  const page = await editorTab(plume, flow);
  await page.reload();
  await page.locator('.step').first().waitFor();
  const open = await page.evaluate(() => performance.now());
  await page.locator('.target-bar .badge').waitFor();
  const edit = await median(() => timeEdit(page));
  await page.goto(plume.bridge.url());
  await storeForPeer(page, JSON.stringify(flow));
  const peer = await median(() => timePeerEdit(page));
  const [openMs, editMs, peerMs] = [open, edit, peer].map(Math.round);
  rows.push({
    steps,
    'open, ms': openMs,
    'edit, ms': editMs,
    'peer, ms': peerMs,
    'peer / Plume': Number((peer / edit).toFixed(2)),
  });
  await plume.browser.close();
}
console.table(rows);
