import { isCardNumber } from './spellings';
import { secretKindOfName } from './kinds';
import type { SecretKind } from './stand-ins';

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

/** Only the usual lengths: one in ten barcodes would pass the check, and a step must keep its barcode. */
export function isTypedCardNumber(value: string): boolean {
  return isCardNumber(value, [15, 16]);
}
