export const REMOVED = '[removed]';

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
  const words = name.slice(-MAX_NAME_LENGTH).replace(/([a-z])([A-Z])/g, '$1 $2');
  return SECRET_WORDS.test(words.toLowerCase().replace(/[^a-z0-9]+/g, ' '));
}

export function isSecretField(attributes: Map<string, string>): boolean {
  if (attributes.get('type')?.toLowerCase() === 'password') return true;
  return SECRET_AUTOCOMPLETE.test(attributes.get('autocomplete') ?? '') || isSecretName(attributes.get('name') ?? '');
}

/** The length, first digit and Luhn check of a card number. Timestamps start with 1, so none passes. */
export function isCardNumber(value: string): boolean {
  if (!/^[2-6](?:[ -]?\d){12,18}$/.test(value)) return false;
  const digits = [...value.replace(/\D/g, '')].reverse().map(Number);
  const sum = digits.reduce(
    (total, digit, index) => total + (index % 2 ? ((digit * 2) % 10) + Number(digit > 4) : digit),
    0,
  );
  return sum % 10 === 0;
}
