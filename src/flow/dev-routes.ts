import { barePath } from './paths';
import type { Step } from './step';
import { isAction, tabKey } from './step-kinds';

// `phx.new` puts the pages that only `config/dev.exs` turns on under /dev. A test's router does not have them.

/** Swoosh's preview and Bamboo's. */
const MAILBOX = /^\/(?:dev\/(?:mailbox|sent_emails)|sent_emails)(?:\/|$)/;
const DEV_ROUTE = /^\/dev\/[^/]+/;

export function isMailbox(address: string): boolean {
  return MAILBOX.test(barePath(address));
}

/** The steps that lead into the mailbox or happen there. The visit that follows a link out of it is not among them. */
export function mailboxSteps(steps: Step[]): Set<Step> {
  return new Set([...addressesOf(steps)].flatMap(([step, addresses]) => (addresses.some(isMailbox) ? step : [])));
}

/** For each step that leads to a development-only route or happens on one, that route, such as `/dev/dashboard`. */
export function devRoutesOf(steps: Step[]): Map<Step, string> {
  const routes = new Map<Step, string>();
  for (const [step, addresses] of addressesOf(steps)) {
    const route = addresses.map((address) => DEV_ROUTE.exec(barePath(address))?.[0]).find(Boolean);
    if (route) routes.set(step, route);
  }
  return routes;
}

/** Where each step is and leads. One in a frame, or one that the user wrote, is where its tab was. */
function addressesOf(steps: Step[]): Map<Step, string[]> {
  const tabs = new Map<string, string | undefined>();
  const addresses = new Map<Step, string[]>();
  for (const step of steps) {
    const lands = isAction(step) ? step.lands : undefined;
    const leaves = ['visit', 'back', 'forward'].includes(step.type);
    const from = step.type === 'visit' ? step.path : leaves ? undefined : (step.page?.path ?? tabs.get(tabKey(step)));
    tabs.set(tabKey(step), lands && lands.by !== 'tab' ? lands.path : from);
    addresses.set(
      step,
      [from, lands?.path].filter((address) => address !== undefined),
    );
  }
  return addresses;
}
