import type { SecretKind } from '../flow/secrets';

const AUTOCOMPLETE: Record<string, SecretKind> = {
  'current-password': 'password',
  'new-password': 'password',
  'one-time-code': 'code',
  'cc-number': 'card_number',
  'cc-csc': 'card_code',
  'cc-exp': 'card_expiry',
  'cc-exp-month': 'card_month',
  'cc-exp-year': 'card_year',
};

const NAMES: [RegExp, SecretKind][] = [
  [/\b(?:pass(?:word|wd|phrase|code)|pwd)(?: (?:confirm\w*|again|repeat|\d))?$/, 'password'],
  [/\b(?:card|cc) ?(?:number|num|no)$|\bcredit ?card$/, 'card_number'],
  [/\b(?:cv[cv]2?|csc|security code)$/, 'card_code'],
  [/\b(?:card|cc) exp\w*(?: date)?$/, 'card_expiry'],
  [/\b(?:t?otp|2fa|mfa)(?: (?:code|token|\d))?$|\b(?:one time|verification|auth\w*) code$|^pin$/, 'code'],
];

/** By a name such as `user[current_password]`, `cardNumber` or a label's text. */
export function secretKindOfName(name: string): SecretKind | undefined {
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[^a-z\d]+/gi, ' ')
    .trim()
    .toLowerCase();
  return NAMES.find(([pattern]) => pattern.test(words))?.[1];
}

export function secretKindOfField(field: Element): SecretKind | undefined {
  if (!field.matches('input:not([type=checkbox], [type=radio], [type=file], [type=submit], [type=button])'))
    return undefined;
  const input = field as HTMLInputElement;
  const tokens = (input.getAttribute('autocomplete') ?? '').toLowerCase().split(/\s+/);
  const declared = tokens.find((token) => Object.hasOwn(AUTOCOMPLETE, token));
  if (declared) return AUTOCOMPLETE[declared];
  const names = [input.name, input.id, input.getAttribute('aria-label'), input.labels?.[0]?.textContent];
  const named = names.map((name) => secretKindOfName(name ?? '')).find(Boolean);
  return named ?? (input.type === 'password' ? 'password' : undefined);
}

/** A card number in a field that nothing marks as one: an issuer's first digit, and the Luhn check. */
export function isCardNumber(value: string): boolean {
  const digits = value.replace(/[ -]/g, '');
  if (!/^[2-6]\d{14,15}$/.test(digits)) return false;
  const doubled = (digit: number): number => (digit > 4 ? digit * 2 - 9 : digit * 2);
  const sum = [...digits].reverse().reduce((total, digit, index) => total + (index % 2 ? doubled(+digit) : +digit), 0);
  return sum % 10 === 0;
}
