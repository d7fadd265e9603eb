import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { BrowserContext, Page } from 'playwright-core';
import { askInParts } from '../common/in-parts';
import { isLoopback } from '../common/url';
import { messageOf, UserError } from '../common/user-error';
import { pinToToolbar, untilUnlocked, withSites } from './browser-profile';
import { findBrowsers, playwright, QUIET_BROWSER_ARGS } from './find-browser';
import { printable } from './terminal';

/** With these, Playwright makes a browser easier to script and unlike the one that the app's users have. */
const SCRIPTING_SWITCHES = [
  '--disable-back-forward-cache',
  '--disable-popup-blocking',
  '--disable-background-timer-throttling',
  '--disable-backgrounding-occluded-windows',
  '--disable-renderer-backgrounding',
  '--disable-hang-monitor',
  '--disable-ipc-flooding-protection',
  '--disable-prompt-on-repost',
];
const MAX_ERROR_LINES = 4;

export interface LaunchOptions {
  headless?: boolean;
  debugPort?: number;
  /** Sites that the user named on the command line, which is their permission. */
  allow?: URL[];
  /** A profile folder to keep. Without it the profile is the one that `PLUME_PROFILE` names, or a temporary one. */
  profile?: string;
  extension?: string;
  args?: string[];
}

export interface PlumeBrowser {
  context: BrowserContext;
  /** Such as `chrome-extension://abc`. */
  origin: string;
  /** Opens a page of the extension from which messages can be sent. */
  openBridge(): Promise<Page>;
  /** Starts the browser again on its profile, without a window. `context` is then the new one. */
  restart(): Promise<void>;
  /** Makes a temporary profile outlast `close`, and gives the profile's folder. */
  keepProfile(): string;
  close(): Promise<void>;
}

type Started = Pick<PlumeBrowser, 'context' | 'origin'> & { program: string };
type Launch = LaunchOptions & { profile: string; extension: string };

/** `dist/` stands beside `lib/` once built, and two folders up from this file's source. */
function builtExtension(): string {
  const folders = ['../dist', '../../dist'].map((folder) => fileURLToPath(new URL(folder, import.meta.url)));
  const found = folders.find((folder) => existsSync(path.join(folder, 'manifest.json')));
  if (!found) throw new UserError('The extension is not built. Run "npm run build" first.');
  return found;
}

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** Starts a browser with the built extension. Dialogs are left open for a person or a script to answer. */
export async function launchPlume(options: LaunchOptions): Promise<PlumeBrowser> {
  if (!options.headless && !hasDisplay())
    throw new UserError('There is no display to open a browser on. Add --headless.');
  const programs = findBrowsers();
  const built = options.extension ?? builtExtension();
  const given = options.profile ?? process.env.PLUME_PROFILE;
  const profile = given ? path.resolve(given) : await mkdtemp(path.join(os.tmpdir(), 'plume-'));
  let isKept = Boolean(given);
  const discard = async (): Promise<void> => {
    if (!isKept) await rm(profile, { recursive: true, force: true, maxRetries: 5 });
  };
  try {
    const sites = (options.allow ?? []).filter((url) => !isLoopback(url));
    const launch = { ...options, profile, extension: await withSites(built, profile, sites) };
    const { program, context, origin } = await startAny(programs, launch);
    const browser: PlumeBrowser = {
      context,
      origin,
      async openBridge() {
        const page = await browser.context.newPage();
        await page.goto(`${origin}/src/extension/bridge.html`);
        return page;
      },
      async restart() {
        await stop(browser.context, profile);
        browser.context = (await startAny([program], { ...launch, headless: true, debugPort: undefined })).context;
      },
      keepProfile() {
        isKept = true;
        return profile;
      },
      async close() {
        await stop(browser.context, profile);
        await discard();
      },
    };
    return browser;
  } catch (error) {
    await discard();
    throw error;
  }
}

/** Sends one of the extension's typed messages from its bridge page. */
export async function ask<Answer>(
  bridge: Page,
  channel: string,
  type: string,
  request: unknown = null,
): Promise<Answer> {
  const send = (message: unknown): Promise<unknown> => chrome.runtime.sendMessage(message);
  const post = (body: unknown): Promise<unknown> => bridge.evaluate(send, { channel, type, ...(body as object) });
  const reply = (await askInParts({ request }, post)) as { value: unknown } | { error: string };
  if ('error' in reply) throw new UserError(reply.error);
  return reply.value as Answer;
}

/** A program can be there and not start, such as Ubuntu's `chromium-browser` without its snap. */
async function startAny(programs: string[], launch: Launch): Promise<Started> {
  const failures: string[] = [];
  for (const program of programs) {
    try {
      return await start(program, launch);
    } catch (error) {
      failures.push([`Could not start ${program} with Plume:`, ...whyNotStarted(error)].join('\n  '));
    }
  }
  throw new UserError([...failures, 'To use another browser, set PLUME_BROWSER to its path.'].join('\n'));
}

async function start(program: string, launch: Launch): Promise<Started> {
  const { profile, extension, headless = false } = launch;
  const isUsed = existsSync(path.join(profile, 'Default'));
  if (!headless) await pinToToolbar(profile, extension);
  const context = await playwright().chromium.launchPersistentContext(profile, {
    executablePath: program,
    headless,
    viewport: headless ? undefined : null,
    colorScheme: null,
    chromiumSandbox: !headless && process.getuid?.() !== 0,
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
    ...switchesFor(launch),
  });
  try {
    context.on('dialog', () => undefined);
    const session = await context.browser()!.newBrowserCDPSession();
    // Playwright gives a download a random name, in a folder that it deletes at the end.
    if (!headless) await session.send('Browser.setDownloadBehavior', { behavior: 'default' });
    // Branded Chrome ignores --load-extension.
    const load = (): Promise<{ id: string }> =>
      session.send('Extensions.loadUnpacked', { path: extension, enableInIncognito: true });
    // A used profile runs the worker of the build that it saw first, until the extension is loaded over itself.
    if (isUsed) await load();
    return { program, context, origin: `chrome-extension://${(await load()).id}` };
  } catch (error) {
    await stop(context, profile);
    throw error;
  }
}

function switchesFor({ headless, debugPort, args = [] }: Launch): { ignoreDefaultArgs: string[]; args: string[] } {
  const isForPerson = !headless && !debugPort;
  return {
    ignoreDefaultArgs: ['--disable-extensions', ...(isForPerson ? SCRIPTING_SWITCHES : [])],
    args: [
      ...QUIET_BROWSER_ARGS,
      '--enable-unsafe-extension-debugging',
      // For a certificate from `mix phx.gen.cert`. Those of other hosts are checked as ever.
      '--allow-insecure-localhost',
      ...(debugPort ? [`--remote-debugging-port=${debugPort}`] : []),
      ...args,
    ],
  };
}

async function stop(context: BrowserContext, profile: string): Promise<void> {
  // Closing fails when the user has just done so.
  await context.close().catch(() => undefined);
  await untilUnlocked(profile);
}

/** The last that the browser itself printed, which Playwright quotes in its error, or else that error's first line. */
function whyNotStarted(error: unknown): string[] {
  const message = messageOf(error);
  const printed = [...message.matchAll(/\[pid=\d+\]\[(?:err|out)\] *(\S\P{Cc}*)/gu)].map(([, line = '']) => line);
  const lines = printed.length > 0 ? [...new Set(printed)].slice(-MAX_ERROR_LINES) : message.split('\n', 1);
  return lines.map(printable);
}
