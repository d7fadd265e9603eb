import fc from 'fast-check';
import { expect, test } from 'vitest';
import { secretKindOfName } from './kinds';
import { isSecretField, isSecretName } from './names';

test.each([
  ['user[current_password]', 'password'],
  ['Repeat your passphrase again', 'password'],
  ['newPwd', 'password'],
  ['ccNum', 'card_number'],
  ['Security code', 'card_code'],
  ['card_expiry_date', 'card_expiry'],
  ['mfa_token', 'code'],
  ['Authenticator code', 'code'],
  ['PIN', 'code'],
])('%s is certainly a secret, of the kind %s', (name, kind) => {
  expect(secretKindOfName(name)).toBe(kind);
  expect(isSecretName(name)).toBe(true);
});

test.each(['password_hint', 'map_pin', 'boarding_pass', 'confirmation_code', '_csrf_token', 'apiKey', 'cookie'])(
  '%s may be a secret, so a step keeps what was typed and a capture does not',
  (name) => {
    expect(secretKindOfName(name)).toBeUndefined();
    expect(isSecretName(name)).toBe(true);
  },
);

test.each([
  ['password_hint', 'password'],
  ['#password2', 'password'],
  ['otp-input', 'code'],
  ['passenger', undefined],
])('anywhere in %s, the kind is %s', (name, kind) => {
  expect(secretKindOfName(name, { anywhere: true })).toBe(kind);
});

test('the columns that hold secrets are told from their neighbours', () => {
  const secret = ['hashed_password', 'password_hash', 'passwordhash', 'encrypted_password', 'token', 'reset_token'];
  secret.push('totp_secret', 'backup_codes', 'api_keys', 'signing_key', 'client_secret', 'password2');
  const plain = ['email', 'context', 'sent_to', 'confirmed_at', 'pinned', 'postal_code', 'author_id', 'key', 'hash'];
  expect([...secret, ...plain].filter(isSecretName)).toEqual(secret);
});

test.each([
  ['type', 'PASSWORD', true],
  ['autocomplete', 'section-a new-password', true],
  ['autocomplete', 'one-time-code', true],
  ['autocomplete', 'billing cc-exp-month', true],
  ['autocomplete', 'cc-name', false],
  ['autocomplete', 'postal-code', false],
])('a field with %s="%s" is secret: %s', (name, value, expected) => {
  expect(isSecretField(new Map([[name, value]]))).toBe(expected);
});

test('whatever a step withholds, a capture withholds too', () => {
  const word = fc.constantFrom(...'user password pwd card cc exp no authentication code pin otp cvv 2 date'.split(' '));
  const name = fc.tuple(fc.array(word, { maxLength: 4 }), fc.constantFrom('_', '')).map(([all, gap]) => all.join(gap));
  const isCovered = (each) => !secretKindOfName(each, { anywhere: true }) || isSecretName(each);
  fc.assert(fc.property(name, isCovered), { seed: 1, numRuns: 2000 });
});
