import browser from 'webextension-polyfill';
import type { Step } from '../../flow/step';
import { sessionsOf } from '../../replay/users';

export const ALLOW_INCOGNITO =
  'Open chrome://extensions, choose Details under Plume, and turn on "Allow in Incognito".';

/** Why a private window cannot give the flow's first user empty cookies. `closing` are tabs that will have gone by then. */
export async function whyNotPrivate(steps: Step[], closing: number[] = []): Promise<string | undefined> {
  if (sessionsOf(steps).length > 1) return "The flow's second user needs the private window.";
  if (!(await browser.extension.isAllowedIncognitoAccess()))
    return `Plume may not open a private window. ${ALLOW_INCOGNITO}`;
  const isOpen = (await browser.tabs.query({})).some(({ id = -1, incognito }) => incognito && !closing.includes(id));
  return isOpen
    ? 'You have a private window open, and all such windows share their cookies. Close it first.'
    : undefined;
}
