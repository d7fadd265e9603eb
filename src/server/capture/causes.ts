import { nameKeys } from '../../flow/params';
import { barePath, pathMatches } from '../../flow/paths';
import type { SentEvent } from '../../flow/sent-event';
import type { ActionStep, Step } from '../../flow/step';
import { isAction } from '../../flow/step-kinds';
import { type Activity, eventsOf } from './activities';

export interface Caused extends Activity {
  step: ActionStep;
}

/**
 * Gives each activity to the step that caused it, by order. One that no step explains is the flow's only if it is
 * on one of its sockets or at the end of one of its redirects, so other tabs and other browsers add nothing.
 */
export function causesOf(activities: Activity[], all: Step[]): Caused[] {
  const steps = all.filter(isAction);
  const sockets = new Set<string>();
  const explained = new Map<string, number>();
  let redirects: string[] = [];
  let at = 0;

  const stepFor = ({ start }: Activity): number | undefined => {
    if (start.url !== null && redirects.includes(barePath(start.url))) return at;
    const isUnused = (step: ActionStep): boolean =>
      (explained.get(keyOf(step, start)) ?? 0) < timesExplained(step, start);
    const next = steps.findIndex((step, index) => index >= at && isUnused(step));
    return next >= 0 ? next : 'tab' in start && sockets.has(start.tab) ? at : undefined;
  };

  return activities.flatMap((activity) => {
    const { start } = activity;
    const index = stepFor(activity);
    const step = steps[index ?? -1];
    if (index === undefined || !step) return [];
    if ('tab' in start) sockets.add(start.tab);
    explained.set(keyOf(step, start), (explained.get(keyOf(step, start)) ?? 0) + 1);
    // A redirect is followed by a request, a mount and its params, and by nothing after that.
    const isFollowed = index > at || ('callback' in start && start.callback !== 'mount');
    redirects = [...(isFollowed ? [] : redirects), ...eventsOf(activity, 'redirect').map(({ to }) => barePath(to))];
    if ('method' in start) redirects = redirects.filter((path) => path !== barePath(start.url));
    at = index;
    return [{ ...activity, step }];
  });
}

type Start = Activity['start'];

function keyOf(step: Step, start: Start): string {
  const what = 'method' in start ? start.method : `${start.callback} ${start.name}`;
  return `${step.id} ${what} ${barePath(start.url ?? '')}`;
}

/** How many activities of this kind the step can account for. */
function timesExplained(step: ActionStep, start: Start): number {
  const { events = [], lands } = step;
  if ('callback' in start && start.callback === 'handle_event') {
    const same = events.filter((event) => isSameEvent(event, start.name, start.changed));
    // A step keeps only the last of the changes that its keystrokes sent.
    return same.some(({ type }) => type === 'change') ? Infinity : same.length;
  }
  const loads = lands?.by === 'load' || lands?.by === 'tab';
  const isPossible = 'method' in start ? loads : start.callback === 'handle_params' || lands?.by !== 'patch';
  const asked = events.filter((event) => 'path' in event && ('method' in start ? isRequest(event) : !isRequest(event)));
  const addresses = [step.type === 'visit' && 'method' in start && step, isPossible && lands, ...asked];
  const isHere = (address: (typeof addresses)[number]): boolean =>
    !!address && 'path' in address && pathMatches(barePath(address.path), barePath(start.url ?? ''));
  return Number(start.url !== null && addresses.some(isHere));
}

function isRequest({ type }: SentEvent): boolean {
  return type === 'request' || type === 'fetch';
}

function isSameEvent(event: SentEvent, name: string | null, changed: string[] | null): boolean {
  if (!('name' in event) || event.name !== name) return false;
  if (event.type !== 'change' || !event.changed) return event.type === 'change' || !changed;
  return nameKeys(event.changed).filter(Boolean).join() === changed?.filter(Boolean).join();
}
