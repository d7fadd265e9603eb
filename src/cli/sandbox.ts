import { type Command, InvalidArgumentError } from 'commander';
import type { Page } from 'playwright-core';
import type { SandboxRoute } from '../extension/sandbox/route';
import type { SandboxSession } from '../extension/sandbox/session';
import { ask, type PlumeBrowser } from './browser';

const DELETE_MS = 5000;

export interface SandboxOptions {
  sandbox?: string;
  sandboxHeader?: string;
}

export function withSandboxOptions(command: Command): Command {
  return command
    .option('--sandbox <path>', "run in an Ecto sandbox session, through the app's route, such as /sandbox", parsePath)
    .option('--sandbox-header <name>', 'the header that carries the sandbox metadata (default: user-agent)');
}

export function sandboxRoute({ sandbox, sandboxHeader = 'user-agent' }: SandboxOptions): SandboxRoute | undefined {
  return sandbox === undefined ? undefined : { path: sandbox, header: sandboxHeader };
}

export function openSession(bridge: Page): Promise<SandboxSession | undefined> {
  return ask(bridge, 'replay', 'sandbox');
}

/** For when the browser went before the extension could end the session. If this fails too, the app's timeout ends it. */
export async function endSession(session: SandboxSession | undefined): Promise<void> {
  if (!session) return;
  const { url, header, value } = session;
  const signal = AbortSignal.timeout(DELETE_MS);
  await fetch(url, { method: 'DELETE', headers: { [header]: value }, redirect: 'manual', signal }).catch(
    () => undefined,
  );
}

/** Gives a function to call once the recording has ended. It warns of a session that expired on the way. */
export async function followSandbox(browser: PlumeBrowser): Promise<() => Promise<void>> {
  const first = await browser.openBridge();
  const session = await openSession(first);
  await first.close();
  return async () => {
    try {
      const bridge = await browser.openBridge();
      const { sandboxError } = await bridge.evaluate(() => chrome.storage.session.get('sandboxError'));
      if (sandboxError) console.error(`plume: ${sandboxError}`);
    } catch {
      await endSession(session);
    }
  };
}

function parsePath(text: string): string {
  if (/^[a-z]+:|^\/\/|\s|^$/i.test(text)) throw new InvalidArgumentError('Give a path on the app, such as /sandbox.');
  return text.startsWith('/') ? text : `/${text}`;
}
