import { expect, test } from 'vitest';
import { runnableSteps } from './runnable';
import { secretNames } from '../secrets/stand-ins';

const fill = ($secret) => ({ type: 'fill_in', value: { $secret }, events: [] });
const submit = ($secret) => ({ type: 'click_button', events: [{ type: 'submit', fields: { pw: { $secret } } }] });
const shows = (text) => ({ type: 'assert_has', text });
const TOO_SHORT = shows('should be at least 12 character(s)');

test.each([
  [
    'is refused, then replaced',
    [fill('password'), submit('password'), TOO_SHORT, fill('password_2'), submit('password_2'), shows('Saved')],
    ['short_password', 'password_2'],
  ],
  [
    'is refused while it is typed',
    [fill('password'), shows('should be at least'), submit('password')],
    ['short_password'],
  ],
  [
    'goes through once another field is mended',
    [fill('password'), submit('password'), TOO_SHORT, submit('password'), shows('Saved')],
    ['password'],
  ],
  [
    'belongs to an earlier form',
    [fill('password'), submit('password'), submit('code'), TOO_SHORT],
    ['password', 'code'],
  ],
  ['has a complaint that is disabled', [fill('password'), { ...TOO_SHORT, disabled: true }], ['password']],
])('a password that %s', (_, steps, names) => {
  expect([...secretNames(runnableSteps(steps))]).toEqual(names);
});
