import { expect, test } from 'vitest';
import { newFlow } from '../flow/flow';
import { logsInItself } from './users';

const visit = (path: string, rest = {}) => ({ type: 'visit', path, ...rest });
const name = { type: 'fill_in', value: 'ada@example.com' };
const password = { type: 'fill_in', value: { $secret: 'password' } };
const send = (type: string) => ({ type: 'click_button', events: [{ type }] });
const LOGIN = [visit('/anmelden'), name, password, send('request')];

test.each([
  ['posts a name and a password', LOGIN, true],
  ['was written by hand', [visit('/'), name, password, { type: 'click_button' }], true],
  ['goes to the mailbox for a link', [visit('/'), name, send('submit'), visit('/dev/mailbox')], true],
  ['shows a log-out link only later', [visit('/'), visit('/home', { loggedIn: 'Abmelden' })], true],
  ['began with a log-out link', [visit('/', { loggedIn: 'Abmelden' }), ...LOGIN.slice(1)], false],
  ['only confirms a password', [visit('/settings'), password, send('request')], false],
  ["sets another person's password in a LiveView", [visit('/users/new'), name, password, send('submit')], false],
  ['logs in only its second user', [visit('/'), ...LOGIN.map((step) => ({ ...step, session: 'second' }))], false],
  ['has its login turned off', [visit('/'), ...LOGIN.map((step) => ({ ...step, disabled: true }))], false],
])('a flow that %s', (_, steps, expected) => {
  expect(logsInItself({ ...newFlow('a', 'http://localhost'), steps })).toBe(expected);
});
