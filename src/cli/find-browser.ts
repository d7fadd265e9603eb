import { accessSync, constants, realpathSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { UserError } from '../common/user-error';

/** In order of preference. `mac` is the name of the app, and `windows` the program's path under a programs folder. */
const BROWSERS = [
  {
    commands: ['google-chrome', 'google-chrome-stable', 'chrome'],
    linux: '/opt/google/chrome/chrome',
    mac: 'Google Chrome',
    windows: 'Google/Chrome/Application/chrome.exe',
  },
  {
    commands: ['chromium', 'chromium-browser'],
    linux: '/snap/bin/chromium',
    mac: 'Chromium',
    windows: 'Chromium/Application/chrome.exe',
  },
  {
    commands: ['microsoft-edge', 'microsoft-edge-stable'],
    linux: '/opt/microsoft/msedge/msedge',
    mac: 'Microsoft Edge',
    windows: 'Microsoft/Edge/Application/msedge.exe',
  },
  {
    commands: ['brave-browser', 'brave'],
    linux: '/opt/brave.com/brave/brave',
    mac: 'Brave Browser',
    windows: 'BraveSoftware/Brave-Browser/Application/brave.exe',
  },
];

/** Keeps the browser from calling home. */
export const QUIET_BROWSER_ARGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];

/** Loaded on first use, because it takes longer than all the rest of a command that needs no browser. */
export function playwright(): typeof import('playwright-core') {
  return createRequire(import.meta.url)('playwright-core') as typeof import('playwright-core');
}

/** The browsers to try in turn: the one that `PLUME_BROWSER` names, or else all that are installed. */
export function findBrowsers(env: NodeJS.ProcessEnv = process.env): [string, ...string[]] {
  const chosen = env.PLUME_BROWSER;
  const [first, ...others] = (chosen ? [chosen, ...onPath(chosen, env)] : usualPlaces(env)).filter(isProgram);
  if (first) return chosen ? [first] : [first, ...withoutRepeats([first, ...others]).slice(1)];
  throw new UserError(
    chosen
      ? `PLUME_BROWSER is ${JSON.stringify(chosen)}, which is not a program. Set it to a browser's path, or unset it.`
      : 'No browser found: install Chrome, Chromium, Edge or Brave, or set PLUME_BROWSER to its path.',
  );
}

export function findBrowser(env: NodeJS.ProcessEnv = process.env): string {
  return findBrowsers(env)[0];
}

/** Playwright's own download comes last. */
function usualPlaces(env: NodeJS.ProcessEnv): string[] {
  const under = (folders: (string | undefined)[], ...rest: string[]): string[] =>
    folders.flatMap((folder) => (folder ? path.join(folder, ...rest) : []));
  const installed = BROWSERS.flatMap(({ commands, linux, mac, windows }) => [
    ...commands.flatMap((command) => onPath(command, env)),
    linux,
    ...under(['/', env.HOME], 'Applications', `${mac}.app`, 'Contents/MacOS', mac),
    ...under([env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA], windows),
  ]);
  return [...installed, playwright().chromium.executablePath()];
}

function onPath(command: string, { PATH = '' }: NodeJS.ProcessEnv): string[] {
  const names = process.platform === 'win32' ? [command, `${command}.exe`] : [command];
  const folders = PATH.split(path.delimiter).filter(Boolean);
  return folders.flatMap((folder) => names.map((name) => path.join(folder, name)));
}

/** `/bin` is often a link to `/usr/bin`. The name counts too, since every snap is a link to the one `snap` program. */
function withoutRepeats(files: string[]): string[] {
  const identities = files.map((file) => `${realpathSync(file)} ${path.basename(file)}`);
  return files.filter((_, index) => identities.indexOf(identities[index] ?? '') === index);
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
