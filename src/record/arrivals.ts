import { isMailbox } from '../flow/dev-routes';
import type { Address } from '../flow/sent-event';
import type { ActionStep, Page, StepOf } from '../flow/step';
import { maskTokens, TOKEN_MARK } from '../flow/tokens';
import { isToken, RecordIds } from '../locate/record-ids';
import { viewNameIn } from '../wire/views/view-name';
import { begin, type Context, newDraft } from './context';
import type { Handoff } from './host';
import { historyMove, noteEntry } from './navigation/history';
import { logOutText } from './navigation/logged-in';
import { loadedAddress, loadTiming, noteBasicAuth } from './navigation/opening';
import type { Draft } from './step-log';

const HANDOFF_MS = 60_000;

export function pageOf(context: Context): Page {
  const here = context.page.here(context.host.baseUrl);
  return { ...stored(context, here), live: here.live };
}

/** Says how this document came to be shown: by a step of the one before, by the history, or by a typed address. */
export function arrive(context: Context): void {
  const { host } = context;
  const { handoff } = host.memory();
  const move = historyMove(host);
  const unfinished = move === 'reload' ? unfinishedTraversal(context) : undefined;
  host.remember({ handoff: undefined });

  if (unfinished) adopt(context, { step: unfinished });
  else if (move === 'back' || move === 'forward') recordMove(context, move);
  else if (handoff && isExpected(context, handoff)) adopt(context, handoff);
  else if (move) recordMove(context, move);
  else visit(context, { isFresh: true });
  noteEntry(host);
}

/** `isFresh` says that the person opened the page during the recording. */
export function visit(context: Context, { isFresh = false } = {}): void {
  const { host, steps, page } = context;
  const { document, location } = host.window;
  const session = document.querySelector('[data-phx-main]')?.getAttribute('data-phx-session');
  const loaded = loadedAddress(context);
  const draft = newDraft(context, 'page', undefined, () => ({
    type: 'visit',
    ...opened(context, loaded ?? location.href),
    ...landing(context),
    page: undefined,
    app: /^[A-Z]\w{0,60}Web(?=\.)/.exec(viewNameIn(session) ?? '')?.[0],
    loggedIn: logOutText(document, page.view().ids),
  }));
  steps.commit(draft);
  noteEntry(host);
  noteBasicAuth(context, draft);

  host.watchOpening(({ redirectedFrom }) => {
    if (!loaded || !redirectedFrom?.startsWith(`${new URL(host.baseUrl).origin}/`)) return;
    const address = opened(context, redirectedFrom);
    // A login link that was used before the recording began is no part of the flow.
    if (isFresh || !address.token) steps.amend(draft, address);
  });
}

function opened(context: Context, url: string): Pick<StepOf<'visit'>, 'path' | 'pattern' | 'token'> {
  const { path, pattern } = stored(context, context.page.address(url, context.host.baseUrl));
  if (path.split(/[/?&=]/).includes(TOKEN_MARK)) return { path, pattern: pattern ?? path, token: true };
  // The page that a redirect led to says nothing about the numbers in the address that was opened.
  const isRecord = pattern && (path !== pageOf(context).path || namesRecord(context, path, pattern));
  return { path, pattern: isRecord ? pattern : undefined, token: undefined };
}

function stored({ secrets }: Context, { path, pattern }: Address): Address {
  const [masked, maskedPattern] = [maskTokens(path), maskTokens(pattern ?? path)];
  return { path: secrets.inPath(masked), pattern: maskedPattern === path ? undefined : secrets.inPath(maskedPattern) };
}

/** A LiveView is never an error page, so only another's status says anything. */
function landing(context: Context, by: 'load' | 'tab' = 'load'): Pick<ActionStep, 'lands' | 'status'> {
  const here = pageOf(context);
  return { lands: { ...here, by }, status: here.live ? undefined : loadTiming(context)?.responseStatus || undefined };
}

function recordMove(context: Context, type: 'back' | 'forward' | 'reload'): void {
  const { host, steps } = context;
  const step = steps.commit(begin(context, 'page', undefined, () => ({ type, page: undefined, ...landing(context) })));
  const entry = host.window.navigation.currentEntry?.key;
  if (entry && type !== 'reload') host.remember({ traversal: { entry, time: Date.now(), step } });
}

/** A reload that had begun by the time that a step back or forward was noted is that step's, not the person's. */
function unfinishedTraversal({ host }: Context): ActionStep | undefined {
  const { navigation, performance } = host.window;
  const { traversal } = host.memory();
  const isSameEntry = traversal?.entry === navigation.currentEntry?.key;
  return traversal && isSameEntry && Math.floor(performance.timeOrigin) <= traversal.time ? traversal.step : undefined;
}

/**
 * A typed address has no referrer. Where the site hides referrers, the address or a redirect has to do.
 * A link out of the mailbox counts as typed, since a test has no mailbox to click it in.
 */
function isExpected(context: Context, { time, url, before }: Handoff): boolean {
  const { document, location } = context.host.window;
  if (isMailbox(before.path) && !isMailbox(location.href)) return false;
  const isSameAddress = maskTokens(context.secrets.inPath(location.href)) === url;
  const isLedHere = document.referrer !== '' || isSameAddress || Number(loadTiming(context)?.redirectCount) > 0;
  return Date.now() - time < HANDOFF_MS && isLedHere;
}

/** The step goes on here: this page is where it led, and what it shows is the step's effect. */
function adopt(context: Context, { time: _time, url: _url, late, step, ...known }: Partial<Handoff>): void {
  if (!step) return;
  const { steps, page } = context;
  const draft: Draft = { ...newDraft(context, 'page', undefined, () => step), ...known, id: step.id, step, mounts: -1 };
  page.traffic.cameLate = late === true;
  steps.last = draft;
  steps.recent.push({ time: draft.time, step: () => draft.step ?? step });
  steps.amend(draft, landing(context, step.lands?.by === 'tab' ? 'tab' : 'load'));
  noteBasicAuth(context, draft);
}

/** A small number in a first address may be a chapter or a size. It is taken for a record on some further sign. */
function namesRecord({ page }: Context, path: string, pattern: string): boolean {
  const masked = pattern.split(/[/?&=]/);
  const values = path.split(/[/?&=]/).filter((_, index) => masked[index] === '*');
  const { root } = page.view().page;
  const bare = root.cloneNode(true) as Element;
  const hasEditPage =
    /\/edit\b/.test(path) ||
    [...root.querySelectorAll('a[href]')].some((link) => link.getAttribute('href')?.startsWith(`${path}/`));
  for (const link of bare.querySelectorAll('a[href]')) link.removeAttribute('href');
  const ids = new RecordIds(bare);
  return hasEditPage || values.some((value) => isToken(value) || value.length > 2 || ids.has(value));
}
