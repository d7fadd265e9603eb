import { isExpectedStatus } from '../flow/status';
import type { ActionStep } from '../flow/step';
import { isFieldStep } from '../flow/step-kinds';
import { delayOf } from './actionable';
import { type Acted, serverTime } from './command';
import type { PlayerHost } from './host';
import { isAt } from './paths';
import { responseStatus } from './readiness';
import type { SocketWatch } from './socket-watch';
import type { Obstacle } from './waiter';

/** How long to wait for something that the recording saw and that the app is free to have dropped since. */
const OPTIONAL_MS = 1000;

/** A step whose action has been done, in this document or in an earlier one. */
export interface Aftermath {
  step: ActionStep;
  acted: Acted;
  timeout: number;
  host: PlayerHost;
  socket: SocketWatch;
  /** Known only in the document that acted. */
  before?: { element?: Element; joins: number; entry: string | undefined; changed: boolean };
}

/** What the action has yet to set off. Until then an idle page may only be one that has not begun. */
export function whyNotBegun({ step, acted, timeout, host, socket, before }: Aftermath): Obstacle | undefined {
  if (socket.crashed || host.shownAt() >= acted.time) return undefined;
  if (step.type === 'visit' || step.type === 'reload')
    return { message: 'The server did not answer the request for the page.', ms: serverTime(timeout) };
  if (host.isLeaving() || !before?.changed) return undefined;
  if (step.type === 'reconnect' && socket.joins === before.joins)
    return { message: 'The LiveView did not join again.', ms: serverTime(timeout) };
  if ((step.type === 'back' || step.type === 'forward') && host.window.navigation.currentEntry?.key === before.entry)
    return { message: `There is no page to go ${step.type} to.`, ms: timeout };
  return whyUnsent(step, before.element, socket, timeout) ?? whyUnfetched(step, acted, host);
}

function whyUnsent(
  step: ActionStep,
  element: Element | undefined,
  socket: SocketWatch,
  ms: number,
): Obstacle | undefined {
  const debounce = delayOf(element, 'phx-debounce');
  const names = step.events?.flatMap((event) => {
    if (event.type === 'patch' || event.type === 'navigate') return [''];
    return 'name' in event ? [event.name] : [];
  });
  const last = names?.at(-1);
  const optional = { message: 'The event has not been sent.', ms: debounce + OPTIONAL_MS, soft: true };
  // A step that the user wrote has no recorded events, so only a debounce says that one is on its way.
  if (!names) return debounce && socket.sent.length === 0 ? optional : undefined;
  if (last === undefined || socket.sent.includes(last)) return undefined;
  const mayBeSilent = isFieldStep(step) || ['focus', 'blur', 'back', 'forward', 'reconnect'].includes(step.type);
  if (mayBeSilent || socket.sent.length > 0) return optional;

  const { form } = (element ?? {}) as Partial<HTMLButtonElement>;
  const invalid = form?.querySelector<HTMLInputElement>(':is(input, select, textarea):invalid');
  const cause = invalid ? ` The browser refuses the field "${invalid.name}": ${invalid.validationMessage}` : '';
  const recorded = last ? `sent "${last}"` : 'navigated';
  return {
    message: `The step sent nothing to the server. When it was recorded, it ${recorded}.${cause}`,
    ms: ms + debounce,
  };
}

function whyUnfetched({ events }: ActionStep, { time }: Acted, { window }: PlayerHost): Obstacle | undefined {
  if (!events?.some(({ type }) => type === 'fetch')) return undefined;
  const start = window.performance.now() - (Date.now() - time);
  const isAnswer = ({ initiatorType, startTime }: PerformanceResourceTiming): boolean =>
    ['fetch', 'xmlhttprequest'].includes(initiatorType) && startTime >= start - 1;
  const isDone = (window.performance.getEntriesByType('resource') as PerformanceResourceTiming[]).some(isAnswer);
  return isDone ? undefined : { message: 'The request is under way.', ms: OPTIONAL_MS * 2, soft: true };
}

export function whyErrorPage({ step, acted, host }: Aftermath): Obstacle | undefined {
  const status = host.shownAt() >= acted.time ? responseStatus(host.window) : 0;
  if (status === 0 || isExpectedStatus(step, status)) return undefined;
  const recorded = step.status ? ` When it was recorded, the status was ${step.status}.` : '';
  const hint = status === 401 && step.basicAuth ? ' It turned down the name or password for basic authentication.' : '';
  return {
    message: `The server answered ${host.window.location.pathname} with status ${status}.${hint || recorded}`,
    ms: 0,
  };
}

/** A step that led to another page must lead somewhere. Where exactly is for assertions to say, as in the export. */
export function whyNotLanded({ step, acted, timeout, host }: Aftermath): Obstacle | undefined {
  const { lands } = step;
  const { href, pathname } = host.window.location;
  if (!lands || lands.by === 'tab' || step.type === 'visit' || isAt(lands, href)) return undefined;
  const message = `The page stayed on ${pathname}. When it was recorded, the step led to ${lands.pattern ?? lands.path}.`;
  const wasMove = !step.page || !isAt(step.page, lands.path);
  if (href !== acted.from || !wasMove) return { message, ms: OPTIONAL_MS, soft: true };
  const repair = { summary: `Expect the page to stay on ${pathname}`, step: { ...step, lands: undefined } };
  return { message, ms: timeout, repairs: () => [repair] };
}
