import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { flowOf } from '../export/testing/flows';
import { parseFlow } from './flow-file';
import { replaceLogin } from './login';
import { needsOf, recordNames } from './needs';

const recorded = (name) => parseFlow(readFileSync(`fixtures/gauntlet/flows/${name}.flow.json`, 'utf8'));
const needs = (flow, kind) => needsOf(flow).flatMap((need) => (need.kind === kind ? [need.text] : []));

test('a row that was there before is a need, and one that the flow made is not', () => {
  expect(needs(recorded('stream_ids'), 'record')).toEqual(['a record shown as "Lost badge" on /tickets']);
  expect(needs(recorded('crud'), 'record')).toEqual([]);
});

test('a login from before the recording is a need until a callback gives one', () => {
  expect(needs(recorded('crud'), 'login')).toHaveLength(1);
  expect(needs({ ...recorded('crud'), setup: ['register_and_log_in_user'] }, 'login')).toEqual([]);
});

test('a recorded login needs its account, and can give way to the setup callback', () => {
  const flow = recorded('trigger_action');
  expect(needs(flow, 'account')).toEqual(['an account "ada@example.com" with the password @password']);
  expect(replaceLogin(flow)).toEqual([
    { op: 'insert', after: null, step: expect.objectContaining({ type: 'visit', path: '/notice' }) },
    ...flow.steps.map(({ id }) => ({ op: 'remove', id })),
    { op: 'meta', set: { setup: ['register_and_log_in_user'] } },
  ]);
  expect(replaceLogin(recorded('crud'))).toBeUndefined();
});

test('records are named after the address', () => {
  expect(recordNames('/companies/*/line-items/*?address_id=*')).toEqual(['company', 'line_item', 'address']);
});

// No name or text below is English, so only the evidence can decide.
describe('from what was sent and what changed', () => {
  const page = { path: '/varer', live: true };
  const type = (value, more = {}) => ({ type: 'fill_in', target: { name: 'Navn' }, value, events: [], page, ...more });
  const click = (event, more = {}) => ({
    type: 'click_button',
    target: { name: 'Ok' },
    events: [event],
    page,
    ...more,
  });
  const push = (rows) => ({ type: 'click', name: 'trykk', params: {}, rows });
  const submit = (rows) => ({ type: 'submit', name: 'send', fields: {}, rows });
  const shows = (text, more = {}) => ({
    type: 'assert_has',
    selector: '#varer tr',
    text,
    suggested: true,
    page,
    ...more,
  });
  const row = (text) => shows(text, { row: { css: 'tr', text, record: true } });
  const names = (...steps) => needs(flowOf(steps), 'record').map((text) => /"(.*)"/.exec(text)[1]);

  test.each([
    ['a row that a submit added', [type('Lampe'), click(submit({ added: 1, removed: 0 })), row('Lampe')], []],
    ['a row that a click added', [click(push({ added: 1, removed: 0 })), row('Uten navn')], []],
    ['a row that a search found', [type('Lampe'), click(submit({ added: 0, removed: 4 })), row('Lampe')], ['Lampe']],
    ['a row that more rows came with', [click(push({ added: 10, removed: 0 })), shows('Stol')], ['Stol']],
    [
      'a row that a filter hid',
      [click(push({ added: 0, removed: 3 })), { ...shows('Stol'), type: 'refute_has' }],
      ['Stol'],
    ],
    [
      'rows that a paste added',
      [{ ...type('Ada,Bo'), type: 'paste', events: [push({ added: 2, removed: 0 })] }, row('Ada')],
      [],
    ],
    ['a record that a click opened', [click(push(), { target: { name: 'Faktura' } }), row('Faktura')], ['Faktura']],
    ['a guard', [click(push({ added: 1, removed: 0 })), { ...row('Stol'), guard: 'after' }], ['Stol']],
    ['a total', [click(push({ added: 0, removed: 3 })), shows('Funnet: 8', { selector: '#antall' })], ['Funnet: 8']],
    [
      'an order',
      [click(push()), { ...row('A'), about: { kind: 'order', rows: [{ name: 'A' }, { name: 'B' }] } }],
      ['A', 'B'],
    ],
  ])('%s', (_, steps, expected) => {
    expect(names(...steps)).toEqual(expected);
  });

  const field = (name, kind = 'text', more = {}) => ({ field: { name, type: kind, ...more } });
  const user = type('ida', field('bruker'));
  const password = ($secret, more) => type({ $secret }, field('passord', 'password', more));
  const post = (path) =>
    click({ type: 'request', method: 'post', path: '/inn', fields: {} }, { lands: { path, live: false, by: 'load' } });

  test.each([
    ['a login', [user, password('password'), post('/hjem')], ['@password']],
    [
      'a mistyped password',
      [user, password('password'), post('/inn'), password('password_2'), post('/hjem')],
      ['@password_2'],
    ],
    ['a login that only fails', [user, password('password'), post('/varer')], []],
    [
      'an account that the flow registered',
      [user, password('password', { password: 'new' }), post('/hjem'), user, password('password'), post('/hjem')],
      [],
    ],
  ])('%s', (_, steps, passwords) => {
    expect(needs(flowOf(steps), 'account')).toEqual(
      passwords.map((name) => `an account "ida" with the password ${name}`),
    );
  });
});
