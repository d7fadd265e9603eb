import browser from 'webextension-polyfill';
import { serial, sleep } from '../../common/async';
import { parseWebUrl } from '../../common/url';
import { UserError } from '../../common/user-error';
import { defaultName, isDefaultName, nameAfterMainAction } from '../../flow/default-name';
import { type Flow, newFlow } from '../../flow/flow';
import { secretNames } from '../../secrets/stand-ins';
import { isAction, tabKey } from '../../flow/step-kinds';
import type { Memory } from '../../record/host';
import { createFlow, editFlow, listFlows, loadFlow, requireFlow } from '../../store/flows';
import { type StartRequest, toPage } from '../messages';
import type { Sender } from '../messaging';
import { endSandboxed, startSandboxed } from '../sandbox/recording';
import { readRecordSettings } from '../storage/record-settings';
import { readRecording, type Recording, writeRecording } from '../storage/recording-state';
import { readReplaySettings } from '../storage/replay-settings';
import { clearMemory, readMemory, resetMemory } from '../storage/shared-memory';
import { showBadges } from './badge';
import { drain } from './drain';
import { offerEngine, setEngineUse } from './page-scripts';
import { reloadTab, tabStatus } from './sites';

/** A page that shows a dialog, or hangs, cannot answer. What it has recorded is written already. */
const FLUSH_MS = 2500;
/** Reading and writing large uploads takes longer. */
const UPLOAD_MS = 30_000;

const inTurn = serial();

export function startRecording(request: StartRequest): Promise<string> {
  return inTurn(async () => {
    const { tabId, after } = request;
    const url = await preparePage(request);
    const flowId = request.flowId ?? (await createFor(url, request.name));
    const flow = await requireFlow(flowId);
    const next = after === undefined ? flow.steps.length : flow.steps.findIndex(({ id }) => id === after) + 1;
    await resetMemory(flowId, { ...memoryOf(flow, next), ...request.replayed });
    await publish({
      flowId,
      baseUrl: url.origin,
      paused: false,
      asserting: false,
      origins: [url.origin],
      tabs: tabId === undefined ? [] : [{ id: tabId }],
      settings: { ...(await readRecordSettings()), ...request.settings },
      snapshots: request.snapshots ?? (await readReplaySettings()).snapshots,
      isUnnamed: request.flowId === undefined && request.name === undefined,
      isPrivate: request.isPrivate,
      before: flow.steps[next]?.id,
    });
    try {
      if (tabId !== undefined) await toPage.send('begin', { flowId }, { tabId });
    } catch (error) {
      await end();
      throw error;
    }
    await drain();
    return flowId;
  });
}

/** Ends any earlier recording, gets the page ready for this one, and gives its address. */
async function preparePage(request: StartRequest): Promise<URL> {
  const { tabId } = request;
  const status = tabId === undefined ? undefined : await tabStatus(tabId);
  if (status && !status.recordable) throw new UserError(status.reason);
  const url = parseWebUrl(status?.url ?? request.url ?? '');
  await end();
  // A new flow begins with a visit, so a fresh page is what its test gets too.
  if (tabId !== undefined && status?.isBlind && request.flowId === undefined) await reloadTab(tabId);
  await startSandboxed(request, url);
  return url;
}

async function createFor(url: URL, name: string | undefined): Promise<string> {
  return createFlow(newFlow(name ?? defaultName(url, await takenNames()), url.origin));
}

export function stopRecording(): Promise<void> {
  return inTurn(end);
}

export function changeRecording(changes: Pick<Partial<Recording>, 'paused' | 'asserting'>): Promise<void> {
  return inTurn(async () => {
    const recording = await readRecording();
    if (!recording) throw new UserError('Nothing is being recorded.');
    if (changes.paused) await flushPages(recording);
    await publish({ ...recording, ...changes });
  });
}

