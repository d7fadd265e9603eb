import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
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
