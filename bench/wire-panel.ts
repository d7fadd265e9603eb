// The built panel with a short capture and with long ones: opening, selecting, scrolling and memory.
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { launchPlume } from '../src/cli/browser';
import { writeHar } from '../src/wire/capture/har-write';
import { session } from '../src/wire/testing/traffic';

const CASES = [
  { messages: 1000, padding: 0 },
  { messages: 10_000, padding: 0 },
  { messages: 100_000, padding: 0 },
  // Past both caps at once, which is the most that the panel keeps.
  { messages: 150_000, padding: 380 },
];

/** In the page: the median time from a click to its diff, and the time of each frame while the list scrolls. */
const MEASURE = `(async () => {
  const frame = () => new Promise(requestAnimationFrame);
  const at = (times, share) => times.sort((a, b) => a - b)[Math.floor(times.length * share)];
  const list = document.querySelector('.timeline');
  const selections = [];
  for (let pick = 1; pick <= 60; pick++) {
    list.scrollTop = list.scrollHeight * ((pick * 0.618) % 1);
    await frame();
    await frame();
    const row = list.querySelectorAll('.row')[15];
    const start = performance.now();
    row.click();
    await null;
    if (row.ariaSelected !== 'true' || !document.querySelector('.html')) throw new Error('The diff was not drawn.');
    selections.push(performance.now() - start);
  }
  const frames = [];
  list.scrollTop = list.scrollHeight / 4;
  for (let last = await frame(); frames.length < 150; ) {
    list.scrollTop += 66;
    const now = await frame();
    frames.push(now - last);
    last = now;
  }
  return { select: at(selections, 0.5), frame: at(frames, 0.5), slowFrame: at(frames, 0.95) };
})()`;

const folder = await mkdtemp(path.join(os.tmpdir(), 'plume-bench-'));
const browser = await launchPlume({ headless: true });
const rows = [];
for (const { messages, padding } of CASES) {
  const file = path.join(folder, 'capture.har');
  await writeFile(file, writeHar(session(messages, -20, padding), '0'));
  const page = await browser.context.newPage();
  await page.goto(`${browser.origin}/src/ui/devtools/panel.html`);
  const start = performance.now();
  await page.locator('[type=file]').setInputFiles(file);
  await page.locator('.timeline .row').first().waitFor({ timeout: 120_000 });
  const open = performance.now() - start;
  const times = await page.evaluate<{ select: number; frame: number; slowFrame: number }>(MEASURE);
  const devtools = await browser.context.newCDPSession(page);
  await devtools.send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize } = await devtools.send('Runtime.getHeapUsage');
  rows.push({
    messages,
    kept: await page.locator('.status-bar').innerText(),
    'open ms': Math.round(open),
    'select ms': Number(times.select.toFixed(1)),
    'scroll frame ms': Number(times.frame.toFixed(1)),
    '95th percentile': Number(times.slowFrame.toFixed(1)),
    'heap MB': Math.round((usedSize + backingStorageSize) / 1e6),
  });
  await page.close();
}
console.table(rows);
await browser.close();
await rm(folder, { recursive: true });
