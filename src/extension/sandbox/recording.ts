import browser from 'webextension-polyfill';
import type { StartRequest } from '../messages';
import { sessionArea } from '../storage/areas';
import { readReplaySettings } from '../storage/replay-settings';
import { KEYS } from '../storage/run-state';
import { reloadTab } from '../worker/sites';
import { closeSandbox, openSandbox, type SandboxTabs, sendSandboxFrom } from './session';

export const RECORDING = 'recording';

/** Puts a new recording in a sandbox, if that is asked for. Its page is loaded again, to show the sandbox's data. */
export async function startSandboxed({ sandbox, flowId, tabId }: StartRequest, url: URL): Promise<void> {
  const settings = await readReplaySettings();
  // A flow that goes on needs the data that its earlier steps made, which a new sandbox would not have.
  const route = sandbox ?? (settings.recordInSandbox && flowId === undefined ? settings.sandbox : undefined);
  await sessionArea.write(KEYS.sandboxError, undefined);
  if (!route) return;
  await openSandbox(RECORDING, url.origin, route);
  try {
    await sendSandboxFrom(RECORDING, await tabsOfRecording(url.origin, tabId === undefined ? [] : [tabId]));
    if (tabId !== undefined) await reloadTab(tabId);
  } catch (error) {
    await closeSandbox(RECORDING);
    throw error;
  }
}

export async function endSandboxed(): Promise<void> {
  const error = await closeSandbox(RECORDING);
  if (error) await sessionArea.write(KEYS.sandboxError, error);
}

/** A tab that comes to the app later is recorded, so it needs the metadata on its first request. Those already there keep their data. */
export async function tabsOfRecording(origin: string, recorded: number[]): Promise<SandboxTabs> {
  const others = (await browser.tabs.query({})).filter(
    ({ id = -1, url }) => url?.startsWith(`${origin}/`) && !recorded.includes(id),
  );
  return { excludedTabIds: [-1, ...others.map(({ id = -1 }) => id)] };
}
