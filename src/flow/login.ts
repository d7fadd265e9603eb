import { newId } from '../common/new-id';
import type { Edit } from './edit';
import type { Flow } from './flow';
import { isSecret } from '../secrets/stand-ins';
import type { ActionStep, Step, StepOf } from './step';
import { isAction, isAssertion, isFieldStep } from './step-kinds';

const LOGIN_SETUP = 'register_and_log_in_user';
const LOGS_IN = /(?:log|sign)[ _-]?in|session/i;
const REGISTERS = /regist|sign[ _-]?up|create.*account/i;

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

/** The logins of accounts that the flow has not itself registered. */
export function findLogins(steps: Step[]): Login[] {
  const logins: Login[] = [];
  const registered = new Set<string | undefined>();
  let fields: number[] = [];
  steps.forEach((step, index) => {
    if (step.disabled || !isAction(step)) return;
    if (isFieldStep(step)) return void fields.push(index);
    const sent = step.events?.find((event) => event.type === 'submit' || (event.type === 'request' && event.fields));
    if (!sent && !step.lands) return;
    const typed = fields.map((at) => steps[at]).filter((field) => field?.type === 'fill_in');
    const [first = index] = fields;
    fields = [];
    const passwords = typed.filter(isPassword);
    const user = typed.map(({ value }) => value).find((value) => typeof value === 'string');
    const signs = JSON.stringify([
      step.page?.path,
      step.events?.map((event) => ('path' in event ? event.path : event.name)),
    ]);
    const [password] = passwords;
    if (!sent) return;
    if (REGISTERS.test(signs) || passwords.length > 1) registered.add(user);
    else if (password && LOGS_IN.test(signs) && !registered.has(user))
      logins.push({ first, last: index, user, password, submit: step });
  });
  return logins;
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
  for (let next = steps[end]; next && isAssertion(next) && next.suggested; next = steps[end]) end++;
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
