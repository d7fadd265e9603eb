import browser from 'webextension-polyfill';
import { UserError } from '../../common/user-error';
import type { StartRequest } from '../messages';
import { sessionArea } from '../storage/areas';
import { readReplaySettings } from '../storage/replay-settings';
import { KEYS } from '../storage/run-state';
import { tabStatus } from '../worker/sites';
import { closeSandbox, openSandbox, type SandboxTabs, sendSandboxFrom } from './session';

export const RECORDING = 'recording';
const RELOAD_MS = 20_000;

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
    if (tabId !== undefined) await reload(tabId);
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
export async function tabsOfRecording(origin: string, own: number[]): Promise<SandboxTabs> {
  const others = (await browser.tabs.query({})).filter(
    ({ id = -1, url }) => url?.startsWith(`${origin}/`) && !own.includes(id),
  );
  return { excludedTabIds: [-1, ...others.map(({ id = -1 }) => id)] };
}

async function reload(tabId: number): Promise<void> {
  await new Promise<void>((resolve, reject) => {
    const finish = (): void => {
      browser.tabs.onUpdated.removeListener(onUpdated);
      clearTimeout(timer);
      resolve();
    };
    const onUpdated = (id: number, { status }: { status?: string }): void => {
      if (id === tabId && status === 'complete') finish();
    };
    const timer = setTimeout(finish, RELOAD_MS);
    browser.tabs.onUpdated.addListener(onUpdated);
    browser.tabs.reload(tabId).catch(reject);
  });
  const status = await tabStatus(tabId);
  if (!status.recordable) throw new UserError(status.reason);
}
