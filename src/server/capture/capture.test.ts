import { describe, expect, test } from 'vitest';
import { recordedFlow, recordedMessages, recordedProbe } from '../testing/recorded-probe';
import { startCapture } from './capture';

const CASES = ['create_book', 'duplicate_isbn', 'edit_book', 'magic_link', 'overdue_loans', 'password_login'];
const DATABASE = { name: 'copy', repos: ['Library.Repo'] };

async function captured(name, change = (messages) => messages) {
  const { data, steps } = recordedFlow(name);
  const probe = recordedProbe(change(recordedMessages(name, 'record')));
  const capture = await startCapture({ probe, database: DATABASE, notes: [] }, new Date(data.recordedAt));
  return JSON.parse(JSON.stringify(await capture.finish(steps)));
}

const written = ({ rows }) => rows.filter(({ stepId }) => stepId);

describe.each(CASES)('%s', (name) => {
  test('gives the data that its flow holds', async () => {
    expect(await captured(name)).toEqual(recordedFlow(name).data);
  });

  test('holds none of the hashes and tokens that the probe saw', async () => {
    const seen = JSON.stringify(recordedMessages(name, 'record'));
    const secrets = [...seen.matchAll(/pbkdf2\$\w+\$([^"]+)|"\$":"bytes","text":"([^"]+)"/g)].map(
      (match) => match[1] ?? match[2],
    );
    const held = JSON.stringify(await captured(name));
    expect(secrets.length).toBeGreaterThan(0);
    expect(secrets.filter((secret) => held.includes(secret))).toEqual([]);
  });
});

test('an edit has the row as it was, what changed, and who was logged in', async () => {
  const data = await captured('edit_book');
  expect(written(data)).toMatchObject([
    { before: { title: 'Amber Lantern', lendable: true }, after: { price: { text: '31.40' }, lendable: false } },
  ]);
  expect(data.rows.find(({ id }) => id === data.logins[0].user).before).toMatchObject({
    role: { text: 'librarian' },
    hashed_password: { $: 'hidden' },
  });
});

test('a new row comes with its join row', async () => {
  expect(written(await captured('create_book')).map(({ table, before }) => [table, before])).toEqual([
    ['books', undefined],
    ['books_tags', undefined],
  ]);
});

test('a refused insert brings the row in its way, which no page showed', async () => {
  const data = await captured('duplicate_isbn');
  expect(data.rows.filter(({ conflicts }) => conflicts)).toMatchObject([{ before: { isbn: '9790000001091' } }]);
  expect(written(data)).toEqual([]);
});

test('a filter brings rows that it leaves out', async () => {
  const { filters, rows, recordedAt } = await captured('overdue_loans');
  const leftOut = filters
    .find(({ kind }) => kind === 'condition')
    .rows.map((id) => rows.find((row) => row.id === id).before);
  expect(leftOut.map(({ due_on, returned_on }) => due_on.text >= recordedAt.slice(0, 10) && !returned_on)).toEqual([
    true,
    true,
  ]);
});

test('an email is kept without its link, and a password by its name', async () => {
  expect((await captured('magic_link')).emails).toMatchObject([
    { subject: 'Your way in', link: { prefix: '/users/log-in/' } },
  ]);
  expect(await captured('password_login')).toMatchObject({
    logins: [],
    passwords: [{ column: 'hashed_password', secret: 'password' }],
  });
});

test('another tab adds nothing', async () => {
  const statement = {
    event: 'statement',
    repo: 'Library.Repo',
    sql: 'DELETE FROM "loans"',
    params: [],
    returned: [],
    failed: false,
  };
  const elsewhere = [
    { event: 'request', activity: -1, method: 'GET', url: '/desk' },
    { ...statement, activity: -1 },
    {
      event: 'callback',
      activity: -2,
      callback: 'handle_event',
      tab: 'other',
      module: 'Desk',
      url: null,
      name: 'check_in',
      changed: null,
    },
    { ...statement, activity: -2 },
  ];
  expect(await captured('edit_book', (messages) => [...elsewhere, ...messages, ...elsewhere])).toEqual(
    await captured('edit_book'),
  );
});
