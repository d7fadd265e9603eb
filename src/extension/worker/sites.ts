import browser from 'webextension-polyfill';
import { isLoopback } from '../../common/url';
import { UserError } from '../../common/user-error';
import { type PageStatus, type TabStatus, toPage } from '../messages';
import { loadEngine } from './page-scripts';

const RELOAD_MS = 20_000;

export async function isAllowed(url: URL): Promise<boolean> {
  return isLoopback(url) || browser.permissions.contains({ origins: [patternOf(url)] });
}

function patternOf({ protocol, hostname }: URL): string {
  return `${protocol}//${hostname}/*`;
}

export async function tabStatus(tabId: number): Promise<TabStatus> {
  const { url: address = '' } = await browser.tabs.get(tabId);
  if (!/^https?:/.test(address)) {
    const reason = address
      ? 'Chrome lets no extension record this kind of page. Open your app in this tab.'
      : 'Plume has no access to this tab. Open your app here; for a site other than localhost, click Plume in the toolbar to allow it.';
    return { recordable: false, reason };
  }
  const url = new URL(address);
  const permit = [patternOf(url), patternOf(url).replace('http', 'ws')];
  if (!(await isAllowed(url))) {
    return { recordable: false, reason: `Plume needs your permission to record on ${url.hostname}.`, permit };
  }
  try {
    return { recordable: true, url: address, ...(await reach(tabId)) };
  } catch {
    return {
      recordable: false,
      reason: 'This page did not load, or does not let Plume in. Check that the app runs, then reload.',
    };
  }
}

/** A page has the engine only once something has needed it. */
function reach(tabId: number): Promise<PageStatus> {
  const ask = (): Promise<PageStatus> => toPage.send('status', null, { tabId });
  const load = (): Promise<PageStatus> => loadEngine(tabId).then(ask);
  // The tab may go on to another document meanwhile.
  return ask().catch(load).catch(load);
}

export async function reloadTab(tabId: number): Promise<void> {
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
