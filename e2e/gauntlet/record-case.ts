import { expect, type Page } from '@playwright/test';
import { type Plume, settled } from '../support/plume';
import { perform } from './actions';
import type { Case } from './cases';
import { Playback } from './playback';
import { readTraffic } from './traffic';

const OFTEN = { intervals: [10, 20, 50] };

/** Does a case's actions against its recorded traffic, and gives the flow that the extension wrote. */
export async function recordCase(plume: Plume, { name, path, actions }: Case) {
  const traffic = readTraffic(name);
  const playback = await Playback.start(traffic);
  const url = playback.url + path;
  const page = await plume.context.newPage();
  let loads = 0;
  page.on('load', () => page.url().startsWith(playback.url) && loads++);

  const finish = async (action: number) => {
    const state = () => ({ outstanding: playback.outstanding(action), unexpected: playback.unexpected });
    await expect.poll(state, OFTEN).toEqual({ outstanding: [], unexpected: [] });
    const documents = traffic.filter((exchange) => exchange.action <= action && 'navigates' in exchange);
    await expect.poll(() => loads, OFTEN).toBeGreaterThanOrEqual(documents.length);
    await caughtUp(page);
  };

  try {
    plume.flowId = await plume.ask<string>('start', { url, name: name.replaceAll('_', ' ') });
    await page.goto(url);
    await finish(0);
    for (const [index, action] of actions.entries()) {
      await perform(page, action);
      await finish(index + 1);
    }
    const flow = await plume.stop();
    expect(playback.unexpected).toEqual([]);
    return flow;
  } finally {
    await page.close();
    await playback.close();
  }
}

/** The page has applied every frame that was sent to it, and Plume shows that it is recording there. */
async function caughtUp(page: Page) {
  // A heartbeat's answer queues behind the frames before it.
  await page.evaluate('new Promise((resolve) => window.liveSocket?.getSocket().ping(resolve) || resolve())');
  await settled(page);
  await page.waitForFunction(() => document.querySelector('plume-overlay') !== null);
}
