import { newId } from '../common/new-id';
import type { Edit } from './edit';
import type { Flow } from './flow';
import { barePath } from './paths';
import { isSecret } from '../secrets/stand-ins';
import type { ActionStep, Step, StepOf } from './step';
import { isAction, isFieldStep, isHas } from './step-kinds';
import { isSuggested } from './suggestions';

const LOGIN_SETUP = 'register_and_log_in_user';
/** A login asks who one is, and at most one thing more, such as an organisation. */
const MAX_LOGIN_TEXTS = 2;

/** The steps of one login, from its form's first field to its submit. */
export interface Login {
  first: number;
  last: number;
  /** The email address or user name. */
  user: string | undefined;
  password: StepOf<'fill_in'>;
  submit: ActionStep;
}

export function isLoginCallback(name: string): boolean {
  return /(log|sign)_?in/.test(name);
}

/** The logins that succeeded, of accounts that the flow has not itself registered. */
export function findLogins(steps: Step[]): Login[] {
  const registered = new Set<string | undefined>();
  return submissionsOf(steps).flatMap(({ typed, ...range }): Login[] => {
    const [password] = typed.filter(isPassword);
    const user = typed.map(({ value }) => value).find((value) => typeof value === 'string');
    if (!password) return [];
    if (setsPassword(typed, range.submit)) registered.add(user);
    return registered.has(user) || !getsIn(range.submit) ? [] : [{ ...range, user, password }];
  });
}

/** A submit, with the latest step for each field that was typed in on its page. */
interface Submission extends Pick<Login, 'first' | 'last' | 'submit'> {
  typed: StepOf<'fill_in'>[];
}

function submissionsOf(steps: Step[]): Submission[] {
  const submissions: Submission[] = [];
  const typed = new Map<string, StepOf<'fill_in'>>();
  let first: number | undefined;
  steps.forEach((step, index) => {
    if (step.disabled || !isAction(step)) return;
    if (step.type === 'fill_in') typed.set(step.field?.name ?? step.target.name, step);
    if (isFieldStep(step)) return void (first ??= index);
    const submits = step.events?.some((event) => event.type === 'submit' || (event.type === 'request' && event.fields));
    if (submits) submissions.push({ first: first ?? index, last: index, submit: step, typed: [...typed.values()] });
    // A form that comes back may still hold the user's name, and only the password is typed again.
    if (submits && !getsIn(step)) return;
    if (!submits && !step.lands) return;
    typed.clear();
    first = undefined;
  });
  return submissions;
}

/** A form for a new password says so, asks for it twice, asks for much more, or checks it while it is typed. */
function setsPassword(typed: StepOf<'fill_in'>[], { events = [] }: ActionStep): boolean {
  const passwords = typed.filter(isPassword);
  const declared = passwords.map(({ field }) => field?.password);
  if (passwords.length > 1 || declared.includes('new')) return true;
  if (declared.includes('current')) return false;
  const validates = events.some((event) => 'form' in event && event.form?.validates);
  return validates || typed.length - passwords.length > MAX_LOGIN_TEXTS;
}

/** Only a request can start a session, and one that fails shows its form again: on the same page, or where it was sent. */
function getsIn({ events = [], page, lands }: ActionStep): boolean {
  const request = events.find((event) => event.type === 'request' && event.method !== 'get');
  if (request?.type !== 'request' || !lands) return false;
  return ![page?.path ?? '', request.path].map(barePath).includes(barePath(lands.path));
}

/** Edits that put `setup :register_and_log_in_user` in place of the first user's login, if the flow starts with one. */
export function replaceLogin({ steps, setup }: Flow): Edit[] | undefined {
  const login = findLogins(steps).find(({ submit }) => !submit.session && submit.lands);
  const lands = login?.submit.lands;
  const changesData = (step: Step): boolean =>
    isAction(step) && !!step.events?.some(({ type }) => type === 'submit' || type === 'click');
  if (!login || !lands || setup.includes(LOGIN_SETUP) || steps.slice(0, login.first).some(changesData))
    return undefined;
  // A login page sends a logged-in user away, so the way there goes too, as does what the login itself showed.
  let end = login.last + 1;
  for (let next = steps[end]; next && isSuggested(next) && !(isHas(next) && next.guard === 'before'); next = steps[end])
    end++;
  const visit: Step = {
    id: newId(),
    type: 'visit',
    path: lands.path,
    pattern: lands.pattern,
    events: [],
    lands: { ...lands, by: 'load' },
  };
  const replaced = steps.slice(0, end).filter(({ session }) => !session);
  return [
    ...(steps[end]?.type === 'visit' ? [] : [{ op: 'insert' as const, step: visit, after: null }]),
    ...replaced.map(({ id }): Edit => ({ op: 'remove', id })),
    { op: 'meta', set: { setup: [LOGIN_SETUP, ...setup] } },
  ];
}

function isPassword({ value, field }: StepOf<'fill_in'>): boolean {
  return isSecret(value) ? value.$secret.startsWith('password') : field?.type === 'password';
}