/** A recorded tab that goes on to another origin takes the recording with it. */
export function greet({ tab, frameId, url = '' }: Sender): Promise<void> {
  return inTurn(async () => {
    const recording = await readRecording();
    if (!recording || tab?.id === undefined || frameId !== 0 || !/^https?:/.test(url)) return;
    const { origin } = new URL(url);
    const { origins, tabs } = recording;
    const isMember = tabs.some(({ id }) => id === tab.id);
    const isKnown = origins.includes(origin);
    if (isKnown && !isMember) await publish({ ...recording, tabs: [...tabs, { id: tab.id }] });
    else if (!isKnown && (isMember || tabs.some(({ id }) => id === tab.openerTabId))) {
      await publish({ ...recording, origins: [...origins, origin] });
    } else await showBadges(recording, [{ ...tab, url }]);
  });
}

/** After a restart of the browser or the extension, the steps are kept and the recording is over. */
export function recover(): Promise<void> {
  return inTurn(async () => {
    await chrome.storage.session.setAccessLevel({ accessLevel: 'TRUSTED_AND_UNTRUSTED_CONTEXTS' });
    await drain();
    const recording = await readRecording();
    if (!recording || (await readMemory())) return;
    await publish(undefined);
    for (const { id: tabId = -1 } of await recordedTabs(recording)) void removeOverlay(tabId);
  });
}

async function end(): Promise<void> {
  const recording = await readRecording();
  if (recording) await flushPages(recording);
  await drain();
  if (!recording) return;
  // A full store must not keep the recording from ending.
  if (recording.isUnnamed) await nameFlow(recording.flowId).catch(() => undefined);
  await publish(undefined);
  await clearMemory();
  await endSandboxed();
}

async function publish(recording: Recording | undefined): Promise<void> {
  const known = (await readRecording())?.origins ?? [];
  await setEngineUse('recording', recording !== undefined);
  const added = await recordedTabs({ origins: recording?.origins.filter((origin) => !known.includes(origin)) ?? [] });
  await offerEngine(added.map(({ id = -1 }) => id));
  await writeRecording(recording);
  await showBadges(recording);
}

async function recordedTabs({ origins }: Pick<Recording, 'origins'>): Promise<browser.Tabs.Tab[]> {
  return (await browser.tabs.query({})).filter(({ url }) => origins.some((origin) => url?.startsWith(`${origin}/`)));
}

/** A script that an update has left behind hears nothing more from the extension, and would go on saying "Recording". */
async function removeOverlay(tabId: number): Promise<void> {
  const func = (): void => document.querySelector('plume-overlay')?.remove();
  await chrome.scripting.executeScript({ target: { tabId }, func }).catch(() => undefined);
}

async function flushPages(recording: Recording): Promise<void> {
  const tabs = await recordedTabs(recording);
  const flushes = Promise.allSettled(tabs.map(({ id = -1 }) => toPage.send('flush', null, { tabId: id })));
  for (const deadline = Date.now() + UPLOAD_MS; Date.now() < deadline;) {
    if ((await Promise.race([flushes, sleep(FLUSH_MS)])) || !(await awaitsFile(recording.flowId))) return;
  }
}

/** A file is empty in the flow from when it is chosen until the page has read it. */
async function awaitsFile(flowId: string): Promise<boolean> {
  await drain();
  return Object.values((await loadFlow(flowId))?.files ?? {}).some(({ base64 }) => base64 === '');
}

/** What a recording that goes on must know of the steps before it. Their secrets are unknown, so no new one equals them. */
function memoryOf({ steps, files }: Flow, count: number): Partial<Memory> {
  const paths: Memory['paths'] = {};
  for (const step of steps.slice(0, count)) {
    const path =
      (isAction(step) ? step.lands?.path : undefined) ?? (step.type === 'visit' ? step.path : step.page?.path);
    if (path) paths[tabKey(step)] = path;
  }
  return {
    paths,
    files: Object.fromEntries(Object.keys(files).map((name) => [name, ''])),
    secrets: Object.fromEntries([...secretNames(steps)].map((name) => [name, { name, checksum: -1 }])),
  };
}

/** Unless the person has named it meanwhile. */
async function nameFlow(flowId: string): Promise<void> {
  const flow = await requireFlow(flowId);
  const name = isDefaultName(flow.name) && nameAfterMainAction(flow, await takenNames());
  if (name) await editFlow(flowId, [{ op: 'meta', set: { name } }]);
}

async function takenNames(): Promise<string[]> {
  return (await listFlows()).map(({ name }) => name);
}
