import browser from 'webextension-polyfill';
import { sleep } from '../../common/async';
import { parseWebUrl } from '../../common/url';
import { UserError } from '../../common/user-error';
import type { Flow } from '../../flow/flow';
import type { Step } from '../../flow/step';
import { tabKey } from '../../flow/step-kinds';
import { sendSandboxFrom } from '../sandbox/session';
import type { Run, Stage } from '../storage/run-state';
import { isAllowed } from '../worker/sites';
import { toPlayer } from './messages';

const BLANK = 'about:blank';
const NEW_TAB_MS = 30_000;
const POLL_MS = 10;
const ALLOW_INCOGNITO =
  'This flow has a second user, who needs an incognito window. Open chrome://extensions, choose Details under Plume, and turn on "Allow in Incognito".';

export function tabsOf(stage: Stage | undefined): number[] {
  return stage ? [...Object.values(stage.tabs), ...stage.opened] : [];
}

/** A navigation that waits for the old page to let go has an address, and no status yet. */
export function isTabLoading({ status, pendingUrl }: browser.Tabs.Tab): boolean {
  return status === 'loading' || Boolean(pendingUrl);
}

/** Checks what would otherwise fail in mid-flow. */
export async function newStage(flow: Flow, steps: Step[], baseUrl = flow.baseUrl): Promise<Stage> {
  const url = parseWebUrl(baseUrl);
  if (!(await isAllowed(url)))
    throw new UserError(
      `Plume needs your permission to replay on ${url.hostname}. Open the app, and allow the site in Plume.`,
    );
  const users = sessionsOf(steps).length;
  if (users > 2)
    throw new UserError(`The flow has ${users} users, and a browser has cookies for only two. Export it to run it.`);
  if (users > 1 && !(await browser.extension.isAllowedIncognitoAccess())) throw new UserError(ALLOW_INCOGNITO);
  return { baseUrl: url.origin, tabs: {}, paths: {}, opened: [], made: [], ids: {} };
}

/** The unnamed user comes first, and has the ordinary window. */
export function sessionsOf(steps: Step[]): string[] {
  return [...new Set(steps.map(({ session = '' }) => session))].sort((one, other) => Number(!!one) - Number(!!other));
}

/** The tab of a step: the one that its number had before, else the one last opened, or a new one for a visit. */
export async function tabFor(run: Run, stage: Stage, step: Step, isIncognito: boolean): Promise<number> {
  const place = tabKey(step);
  const known = stage.tabs[place];
  if (known !== undefined) return known;
  const isFirst = tabsOf(stage).length === 0;
  const given = isFirst && !isIncognito ? await givenTab(run, stage) : undefined;
  const tabId = given ?? (step.type === 'visit' ? await newTab(isIncognito) : await lastOpened(stage));
  if (tabId === undefined && isFirst) throw new UserError('No page is open yet. Add a visit step before this one.');
  if (tabId === undefined)
    throw new UserError(`No step has opened tab ${step.tab ?? 1} for this user. Add a visit step.`);
  if (given === undefined && step.type === 'visit') await blankLoaded(tabId);
  stage.tabs[place] = tabId;
  if (isFirst && !isIncognito) run.options.tabId = tabId;
  else if (!stage.made.includes(tabId)) stage.made.push(tabId);
  await sendSandboxFrom(run.id, { tabIds: tabsOf(stage) });
  return tabId;
}

/** The tab is known to the sandbox before its first request. */
export async function openTab(run: Run, stage: Stage, openerTabId: number, url: URL): Promise<void> {
  const { windowId } = await browser.tabs.get(openerTabId);
  const { id = -1 } = await browser.tabs.create({ url: BLANK, windowId, openerTabId, active: false });
  stage.opened.push(id);
  stage.made.push(id);
  await sendSandboxFrom(run.id, { tabIds: tabsOf(stage) });
  await blankLoaded(id);
  await browser.tabs.update(id, { url: url.href });
}

/** Gives the pages back to the person. One that shows a dialog never answers, so nothing waits for them. */
export function releasePages(stage: Stage | undefined): void {
  for (const tabId of tabsOf(stage)) toPlayer.send('release', null, { tabId }).catch(() => undefined);
}

/** With its last window, incognito forgets the second user's cookies. */
export async function closeMadeTabs(stage: Stage | undefined): Promise<void> {
  await Promise.allSettled((stage?.made.splice(0) ?? []).map((tabId) => browser.tabs.remove(tabId)));
}

/** A tab that shows something else is the person's, and stays as it is. */
async function givenTab({ options, current }: Run, { baseUrl }: Stage): Promise<number | undefined> {
  const tab = options.tabId === undefined ? undefined : await browser.tabs.get(options.tabId).catch(() => undefined);
  return tab && !tab.incognito && (current > 0 || tab.url?.startsWith(`${baseUrl}/`)) ? tab.id : undefined;
}

async function newTab(incognito: boolean): Promise<number | undefined> {
  const windows = await browser.windows.getAll({ windowTypes: ['normal'] });
  const fitting = windows.filter((each) => each.incognito === incognito);
  const windowId = (fitting.find(({ focused }) => focused) ?? fitting.at(-1))?.id;
  if (windowId !== undefined) return (await browser.tabs.create({ url: BLANK, windowId })).id;
  const created = await browser.windows.create({ url: BLANK, incognito });
  if (!created) throw new UserError(ALLOW_INCOGNITO);
  return created.tabs?.[0]?.id;
}

/** A new tab's blank page, when it commits, cancels a navigation that was asked for before. */
async function blankLoaded(tabId: number): Promise<void> {
  const deadline = Date.now() + NEW_TAB_MS;
  while (Date.now() < deadline) {
    if (!isTabLoading(await browser.tabs.get(tabId))) return;
    await sleep(POLL_MS);
  }
}

/** A form with a target opens its tab by itself. */
async function lastOpened(stage: Stage): Promise<number | undefined> {
  const own = tabsOf(stage);
  if (stage.opened.length > 0) return stage.opened.pop();
  const tabs = await browser.tabs.query({});
  const isNew = ({ id = -1, openerTabId = -1 }: browser.Tabs.Tab): boolean =>
    own.includes(openerTabId) && id > Math.max(...own);
  return tabs.findLast(isNew)?.id;
}
