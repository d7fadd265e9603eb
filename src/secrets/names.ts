import { wordsOf } from './spellings';

export const REMOVED = '[removed]';

/** Wider than what a step counts as a secret: a capture loses little with a value, and a step loses its input. */
const SECRET_WORDS = new RegExp(
  '(^| )(' +
    [
      '\\w*pass(word|wd|phrase|code)s?|pass|pwd?|pin|ssn',
      'secrets?|\\w*tokens?|csrf|jwt|bearer|authorization|cookies?|credentials?|session ?id',
      '(api|access|private) ?key|stash id|stashed state',
      '[th]?otp|[2m]fa|(one time|verification|confirmation|security|auth|recovery|backup|sms|login|factor) ?codes?',
      'cv[cv]2?|csc|(card|cc) ?(number|num|no|code|exp\\w*)|credit ?card',
    ].join('|') +
    ')( |$)',
);
const SECRET_AUTOCOMPLETE = /password|one-time-code|cc-(number|csc|exp)/i;
const MAX_NAME_LENGTH = 200;

/** By its words, so `user[currentPassword]` is secret and `passenger` is not. */
export function isSecretName(name: string): boolean {
  return SECRET_WORDS.test(wordsOf(name.slice(-MAX_NAME_LENGTH)));
}

export function isSecretField(attributes: Map<string, string>): boolean {
  if (attributes.get('type')?.toLowerCase() === 'password') return true;
  return SECRET_AUTOCOMPLETE.test(attributes.get('autocomplete') ?? '') || isSecretName(attributes.get('name') ?? '');
}
