import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { cp, mkdir, mkdtemp, readFile, readlink, realpath, rm, writeFile } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { BrowserContext, Page } from 'playwright-core';
import { sleep } from '../common/async';
import { isLoopback } from '../common/url';
import { messageOf, UserError } from '../common/user-error';
import { findBrowser, playwright, QUIET_BROWSER_ARGS } from './find-browser';

const EXIT_MS = 10_000;
const POLL_MS = 50;

export interface LaunchOptions {
  headless?: boolean;
  debugPort?: number;
  /** Sites that the user named on the command line, which is their permission. */
  allow?: URL[];
  /** A profile folder to keep. Without it the profile is a temporary one. */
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
  close(): Promise<void>;
}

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

/** Starts Chrome or Chromium with the built extension. Dialogs are left open for a person or a script to answer. */
export async function launchPlume(options: LaunchOptions): Promise<PlumeBrowser> {
  const { headless = false, debugPort, allow = [], args = [] } = options;
  if (!headless && !hasDisplay()) throw new UserError('There is no display to open a browser on. Add --headless.');
  const executablePath = findBrowser();
  const built = options.extension ?? builtExtension();
  const folder = options.profile ?? (await mkdtemp(path.join(os.tmpdir(), 'plume-')));
  const discard = (): Promise<void> =>
    options.profile ? Promise.resolve() : rm(folder, { recursive: true, force: true, maxRetries: 5 });
  let context: BrowserContext | undefined;
  try {
    const extension = await withSites(
      built,
      folder,
      allow.filter((url) => !isLoopback(url)),
    );
    const isUsed = existsSync(path.join(folder, 'Default'));
    if (!headless) await pinToToolbar(folder, extension);
    const started = (context = await playwright().chromium.launchPersistentContext(folder, {
      executablePath,
      headless,
      viewport: headless ? undefined : null,
      colorScheme: null,
      chromiumSandbox: !headless && process.getuid?.() !== 0,
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
      ignoreDefaultArgs: ['--disable-extensions'],
      args: [
        ...QUIET_BROWSER_ARGS,
        '--enable-unsafe-extension-debugging',
        ...(debugPort ? [`--remote-debugging-port=${debugPort}`] : []),
        ...args,
      ],
    }));
    started.on('dialog', () => undefined);
    // Branded Chrome ignores --load-extension.
    const session = await started.browser()!.newBrowserCDPSession();
    const load = (): Promise<{ id: string }> =>
      session.send('Extensions.loadUnpacked', { path: extension, enableInIncognito: true });
    // A used profile runs the worker of the build that it saw first, until the extension is loaded over itself.
    if (isUsed) await load();
    const origin = `chrome-extension://${(await load()).id}`;
    return {
      context: started,
      origin,
      async openBridge() {
        const page = await started.newPage();
        await page.goto(`${origin}/src/extension/bridge.html`);
        return page;
      },
      async close() {
        // Closing fails when the user has just done so.
        await started.close().catch(() => undefined);
        await untilUnlocked(folder);
        await discard();
      },
    };
  } catch (error) {
    await context?.close();
    await discard();
    throw new UserError(`Could not start ${executablePath} with Plume: ${messageOf(error).split('\n')[0]}`);
  }
}

/** Sends one of the extension's typed messages from its bridge page. */
export async function ask<Answer>(
  bridge: Page,
  channel: string,
  type: string,
  request: unknown = null,
): Promise<Answer> {
  const send = (message: unknown): Promise<{ value: unknown } | { error: string }> =>
    chrome.runtime.sendMessage(message);
  const reply = await bridge.evaluate(send, { channel, type, request });
  if ('error' in reply) throw new UserError(reply.error);
  return reply.value as Answer;
}

/** A browser that is shutting down still writes to its profile, and keeps another from opening it. */
async function untilUnlocked(profile: string): Promise<void> {
  const holder = await readlink(path.join(profile, 'SingletonLock')).catch(() => '');
  const pid = Number(/-(\d+)$/.exec(holder)?.[1]);
  const isRunning = (): boolean => {
    try {
      return pid > 0 && process.kill(pid, 0);
    } catch {
      return false;
    }
  };
  for (const deadline = Date.now() + EXIT_MS; isRunning() && Date.now() < deadline;) await sleep(POLL_MS);
}

/** A new profile hides extensions behind a menu. An unpacked extension's id is a hash of its folder's path. */
async function pinToToolbar(profile: string, extension: string): Promise<void> {
  const file = path.join(profile, 'Default', 'Preferences');
  if (existsSync(file)) return;
  const hash = createHash('sha256')
    .update(await realpath(extension), process.platform === 'win32' ? 'utf16le' : 'utf8')
    .digest('hex');
  const id = [...hash.slice(0, 32)].map((digit) => String.fromCharCode(97 + parseInt(digit, 16))).join('');
  await mkdir(path.dirname(file), { recursive: true });
  await writeFile(file, JSON.stringify({ extensions: { pinned_extensions: [id] } }));
}

/** A prompt for a permission cannot be answered headless, so a copy of the extension lists these sites from the start. */
async function withSites(extension: string, folder: string, sites: URL[]): Promise<string> {
  if (sites.length === 0) return extension;
  const copy = path.join(folder, 'plume-extension');
  await cp(extension, copy, { recursive: true });
  const file = path.join(copy, 'manifest.json');
  const manifest = JSON.parse(await readFile(file, 'utf8')) as { host_permissions: string[] };
  manifest.host_permissions.push(
    ...sites.flatMap(({ hostname }) => ['*', 'ws', 'wss'].map((scheme) => `${scheme}://${hostname}/*`)),
  );
  await writeFile(file, JSON.stringify(manifest));
  return copy;
}
