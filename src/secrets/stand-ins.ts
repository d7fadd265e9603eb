import type { Secret, Value } from '../flow/sent-event';

/** What a test types in place of each kind of secret. A secret's name is its kind, then `_2`, `_3` and so on. */
const MADE_UP = {
  password: (n: number): string => `Made-up passw0rd ${n}!`,
  short_password: (n: number): string => `Sh0r${n}`,
  card_number: (n: number): string => (n % 2 ? '4242424242424242' : '5555555555554444'),
  card_code: (n: number): string => String(122 + n),
  card_expiry: (n: number): string => `12/${48 + n}`,
  card_month: (): string => '12',
  card_year: (n: number): string => String(2048 + n),
  code: (n: number): string => String(123455 + n),
  username: (n: number): string => `made-up-user-${n}`,
};

export type SecretKind = keyof typeof MADE_UP;

export function isSecret(value: unknown): value is Secret {
  return typeof value === 'object' && value !== null && typeof (value as Partial<Secret>).$secret === 'string';
}

export function madeUpValue(name: string): string {
  const [, kind = '', number = '1'] = /^(.*?)(?:_(\d+))?$/.exec(name) ?? [];
  return MADE_UP[Object.hasOwn(MADE_UP, kind) ? (kind as SecretKind) : 'password'](Number(number));
}

/** The environment variable that overrides the made-up value. */
export function secretVariable(name: string): string {
  return `PLUME_${name.toUpperCase()}`;
}

export function resolveValue(value: Value, given: Record<string, string> = {}): string {
  if (!isSecret(value)) return value;
  return (Object.hasOwn(given, value.$secret) ? given[value.$secret] : undefined) ?? madeUpValue(value.$secret);
}

/** The names of the secrets anywhere inside `data`, in order of first use. */
export function secretNames(data: unknown, found = new Set<string>()): Set<string> {
  if (isSecret(data)) found.add(data.$secret);
  else if (typeof data === 'object' && data !== null) Object.values(data).forEach((item) => secretNames(item, found));
  return found;
}
