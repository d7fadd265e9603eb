import { isMailbox } from '../flow/dev-routes';
import type { Flow } from '../flow/flow';
import { isLoginCallback } from '../flow/login';
import type { Step } from '../flow/step';
import { isAction, isFieldStep } from '../flow/step-kinds';
import { isSecret } from '../secrets/stand-ins';

/** The users of a flow. The unnamed one comes first. */
export function sessionsOf(steps: Step[]): string[] {
  return [...new Set(steps.map(({ session = '' }) => session))].sort((one, other) => Number(!!one) - Number(!!other));
}

/**
 * Whether the first user began logged out and then logged in. The recording has left that login in the browser, where
 * it would spoil a replay.
 */
export function logsInItself({ setup, steps: all }: Flow): boolean {
  const enabled = all.filter(({ disabled }) => !disabled);
  const [firstUser] = sessionsOf(enabled);
  const steps = enabled.filter(({ session = '' }) => session === firstUser);
  const [first, ...later] = steps.filter((step) => step.type === 'visit');
  if (!first || first.loggedIn || setup.some(isLoginCallback)) return false;
  return later.some(({ loggedIn, path }) => loggedIn ?? isMailbox(path)) || postsCredentials(steps);
}

/** A name and a password, sent in a request: only a request can set a cookie. A password alone confirms a known user. */
function postsCredentials(steps: Step[]): boolean {
  const typed = new Set<'name' | 'password'>();
  for (const step of steps.filter(isAction)) {
    if (step.type === 'fill_in') typed.add(isPassword(step) ? 'password' : 'name');
    if (isFieldStep(step)) continue;
    const mayBeRequest = step.events?.some(({ type }) => type === 'request' || type === 'fetch') ?? true;
    if (mayBeRequest && typed.size === 2) return true;
    if (step.lands) typed.clear();
  }
  return false;
}

function isPassword({ value, field }: Extract<Step, { type: 'fill_in' }>): boolean {
  return field?.type === 'password' || (isSecret(value) && value.$secret.includes('password'));
}
