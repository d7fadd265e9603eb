import { accessSync, constants, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { UserError } from '../common/user-error';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];

const USUAL_PLACES = [
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/opt/google/chrome/chrome',
  '/snap/bin/chromium',
  ...['PROGRAMFILES', 'PROGRAMFILES(X86)', 'LOCALAPPDATA'].flatMap((name) => {
    const folder = process.env[name];
    return folder ? [path.join(folder, 'Google', 'Chrome', 'Application', 'chrome.exe')] : [];
  }),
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

/** Chrome or Chromium: from `PLUME_BROWSER`, then PATH, then the usual places, then Playwright's own download. */
export function findBrowser(env: NodeJS.ProcessEnv = process.env): string {
  const onPath = (command: string): string[] =>
    (env.PATH ?? '').split(path.delimiter).map((folder) => path.join(folder, command));
  const chosen = env.PLUME_BROWSER;
  const candidates = chosen
    ? [chosen, ...onPath(chosen)]
    : [...COMMANDS.flatMap(onPath), ...USUAL_PLACES, playwright().chromium.executablePath()];
  const found = candidates.find(isProgram);
  if (found) return found;
  throw new UserError(
    chosen
      ? `PLUME_BROWSER is ${JSON.stringify(chosen)}, which is not a program. Set it to Chrome or Chromium, or unset it.`
      : 'No browser found: install Chrome or Chromium, or set PLUME_BROWSER to its path.',
  );
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
