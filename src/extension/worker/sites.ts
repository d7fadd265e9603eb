import browser from 'webextension-polyfill';
import { serial } from '../../common/async';
import { isLoopback } from '../../common/url';
import { UserError } from '../../common/user-error';
import { type PageStatus, type TabStatus, toPage } from '../messages';

const RELOAD_MS = 20_000;

const inTurn = serial();

type Script = { js: string[]; world?: 'MAIN' | 'ISOLATED' };

function manifestScripts(): Script[] {
  return browser.runtime.getManifest().content_scripts as Script[];
}

/** The manifest covers loopback. Each site that the user has allowed gets the same scripts. */
export function registerAllowedSites(): Promise<void> {
  return inTurn(async () => {
    const { origins = [] } = await browser.permissions.getAll();
    const isExtra = (origin: string): boolean =>
      /^(?:https?|\*):/.test(origin) && !/\/\/(?:(?:\*\.)?localhost|127\.0\.0\.1)\//.test(origin);
    const matches = origins.filter(isExtra);
    const excludeMatches = browser.runtime.getManifest().content_scripts?.[0]?.matches;
    await chrome.scripting.unregisterContentScripts();
    if (matches.length === 0) return;
    await chrome.scripting.registerContentScripts(
      manifestScripts().map(({ js, world }, index) => ({
        id: `site-${index}`,
        js,
        world,
        matches,
        excludeMatches,
        runAt: 'document_start',
        allFrames: true,
        matchOriginAsFallback: true,
      })),
    );
  });
}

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

/** A page that was open before Plume was installed, updated or allowed has no scripts yet. */
function reach(tabId: number): Promise<PageStatus> {
  const ask = (): Promise<PageStatus> => toPage.send('status', null, { tabId });
  const inject = async (): Promise<PageStatus> => {
    // A page that is still loading is about to get them from the manifest, and this waits until it has.
    await chrome.scripting.executeScript({ target: { tabId }, func: () => undefined });
    return ask().catch(async () => {
      for (const { js, world } of manifestScripts()) {
        await chrome.scripting.executeScript({ target: { tabId, allFrames: true }, files: js, world });
      }
      return ask();
    });
  };
  return ask().catch(() => inTurn(inject));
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
