import { secretNames } from '../secrets/stand-ins';
import type { Flow } from './flow';
import { recordNames } from './needs';
import type { SentEvent } from './sent-event';
import type { ActionStep, Step } from './step';
import { isAction, isClick, isFieldStep, isSubmitOrRequest, targetOf } from './step-kinds';
import { groupsOf } from './suggestions';

const MAX_WORDS = 5;

/** The name of a flow that has no steps yet: `products flow`, or `products flow 2` where that is taken. */
export function defaultName({ pathname, hostname }: URL, taken: string[]): string {
  const site = hostname === 'localhost' || /^\d/.test(hostname) ? 'home' : hostname;
  return free(`${wordsOf(segmentsOf(pathname).join(' ')).join(' ') || site} flow`, taken);
}

export function isDefaultName(name: string): boolean {
  return / flow(?: \d+)?$/.test(name);
}

/** Such as `edit product`, in the app's own words. Undefined for a flow that sent nothing. */
export function nameAfterMainAction({ steps }: Pick<Flow, 'steps'>, taken: string[]): string | undefined {
  const enabled = steps.filter(({ disabled }) => !disabled);
  const main = mainAction(enabled);
  const words = main ? wordsFor(main, enabled.slice(0, enabled.indexOf(main)).filter(isAction)) : [];
  return words.length > 0 ? free(words.slice(0, MAX_WORDS).join(' '), taken) : undefined;
}

/** A name is also the name of a test's file. */
function free(base: string, taken: string[]): string {
  let name = base;
  for (let number = 2; taken.includes(name); number++) name = `${base} ${number}`;
  return name;
}

/** The last step that the app answered with a message or that sent a form, or else the last that sent anything. */
function mainAction(steps: Step[]): ActionStep | undefined {
  const sending = groupsOf(steps).filter(
    ({ action }) => action && action.type !== 'visit' && eventsOf(action).length > 0,
  );
  // A login is only the way in, unless it is all that the flow does.
  const later = sending.slice(sending.findLastIndex((group) => group.steps.some(sendsPassword)) + 1);
  const candidates = later.length > 0 ? later : sending;
  const isAnswered = (step: Step): boolean =>
    (step.type === 'assert_has' && step.about?.kind === 'message') || eventsOf(step).some(isWrite);
  return (candidates.findLast((group) => group.steps.some(isAnswered)) ?? candidates.at(-1))?.action as ActionStep;
}

function eventsOf(step: Step): SentEvent[] {
  const events = (isAction(step) && step.events) || [];
  return events.filter((event) => !('name' in event && event.name.startsWith('lv:')));
}

function sendsPassword(step: Step): boolean {
  return [...secretNames(eventsOf(step))].some((name) => name.startsWith('password'));
}

function isWrite(event: SentEvent): boolean {
  return event.type === 'submit' || (event.type === 'request' && event.method !== 'get');
}

/** What was done, and to what, unless the first says that too. */
function wordsFor(main: ActionStep, earlier: ActionStep[]): string[] {
  const form = formName(main);
  const opener = form ? earlier.findLast((step) => !isFieldStep(step)) : undefined;
  const opensForm = opener && isClick(opener) && /\/(?:new|edit)$/.test(main.page?.path.split('?')[0] ?? '');
  const verb = wordsOf(opensForm ? opener.target.name : verbOf(main));
  return verb.length === 1 ? [...new Set([...verb, ...wordsOf(form ?? nounOf(main))])] : verb;
}

/** `product` for a form whose fields are named like `product[price]`. */
function formName(step: ActionStep): string | undefined {
  const sent = eventsOf(step).find(isSubmitOrRequest);
  const names = sent && 'fields' in sent ? Object.keys(sent.fields ?? {}) : [];
  return names.map((name) => /^([a-z_]+)\[/.exec(name)?.[1]).find(Boolean);
}

function verbOf(step: ActionStep): string {
  const [event] = eventsOf(step);
  const sent = event && 'name' in event ? event.name : undefined;
  const { name = '', row, record } = targetOf(step) ?? {};
  if ([row?.text, record].includes(name)) return sent ?? 'open';
  if (event?.type === 'patch') return changedQueryKey(step) ?? name;
  return isClick(step) && wordsOf(name).length > 0 ? name : (sent ?? name);
}

/** `sort` says more of a link that sorts than its text `Price` does. */
function changedQueryKey({ page, lands }: ActionStep): string | undefined {
  const [before, after] = [page, lands].map((each) => new URLSearchParams(each?.path.split('?')[1]));
  return [...(after ?? [])].find(([key, value]) => before?.get(key) !== value)?.[0];
}

/** The last word of the page's address: in the singular where the step is about one record. */
function nounOf(step: ActionStep): string {
  const path = (step.page?.pattern ?? step.page?.path ?? '').split('?')[0] ?? '';
  const last = segmentsOf(path).findLast((segment) => !/^(?:new|edit)$/.test(segment)) ?? '';
  const { row, record } = targetOf(step) ?? {};
  const isOfOne = Boolean(row ?? record) || !path.endsWith(last);
  return isOfOne && last ? (recordNames(`/${last}/*`)[0] ?? last) : last;
}

function segmentsOf(pathname: string): string[] {
  return pathname.split('/').filter((segment) => /^[a-z][a-z_-]*$/i.test(segment));
}

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\p{M}]+/gu) ?? [];
}
