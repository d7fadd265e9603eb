import browser from 'webextension-polyfill';
import { sleep } from '../../common/async';
import { UserError } from '../../common/user-error';
import { isAction } from '../../flow/step-kinds';
import { type Acted, type Command, patienceFor, type Played, serverTime } from '../../replay/command';
import { sessionArea } from '../storage/areas';
import { KEYS } from '../storage/run-state';
import { tabStatus } from '../worker/sites';
import { toPlayer } from './messages';
import { isTabLoading } from './stage';

/** Between two documents no script listens, and no event says when the next one does. */
const RETRY_MS = 10;
/** A tab that has finished loading this long ago, and does not answer, will not. */
const SILENCE_MS = 500;
const MAX_TRIES = 2;
const MARGIN_MS = 5000;
const NO_ANSWER = 'The page does not answer. It may be stuck in a script, behind a dialog, or in a loop of redirects.';

/** Has a tab play a step, through however many documents that takes. `visit` is where a visit step goes. */
export async function sendStep(
  tabId: number,
  command: Command,
  signal: AbortSignal,
  { visit, isRetry }: { visit?: URL; isRetry: boolean },
): Promise<Exclude<Played, { kind: 'left' }>> {
  const readActed = async (): Promise<Acted | undefined> => {
    const acted = isAction(command.step) ? await sessionArea.read<Acted>(KEYS.acted) : undefined;
    return acted?.key === command.key ? acted : undefined;
  };
  let acted = isRetry ? await readActed() : undefined;
  if (visit && !acted) acted = await go(tabId, visit, command.key);

  const limit = 2 * serverTime(command.timeout) + patienceFor(command.step, command.timeout) + MARGIN_MS;
  const ended = AbortSignal.any([signal, AbortSignal.timeout(limit)]);
  const loadedBy = Date.now() + serverTime(command.timeout);
  let silentSince = Date.now();
  let tries = 1;
  while (!ended.aborted) {
    const answer = toPlayer.send('play', { ...command, acted }, { tabId });
    const played = await unlessEnded(answer, ended).catch((error: unknown) => {
      if (error instanceof UserError) throw error;
      if (!/Receiving end/.test(String(error))) silentSince = Date.now();
      return undefined;
    });
    if (played && played.kind !== 'left') return played;
    if (ended.aborted) break;
    acted ??= await readActed();

    const tab = await browser.tabs.get(tabId).catch(() => undefined);
    // A popup may close itself as its last step.
    if (!tab && acted && command.step.tab) return { kind: 'passed', path: '' };
    if (!tab) throw new UserError('The tab was closed.');
    const isLoading = isTabLoading(tab);
    if (isLoading && visit && Date.now() > loadedBy) throw new UserError(`${visit.href} did not answer in time.`);
    if (isLoading || played) silentSince = Date.now();
    if (Date.now() - silentSince > SILENCE_MS) {
      // A new tab's blank page, when it commits, can cancel the navigation that was asked for meanwhile.
      const isDropped = visit && !tab.url?.startsWith('http') && tries++ < MAX_TRIES;
      if (isDropped) acted = await go(tabId, visit, command.key);
      else await requireReachable(tab);
      silentSince = Date.now();
    }
    await sleep(RETRY_MS);
  }
  signal.throwIfAborted();
  throw new UserError(NO_ANSWER);
}

async function go(tabId: number, url: URL, key: string): Promise<Acted> {
  const { url: from = '' } = await browser.tabs.get(tabId);
  const acted = { key, time: Date.now(), from };
  await browser.tabs.update(tabId, { url: url.href });
  // An address that differs only in its fragment loads nothing.
  if (url.hash && from.split('#')[0] === url.href.split('#')[0]) await browser.tabs.reload(tabId);
  await sessionArea.write(KEYS.acted, acted);
  return acted;
}

/** Asking for its status also gives Plume's scripts to a page that was open before Plume was. */
async function requireReachable({ id = -1, url }: browser.Tabs.Tab): Promise<void> {
  if ((await tabStatus(id)).recordable) return;
  if (url?.startsWith('http')) throw new UserError(`Could not open ${url}. Is the app running?`);
  throw new UserError('The tab shows a page that Plume has no access to. Open that site and allow it in Plume.');
}

function unlessEnded<Value>(promise: Promise<Value>, signal: AbortSignal): Promise<Value | undefined> {
  const done = new AbortController();
  const ended = new Promise<undefined>((resolve) =>
    signal.addEventListener('abort', () => resolve(undefined), { signal: done.signal }),
  );
  return Promise.race([promise, ended]).finally(() => done.abort());
}
