import { expect, test } from 'vitest';
import { dataOf } from '../../export/setup/testing/data';
import { readStatement } from '../sql/statement';
import { recordedFlow } from '../testing/recorded-probe';
import { Restoration } from './restore';

const DAY_MS = 86_400_000;

test('a year on, loans are as overdue as they were, and the session holds a new token that the database has', () => {
  const { data, steps } = recordedFlow('overdue_loans');
  const inserted = (days, schema) => {
    const restoration = new Restoration(data, steps, [], new Date(Date.parse(data.recordedAt) + days * DAY_MS));
    const values = restoration
      .inserts()
      .filter((row) => row.schema?.endsWith(schema))
      .map((row) => row.values);
    return { values, session: restoration.sessionOf(data.logins[0]) };
  };
  const dueDays = (days) => inserted(days, 'Loan').values.map(({ due_on }) => Date.parse(due_on.text) / DAY_MS - days);
  expect(dueDays(365)).toEqual(dueDays(0));
  expect(dueDays(0)).toHaveLength(5);

  const { values, session } = inserted(365, 'UserToken');
  expect(session.entries).toEqual([['user_token', values[0].token]]);
  expect(values[0].token).toEqual({ $: 'bytes', text: expect.stringMatching(/^.{44}$/) });
});

test('a hostile name or value in a table with no schema stays data in SQL', async () => {
  const name = `tags" (a) VALUES (1); DROP TABLE users; --`;
  const data = dataOf({
    tables: [{ name, key: [], columns: { note: {} } }],
    rows: [{ id: 'a', table: name, before: { note: name } }],
  });
  const [{ sql, params }] = new Restoration(data, [], []).inserts();
  expect((await readStatement(sql)).target.name).toBe(name);
  expect(params).toEqual([name]);
});
