// How recording and export grow with a flow's length, in the built extension and command. editor.ts times the edits.
// Recording is without snapshots, as in `plume record`.
// Its peer is the same input with nothing recorded. Export's is @puppeteer/replay, which prints a script.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { Page } from '@playwright/test';
import { parse, stringify } from '@puppeteer/replay';
import { startDemo } from '../e2e/demo/server';
import { editorTab } from '../e2e/support/editor';
import { html, Plume } from '../e2e/support/plume';
import { exportFlows, TARGETS } from '../src/export';
import type { Flow } from '../src/flow/flow';
import { parseFlow, serializeFlow } from '../src/flow/flow-file';

const SIZES = [100, 1000, 10_000];
const TURNS = 3;
const field = (name: string): string => `<label>${name} <input name="${name}" onfocus="value = ''"></label>`;
const FORM = html(`<form>${field('first')}${field('second')}</form>`);
const PRINT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

const round = (value: number): number => Number(value.toPrecision(3));

async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

async function quickest(work: () => unknown): Promise<number> {
  const times = [];
  for (let turn = 0; turn < TURNS; turn++) times.push(await timed(work));
  return Math.min(...times);
}

/** Types into the two fields in turn, which makes a step each time. */
async function fillFields(page: Page, count: number): Promise<void> {
  for (let index = 0; index < count; index++) {
    await page.evaluate((at) => document.querySelectorAll('input')[at].focus(), index % 2);
    await page.keyboard.insertText(`value ${index}`);
  }
}

async function heapMegabytes(page: Page): Promise<number> {
  const session = await page.context().newCDPSession(page);
  await session.send('HeapProfiler.collectGarbage');
  return round((await session.send('Runtime.getHeapUsage')).usedSize / 1e6);
}

async function measureRecording(url: string, steps: number): Promise<object> {
  const plume = await Plume.launch();
  try {
    const plain = await plume.open(url);
    const peer = await timed(() => fillFields(plain, steps - 1));
    await plain.close();
    const page = await plume.record(url, { snapshots: false });
    const input = await timed(() => fillFields(page, steps - 1));
    const pageHeap = await heapMegabytes(page);
    const time = input + (await timed(() => plume.ask('stop')));
    const stored = (await plume.flow()).steps.length;
    if (stored !== steps) throw new Error(`${stored} of ${steps} steps were stored.`);
    const editor = await editorTab(plume);
    await editor.getByText('form flow').click();
    await editor.locator('.target-bar .badge').waitFor();
    return {
      steps,
      'recorded, ms a step': round(time / steps),
      'not recorded': round(peer / steps),
      ratio: round(time / peer),
      'page heap, MB': pageHeap,
      'editor heap, MB': await heapMegabytes(editor),
    };
  } finally {
    await plume.browser.close();
  }
}

/** A recorded flow that creates, edits and deletes a product, over and over. */
function flowOfLength(length: number): Flow {
  const flow = parseFlow(readFileSync('fixtures/gauntlet/flows/crud.flow.json', 'utf8'));
  return {
    ...flow,
    steps: Array.from({ length }, (_, at) => ({ ...flow.steps[at % flow.steps.length], id: `${at}` })),
  };
}

function peakMegabytes(flow: Flow): number {
  const folder = mkdtempSync(path.join(tmpdir(), 'plume-scale-'));
  const file = path.join(folder, 'long.flow.json');
  writeFileSync(file, serializeFlow(flow));
  const command = ['--import', PRINT_PEAK, 'lib/plume.js', 'export', file, '--out', path.join(folder, 'long_test.exs')];
  const { status, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  rmSync(folder, { recursive: true });
  if (status !== 0) throw new Error(stderr);
  return round(Number(stderr.trim().split('\n').at(-1)) / 1000);
}

async function measureExport(steps: number): Promise<Record<string, number>> {
  const flow = flowOfLength(steps);
  const column: Record<string, number> = {};
  for (const { id } of TARGETS) column[`${id}, ms`] = round(await quickest(() => exportFlows([flow], { target: id })));
  // The peer gets as many steps as Plume, though a Chrome recording needs more for the same flow.
  const sample = parse(JSON.parse(exportFlows([flowOfLength(SIZES[0])], { target: 'chrome-recorder' }).code));
  const recording = { ...sample, steps: flow.steps.map((_, at) => sample.steps[at % sample.steps.length]) };
  const peer = await quickest(() => stringify(recording));
  return {
    ...column,
    'peer, ms': round(peer),
    'phoenix-test / peer': round(column['phoenix-test, ms'] / peer),
    'plume export, peak MB': peakMegabytes(flow),
  };
}

// Recording takes the longer by far, so `ONLY=recording` and `ONLY=export` run one half.
const sizesOf = (half: string): number[] => ((process.env.ONLY ?? half) === half ? SIZES : []);

const exported: Record<string, Record<number, number>> = {};
for (const steps of sizesOf('export')) {
  for (const [name, value] of Object.entries(await measureExport(steps))) (exported[name] ??= {})[steps] = value;
}
console.table(exported);

const demo = await startDemo({ pages: { '/form': FORM } });
try {
  const rows = [];
  for (const steps of sizesOf('recording')) {
    rows.push(await measureRecording(`${demo.url}/form`, steps));
    console.table(rows);
  }
} finally {
  await demo.close();
}
