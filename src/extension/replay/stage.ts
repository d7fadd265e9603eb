import browser from 'webextension-polyfill';
import { sleep } from '../../common/async';
import { parseWebUrl } from '../../common/url';
import { UserError } from '../../common/user-error';
import type { Flow } from '../../flow/flow';
import type { Step } from '../../flow/step';
import { tabKey } from '../../flow/step-kinds';
import { logsInItself, sessionsOf } from '../../replay/users';
import { sendSandboxFrom } from '../sandbox/session';
import type { Run, RunOptions, Stage } from '../storage/run-state';
import { offerEngine } from '../worker/page-scripts';
import { isAllowed } from '../worker/sites';
import { toPlayer } from './messages';
import { ALLOW_INCOGNITO, whyNotPrivate } from './private-window';

const BLANK = 'about:blank';
const NEW_TAB_MS = 30_000;
const CLOSE_MS = 3000;
const POLL_MS = 10;
const SECOND_USER = `This flow has a second user, who needs a private window. ${ALLOW_INCOGNITO}`;

export function tabsOf(stage: Stage | undefined): number[] {
  return stage ? [...Object.values(stage.tabs), ...stage.opened] : [];
}

/** A navigation that waits for the old page to let go has an address, and no status yet. */
export function isTabLoading({ status, pendingUrl }: browser.Tabs.Tab): boolean {
  return status === 'loading' || Boolean(pendingUrl);
}

/** Checks what would otherwise fail in mid-flow. */
export async function newStage(flow: Flow, steps: Step[], options: RunOptions): Promise<Stage> {
  const url = parseWebUrl(options.baseUrl ?? flow.baseUrl);
  if (!(await isAllowed(url)))
    throw new UserError(
      `Plume needs your permission to replay on ${url.hostname}. Open the app, and allow the site in Plume.`,
    );
  const users = sessionsOf(steps).length;
  if (users > 2)
    throw new UserError(`The flow has ${users} users, and a browser has cookies for only two. Export it to run it.`);
  if (users > 1 && !(await browser.extension.isAllowedIncognitoAccess())) throw new UserError(SECOND_USER);
  const isPrivate = await goesPrivate(flow, steps, options);
  return { baseUrl: url.origin, tabs: {}, paths: {}, opened: [], made: [], ids: {}, visited: {}, isPrivate };
}

/** Where a flow that logs in cannot have a private window, the editor has said so before the run. */
async function goesPrivate(flow: Flow, steps: Step[], { privateWindow, unattended }: RunOptions): Promise<boolean> {
  if (!(privateWindow ?? (!unattended && logsInItself(flow)))) return false;
  const obstacle = await whyNotPrivate(steps);
  if (obstacle && privateWindow) throw new UserError(obstacle);
  return !obstacle;
}

/** The tab of a step: the one that its number had before, else a new one for a visit, or the one last opened. */
export async function tabFor(run: Run, stage: Stage, step: Step, isIncognito: boolean): Promise<number> {
  const known = stage.tabs[tabKey(step)];
  if (known !== undefined) return known;
  const staysOpen = tabsOf(stage).length === 0 && !isIncognito;
  const tabId = (staysOpen ? await givenTab(run, stage) : undefined) ?? (await otherTab(stage, step, isIncognito));
  stage.tabs[tabKey(step)] = tabId;
  if (staysOpen) run.usedTabId = tabId;
  else if (!stage.made.includes(tabId)) stage.made.push(tabId);
  await sendSandboxFrom(run.id, { tabIds: tabsOf(stage) });
  return tabId;
}

async function otherTab(stage: Stage, step: Step, isIncognito: boolean): Promise<number> {
  if (step.type === 'visit') return newTab(isIncognito);
  if (tabsOf(stage).length === 0) throw new UserError('No page is open yet. Add a visit step before this one.');
  const opened = await lastOpened(stage);
  if (opened !== undefined) return opened;
  throw new UserError(
    `No step has opened tab ${step.tab ?? 1} for this user. Add a visit step. If a form posts to that tab, allow pop-ups for the site: Chrome blocks it in a replay.`,
  );
}

/** Restores a minimised window as it was, and raises a covered one. */
export async function showTab({ id, windowId = -1 }: browser.Tabs.Tab): Promise<void> {
  await browser.tabs.update(id, { active: true });
  await browser.windows.update(windowId, { focused: true });
  if ((await browser.windows.get(windowId)).state === 'minimized')
    await browser.windows.update(windowId, { state: 'normal', focused: true });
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

/** The private cookies go with the last private window, which closes a moment after its last tab. */
export async function closeMadeTabs(stage: Stage | undefined): Promise<void> {
  const closed = await Promise.allSettled((stage?.made.splice(0) ?? []).map((tabId) => browser.tabs.remove(tabId)));
  const isClosing = async (): Promise<boolean> =>
    (await browser.windows.getAll({ populate: true })).some(({ tabs }) => tabs?.length === 0);
  for (const deadline = Date.now() + CLOSE_MS; closed.length > 0 && Date.now() < deadline && (await isClosing());)
    await sleep(POLL_MS);
}

/** A tab that shows something else is the person's, and stays as it is. */
async function givenTab({ options, usedTabId }: Run, { baseUrl }: Stage): Promise<number | undefined> {
  const tabId = usedTabId ?? options.tabId;
  const tab = tabId === undefined ? undefined : await browser.tabs.get(tabId).catch(() => undefined);
  if (tab?.id === undefined || tab.incognito || !(tab.id === usedTabId || tab.url?.startsWith(`${baseUrl}/`)))
    return undefined;
  await offerEngine([tab.id]);
  return tab.id;
}

async function newTab(incognito: boolean): Promise<number> {
  const windows = await browser.windows.getAll({ windowTypes: ['normal'] });
  const fitting = windows.filter((each) => each.incognito === incognito);
  const windowId = (fitting.find(({ focused }) => focused) ?? fitting.at(-1))?.id;
  const tab =
    windowId === undefined
      ? (await browser.windows.create({ url: BLANK, incognito }))?.tabs?.[0]
      : await browser.tabs.create({ url: BLANK, windowId });
  if (tab?.id === undefined) throw new UserError(`Plume could not open a private window. ${ALLOW_INCOGNITO}`);
  await blankLoaded(tab.id);
  return tab.id;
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
  const known = tabsOf(stage);
  if (stage.opened.length > 0) return stage.opened.pop();
  const tabs = await browser.tabs.query({});
  const isNew = ({ id = -1, openerTabId = -1 }: browser.Tabs.Tab): boolean =>
    known.includes(openerTabId) && id > Math.max(...known);
  return tabs.findLast(isNew)?.id;
}
