import { expect, test } from 'vitest';
import { writeHar } from '../capture/har-write';
import { Script } from '../testing/captures';
import { TraceMask } from './mask';
import { paramColumns } from './sql-params';

const at = { trace: 1, time: 1, ms: 1 };
const text = (value) => ({ text: value });
const given = (params) => ({
  type: 'callback',
  ...at,
  name: 'handle_event',
  module: 'V',
  params: { type: 'map', items: Object.entries(params) },
});
const query = (sql, ...params) => ({ type: 'query', ...at, sql, params: params.map(text), callers: [] });

test.each([
  ['SELECT 1 FROM "t" AS t0 WHERE (t0."a" = ANY($2)) AND (t0."b"::text ILIKE $1) LIMIT $3', ['b', 'a']],
  ['INSERT INTO "t" ("a","b") VALUES ($1,DEFAULT),($2,$3) RETURNING "id"', ['a', 'a', 'b']],
  ['UPDATE `t` SET `a` = ?, `b` = ? WHERE `id` = ?', ['a', 'b', 'id']],
])('names the params of %s', (sql, names) => {
  expect([...paramColumns(sql)].sort().map(([, name]) => name)).toEqual(names);
});

test('a secret goes by its name, its column or its shape, and then wherever it turns up', () => {
  const events = [
    query('SELECT check($1, $2)', 'open sesame', 'Ada'),
    given({ '"password"': text('open sesame'), '"answer"': text('Rex'), pin: '1234', token: 'nil' }),
    query('UPDATE "u" SET "api_key" = $1, "digest" = $2', 'k1', '$2b$12$abcdefghijklmnopqrstuv'),
    { type: 'crash', ...at, crash: { message: text('no match of "open sesame"'), stack: [] } },
    { type: 'email', ...at, subject: 'Hi', to: [], body: text('http://a.test/in/HIjEOsQs4HiGLQvJ7Yp_sqkmYrmjiCfD\n') },
  ];
  const masked = JSON.stringify(new TraceMask(new Set(['answer'])).events(events));
  expect(masked).not.toMatch(/sesame|Rex|1234|k1|abcdef|HIjE/);
  expect(masked).toMatch(/"Ada".*\["token","nil"\]/);
});

test.each(['/posts/the-2nd-edition-of-a-long-title', '/books/7d444840-9dc0-11d1-b245-5ffdce74fad2'])(
  'keeps %s',
  (path) => {
    expect(new TraceMask().text(path)).toBe(path);
  },
);

test("a saved capture loses the server's copy of a field that only its type marks as secret", () => {
  const { events } = new Script()
    .join({ s: ['<input type="password" name="user[clave]">'] })
    .change({ 'user[clave]': 'zq' });
  const har = writeHar(events, '1', [given({ '"clave"': text('zq'), '"name"': text('Ada') })]);
  expect(har).toContain('Ada');
  expect(har).not.toContain('zq');
});
