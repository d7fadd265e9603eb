import type { BrowserContext } from 'playwright-core';
import { UserError } from '../../common/user-error';
import { settingsOf } from '../../export/settings';
import type { FlowData } from '../../flow/data/data';
import { Rows } from '../../flow/data/rows';
import { isKind } from '../../flow/data/terms';
import type { Flow } from '../../flow/flow';
import { resolveValue } from '../../secrets/stand-ins';
import type { App, AppOptions } from '../../server/app/app';
import type { Probe } from '../../server/ops';
import { Restoration } from '../../server/restore/restore';
import { hashByFixture } from '../../verify/password-hash';
import type { Progress } from '../progress';
import type { Workspace } from './workspace';

const LINK = /https?:\/\/[^/\s"'<>]+(\/[^\s"'<>]*)/g;

export interface ReplayApp extends App {
  /** The path of the latest emailed link that starts so. */
  emailedLink(prefix: string): Promise<string | undefined>;
}

export interface ReplaySetting extends Pick<AppOptions, 'log' | 'signal'> {
  workspace: Workspace;
  progress: Progress;
  context: BrowserContext;
  /** Cookies go by host name, so another name leaves the person's own login alone. */
  host: string;
  /** Values by the secret's name. */
  secrets: Record<string, string>;
}

/** Starts an app of the replay's own, on the flow's rows alone, and logs the browser in as the flow began. */
export async function startReplayApp({ data, steps }: Flow, setting: ReplaySetting): Promise<ReplayApp> {
  const { workspace, progress, context, host, log, signal } = setting;
  let restoration: Restoration | undefined;
  const prepare: AppOptions['prepare'] = async (probe, database) => {
    if (!data?.repo || !database) return;
    restoration = new Restoration(data, steps, await hashesFor(data, probe, setting));
    progress.show("Inserting the flow's rows");
    await restoration.into(probe, database);
  };
  const app = await workspace.startApp(progress, { asideOn: host, prepare, log, signal });
  try {
    await context.clearCookies({ domain: host });
    const login = data?.logins.find(({ session }) => !session);
    if (login && Object.keys(login.holds).length === 0)
      throw new UserError(
        'The flow began logged in, with a session that Plume cannot make again. Record it with its login.',
      );
    const cookies =
      login && restoration
        ? await app.probe.ask('cookies', { endpoint: app.endpoint, session: restoration.sessionOf(login) })
        : [];
    await context.addCookies(cookies.map((cookie) => ({ ...cookie, url: app.url.href, httpOnly: true })));
    return { ...app, emailedLink: watchEmails(app.probe) };
  } catch (error) {
    await app.stop();
    throw error;
  }
}

function watchEmails(probe: Probe): ReplayApp['emailedLink'] {
  const links: string[] = [];
  probe.listen(({ event, body }) => {
    if (event === 'email')
      links.push(...[...String(body).matchAll(LINK)].map(([, path = '']) => path.replaceAll('&amp;', '&')));
  });
  return (prefix) => probe.ask('flush', null).then(() => links.findLast((link) => link.startsWith(prefix)));
}

/** No flow holds a hash, so the app hashes the password that the replay will type. */
function hashesFor(
  data: FlowData,
  probe: Probe,
  { workspace, progress, secrets, signal }: ReplaySetting,
): Promise<string[]> {
  const { caseTemplate } = settingsOf([], workspace.project.options);
  return workspace.withTests({ onProgress: progress.show, signal }, async (tests) => {
    const hashes: string[] = [];
    for (const cell of data.passwords) {
      const password = resolveValue({ $secret: cell.secret }, secrets);
      const stored = new Rows(data).valueAt(cell);
      const library = isKind(stored, 'hidden') ? stored.library : undefined;
      const hash =
        (library && (await probe.ask('hash_password', { library, password }))) ??
        (await hashByFixture(await tests(), caseTemplate, data, cell, password));
      if (!hash)
        throw new UserError(
          'Plume cannot tell how the app hashes passwords. Add a fixture for users that takes `password:`.',
        );
      hashes.push(hash);
    }
    return hashes;
  });
}
