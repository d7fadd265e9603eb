import { wordsOf } from './spellings';
import type { SecretKind } from './stand-ins';

const NAMES: [SecretKind, RegExp][] = [
  ['password', /(?:pass(?:word|wd|phrase|code)|\bpwd)(?: (?:confirm\w*|again|repeat|\d))?/],
  ['card_number', /\b(?:card|cc) ?(?:number|num|no)|\bcredit ?card/],
  ['card_code', /\b(?:cv[cv]2?|csc|security code)/],
  ['card_expiry', /\b(?:card|cc) exp\w*(?: date)?/],
  ['code', /\b(?:t?otp|2fa|mfa)(?: (?:code|token|\d))?|\b(?:one time|verification|auth\w*) code|^pin/],
];
const AT_END = NAMES.map(([kind, { source }]) => [kind, new RegExp(`(?:${source})$`)] as const);
const ANYWHERE = NAMES.map(([kind, { source }]) => [kind, new RegExp(`(?:${source})\\d*\\b`)] as const);

/**
 * By a name such as `user[current_password]`, `cardNumber` or a label's text. Its last words count, so that
 * `password_hint` is no secret. `anywhere` is for when the field's type is not known, and a miss would store one.
 */
export function secretKindOfName(name: string, { anywhere = false } = {}): SecretKind | undefined {
  const words = wordsOf(name);
  return (anywhere ? ANYWHERE : AT_END).find(([, pattern]) => pattern.test(words))?.[0];
}
