import { serial, sleep } from '../../common/async';
import { fromResident } from '../messages';
import { ENGINE_USERS, RESIDENT, type Resident } from '../page/resident';
import { sessionArea } from '../storage/areas';

// Which of Plume's scripts go into which pages. The manifest's small ones go into all that Plume may record. The
// engine joins them for as long as a recording or a replay lasts, and is otherwise put into a page that is asked about.

const ENGINE = 'src/extension/engine.iife.js';
/** A page that shows a dialog, hangs or is frozen takes a script only once that is over. */
const PATIENCE_MS = 3000;

type EngineUser = 'recording' | 'replay';
type Script = chrome.scripting.RegisteredContentScript;

const inTurn = serial();

/** The manifest covers loopback. Each site that the user has allowed gets the same scripts. */
export function registerAllowedSites(): Promise<void> {
  return inTurn(register);
}

/** Resolves once every page that is loaded from now on gets the engine before its own scripts, or no longer does. */
export function setEngineUse(user: EngineUser, isUsing: boolean): Promise<void> {
  return inTurn(async () => {
    const before = (await sessionArea.read<EngineUser[]>(ENGINE_USERS)) ?? [];
    if (before.includes(user) === isUsing) return;
    const users = isUsing ? [...before, user] : before.filter((other) => other !== user);
    await sessionArea.write(ENGINE_USERS, users.length > 0 ? users : undefined);
    await register();
  });
}

/** Gives the engine to each frame of an open tab that lacks it. Rejects if Plume may not enter the tab's page. */
export async function loadEngine(tabId: number): Promise<void> {
  const func = (name: string): boolean => {
    const resident = Reflect.get(globalThis, name) as Resident | undefined;
    return Boolean(resident?.isAlive() && resident.hasEngine);
  };
  const probe = { target: { tabId, allFrames: true }, injectImmediately: true, func, args: [RESIDENT] as [string] };
  const lacking = (await chrome.scripting.executeScript(probe)).filter(({ result }) => !result);
  await Promise.allSettled(lacking.map(({ documentId }) => inject(tabId, documentId)));
}

/** The same for tabs that must not hold up the caller. */
export async function offerEngine(tabIds: number[]): Promise<void> {
  await Promise.race([Promise.allSettled(tabIds.map(loadEngine)), sleep(PATIENCE_MS)]);
}

/** Call it at the top level of the worker. */
export function answerResidents(): void {
  fromResident.listen({
    async load(_request, sender) {
      const { tab, documentId } = sender as chrome.runtime.MessageSender;
      if (tab?.id !== undefined && documentId) await inject(tab.id, documentId);
    },
  });
}

/** A page that was open before Plume was installed or allowed lacks the others too. None of them starts twice. */
async function inject(tabId: number, documentId: string): Promise<void> {
  const common = { target: { tabId, documentIds: [documentId] }, injectImmediately: true };
  const inPage = manifestScripts().flatMap(({ js = [], world }) => (world === 'MAIN' ? js : []));
  await chrome.scripting.executeScript({ ...common, files: inPage, world: 'MAIN' });
  await chrome.scripting.executeScript({ ...common, files: [ENGINE] });
}

/** Only what differs is changed, so that a page which loads meanwhile lacks nothing. */
async function register(): Promise<void> {
  const wanted = await wantedScripts();
  const present = await chrome.scripting.getRegisteredContentScripts();
  const namesake = (list: Script[], { id }: Script): Script | undefined => list.find((other) => other.id === id);
  const sitesOf = (script?: Script): string | undefined => script?.matches?.toSorted().join();
  const ids = present.filter((script) => !namesake(wanted, script)).map(({ id }) => id);
  const added = wanted.filter((script) => !namesake(present, script));
  const changed = wanted.filter(
    (script) => !added.includes(script) && sitesOf(namesake(present, script)) !== sitesOf(script),
  );
  if (ids.length > 0) await chrome.scripting.unregisterContentScripts({ ids });
  if (added.length > 0) await chrome.scripting.registerContentScripts(added);
  if (changed.length > 0) await chrome.scripting.updateContentScripts(changed);
}

async function wantedScripts(): Promise<Script[]> {
  const { origins = [] } = await chrome.permissions.getAll();
  const isExtra = (origin: string): boolean =>
    /^(?:https?|\*):/.test(origin) && !/\/\/(?:(?:\*\.)?localhost|127\.0\.0\.1)\//.test(origin);
  const matches = origins.filter(isExtra);
  const loopback = manifestScripts()[0]?.matches ?? [];
  const early = { runAt: 'document_start', allFrames: true, matchOriginAsFallback: true } as const;
  const forSites = manifestScripts().map(({ js = [], world }, index) => ({
    id: `site-${index}`,
    js,
    world,
    matches,
    excludeMatches: loopback,
    ...early,
  }));
  const engine = {
    id: 'engine',
    js: [ENGINE],
    matches: [...loopback, ...matches],
    persistAcrossSessions: false,
    ...early,
  };
  return [...(matches.length > 0 ? forSites : []), ...((await sessionArea.read(ENGINE_USERS)) ? [engine] : [])];
}

function manifestScripts(): Pick<Script, 'js' | 'world' | 'matches'>[] {
  return chrome.runtime.getManifest().content_scripts ?? [];
}
