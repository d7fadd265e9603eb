import browser from 'webextension-polyfill';
import { sleep } from '../../common/async';
import { channel } from '../messaging';

const REQUEST_MS = 15_000;
const RETRY_MS = 20;

interface Call {
  url: string;
  method: 'POST' | 'DELETE';
}

export interface Answer {
  ok: boolean;
  /** Zero for a redirect. */
  status: number;
  text: string;
}

export const toRequestPage = channel<{ fetch(call: Call): Answer | undefined }>('request-page');

/** Calls the sandbox route, and gives nothing if the app cannot be reached. */
export async function callRoute(call: Call): Promise<Answer | undefined> {
  return (await fetchAnswer(call)) ?? (call.url.startsWith('https:') ? fromTab(call) : undefined);
}

export async function fetchAnswer({ url, method }: Call): Promise<Answer | undefined> {
  try {
    const signal = AbortSignal.timeout(REQUEST_MS);
    const response = await fetch(url, { method, credentials: 'omit', redirect: 'manual', signal });
    return { ok: response.ok, status: response.status, text: await response.text() };
  } catch {
    return undefined;
  }
}

/** A self-signed certificate that the user has accepted is good in a tab, and never in the worker. */
async function fromTab(call: Call): Promise<Answer | undefined> {
  const url = browser.runtime.getURL('src/extension/sandbox/request.html');
  const { id: tabId } = await browser.tabs.create({ url, active: false }).catch(() => ({ id: undefined }));
  if (tabId === undefined) return undefined;
  try {
    for (const deadline = Date.now() + REQUEST_MS; Date.now() < deadline; await sleep(RETRY_MS)) {
      if ((await browser.tabs.get(tabId)).status === 'complete') break;
    }
    return await toRequestPage.send('fetch', call, { tabId });
  } catch {
    return undefined;
  } finally {
    await browser.tabs.remove(tabId).catch(() => undefined);
  }
}
