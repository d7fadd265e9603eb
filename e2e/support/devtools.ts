import { expect, type Frame, type Page } from '@playwright/test';
import type { Plume } from './plume';

export const PANEL_PATH = '/src/ui/devtools/panel.html';

/** Opens the real DevTools on a page, and shows Plume's panel in it. */
export async function openPanel(plume: Plume, page: Page) {
  const { targetInfo } = await (await plume.context.newCDPSession(page)).send('Target.getTargetInfo');
  const session = await plume.context.browser()!.newBrowserCDPSession();
  await session.send('Target.openDevTools', { targetId: targetInfo.targetId });
  const find = () => plume.context.pages().find((each) => each.url().startsWith('devtools://'));
  await expect.poll(find).toBeDefined();
  const devtools = find()!;

  async function show(): Promise<Frame> {
    const id = JSON.stringify(`${plume.origin}LiveView`);
    const view = `(await import('./ui/legacy/legacy.js')).InspectorView.InspectorView.instance()`;
    await expect.poll(() => devtools.evaluate(`(async () => ${view}.hasPanel(${id}))()`).catch(() => false)).toBe(true);
    await devtools.evaluate(`(async () => ${view}.showPanel(${id}))()`);
    const frame = () => devtools.frames().find((each) => each.url().endsWith(PANEL_PATH));
    await expect.poll(frame).toBeDefined();
    return frame()!;
  }
  return { devtools, panel: await show(), show };
}
