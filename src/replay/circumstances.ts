import { barePath } from '../flow/paths';
import type { Address } from '../flow/sent-event';
import type { Failure } from './command';
import { isAt } from './paths';

// Some failures say nothing about the step or the app. Near matches and repairs would then only mislead.

const LOGIN_FIELDS =
  'input[type=password]:not([autocomplete~=new-password]), input[autocomplete~=username], input[autocomplete~=webauthn]';

/** The state of the page in which a step failed. */
export interface Circumstances {
  path: string;
  isHidden: boolean;
  hasLoginForm: boolean;
}

export function circumstancesOf(document: Document): Circumstances {
  const { pathname, search } = document.location;
  return { path: pathname + search, isHidden: document.hidden, hasLoginForm: !!document.querySelector(LOGIN_FIELDS) };
}

/** `expected` are the pages that the step began and ended on when it was recorded, and `advice` how this replay can get a login. */
export function inLightOf(
  failure: Failure,
  { path, isHidden, hasLoginForm }: Circumstances,
  { expected, advice }: { expected: Address[]; advice: string },
): Failure {
  const wanted = expected.at(-1);
  if (hasLoginForm && wanted && !expected.some((page) => isAt(page, path))) {
    const message = `The app sent the replay to a login page, ${barePath(path)}, in place of ${barePath(wanted.path)}. ${advice}`;
    return { message, near: [], messages: [], repairs: [] };
  }
  if (!isHidden) return failure;
  const message = `Chrome did not draw the page, because its window is minimised or covered, so the app may not be at fault. Keep the window in view and replay again. What the step saw: ${failure.message}`;
  return { ...failure, message, repairs: [] };
}
