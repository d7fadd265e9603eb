import { serial } from '../../common/async';
import { UserError } from '../../common/user-error';
import { sessionArea } from '../storage/areas';
import { KEYS } from '../storage/run-state';
import { callRoute } from './request';
import { checkRoute, type SandboxRoute } from './route';

const METADATA = /^BeamMetadata \([\w=-]+\)$/;
const RULES = { http: 1, ws: 2, end: 3 };
/** A rule without a list leaves out documents. */
const RESOURCE_TYPES = ['main_frame', 'sub_frame', 'xmlhttprequest', 'websocket', 'image', 'media', 'ping', 'other'];
const CERTIFICATE = " If its certificate is self-signed, open it in a tab and go on from Chrome's warning first.";
const SET_UP =
  'Put `plug Phoenix.Ecto.SQL.Sandbox, at: "/sandbox", repo: MyApp.Repo` first in the endpoint, and start the app with the sandbox pool (docs/replay.md).';

/** The one open session. `owner` is a run's id, or "recording". */
export interface SandboxSession {
  owner: string;
  url: string;
  header: string;
  value: string;
  openedAt: number;
}

/** Which tabs send the metadata. */
export type SandboxTabs = { tabIds: number[] } | { excludedTabIds: number[] };

type Rule = chrome.declarativeNetRequest.Rule;

const inTurn = serial();

export function readSandbox(): Promise<SandboxSession | undefined> {
  return sessionArea.read(KEYS.sandbox);
}

/** Checks out a database connection whose changes are rolled back at the end. No tab uses it yet. */
export function openSandbox(owner: string, baseUrl: string, route: SandboxRoute): Promise<void> {
  return inTurn(async () => {
    await close();
    const { origin } = new URL(baseUrl);
    const { path, header } = checkRoute(route);
    const url = new URL(path, origin).href;
    const response = await callRoute({ url, method: 'POST' });
    if (!response)
      throw new UserError(
        `Could not reach ${origin}. Is the app running?${origin.startsWith('https:') ? CERTIFICATE : ''}`,
      );
    const metadata = response.text.trim();
    if (!response.ok || !METADATA.test(metadata)) {
      const answer = response.ok ? 'no sandbox metadata' : `status ${response.status || 'redirect'}`;
      const cause = response.status >= 500 ? 'The sandbox could not start' : `The app has no sandbox route at ${path}`;
      throw new UserError(`${cause}: POST ${url} answered with ${answer}. ${SET_UP}`);
    }
    // The plug reads all that follows the last slash.
    const value = header.toLowerCase() === 'user-agent' ? `${navigator.userAgent}/${metadata}` : metadata;
    await sessionArea.write(KEYS.sandbox, { owner, url, header, value, openedAt: Date.now() } satisfies SandboxSession);
  });
}

/** Makes these tabs, and no others, send the metadata to the app. Does nothing unless `owner` has the session. */
export function sendSandboxFrom(owner: string, tabs: SandboxTabs, nextOwner = owner): Promise<void> {
  return inTurn(async () => {
    const session = await readSandbox();
    if (session?.owner !== owner) return;
    const { origin } = new URL(session.url);
    const rule = (id: number, start: string): Rule =>
      headerRule(id, session, { ...tabs, urlFilter: `|${start}/`, resourceTypes: RESOURCE_TYPES as never });
    await setRules([rule(RULES.http, origin), rule(RULES.ws, origin.replace(/^http/, 'ws'))]);
    if (nextOwner !== owner) await sessionArea.write(KEYS.sandbox, { ...session, owner: nextOwner });
  });
}

/** Rolls back the session of `owner`. Gives a message if the app had ended it already. */
export function closeSandbox(owner: string): Promise<string | undefined> {
  return inTurn(async () => ((await readSandbox())?.owner === owner ? close() : undefined));
}

async function close(): Promise<string | undefined> {
  const session = await readSandbox();
  if (!session) return undefined;
  // `fetch` may not set User-Agent itself.
  await setRules([headerRule(RULES.end, session, { requestMethods: ['delete'], urlFilter: `|${session.url}|` })]);
  const response = await callRoute({ url: session.url, method: 'DELETE' });
  await setRules([]);
  await sessionArea.write(KEYS.sandbox, undefined);
  if (!response || response.ok) return undefined;
  if (response.status === 410)
    return `The app did not find the sandbox metadata in "${session.header}". Give Plume the header that the plug's \`header:\` option names.`;
  const seconds = Math.round((Date.now() - session.openedAt) / 1000);
  return `The sandbox session had expired by the end, ${seconds} s after it began. The app ends it after 15 s by default: give the sandbox plug a longer \`timeout:\`, and the repo an \`ownership_timeout:\` to match.`;
}

function headerRule(id: number, { header, value }: SandboxSession, condition: Rule['condition']): Rule {
  return { id, condition, action: { type: 'modifyHeaders', requestHeaders: [{ header, value, operation: 'set' }] } };
}

function setRules(addRules: Rule[]): Promise<void> {
  return chrome.declarativeNetRequest.updateSessionRules({ removeRuleIds: Object.values(RULES), addRules });
}
