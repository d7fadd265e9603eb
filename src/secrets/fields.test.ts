import { JSDOM } from 'jsdom';
import { expect, test } from 'vitest';
import { isTypedCardNumber, secretKindOfField } from './fields';

test.each([
  ['<input type="password" name="x">', 'password'],
  ['<input name="user[password_confirmation]">', 'password'],
  ['<input autocomplete="section-a one-time-code">', 'code'],
  ['<input name="user[totp_code]">', 'code'],
  ['<label>Card number <input name="n"></label>', 'card_number'],
  ['<input type="password" name="cardCvc">', 'card_code'],
  ['<input name="password_hint">', undefined],
  ['<input name="postal_code">', undefined],
  ['<input name="passport">', undefined],
  ['<input type="checkbox" name="show_password">', undefined],
])('%s is %s', (html, kind) => {
  expect(secretKindOfField(new JSDOM(html).window.document.querySelector('input'))).toBe(kind);
});

test.each([
  ['4242 4242 4242 4242', true],
  ['378282246310005', true],
  ['4242424242424241', false],
  ['0044207946000000', false],
])('%s is a card number: %s', (value, expected) => {
  expect(isTypedCardNumber(value)).toBe(expected);
});
