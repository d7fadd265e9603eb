import { expect, test } from 'vitest';
import { conditionsOf, negating } from './conditions';
import { finderFor, windowOf } from './finder';
import { quoteName } from './quote';
import { readStatement } from './statement';

const PARAMS = ['a', 'b', 'c'];

async function findersOf(sql) {
  const { scopes } = await readStatement(sql);
  const finders = await Promise.all(
    scopes.filter(({ tables }) => tables.length > 0).map((scope) => finderFor(scope, scope.tables, PARAMS, 9)),
  );
  return finders.map(({ sql, params }) => `${sql.replace(/\( | \)/g, (bracket) => bracket.trim())} -- ${params}`);
}

test.each([
  [
    'a count',
    'SELECT count(*) FROM "books" AS b0 WHERE (b0."genre" = $1)',
    ['SELECT b0.ctid AS t0 FROM books AS b0 WHERE b0.genre = $1 LIMIT 9 -- a'],
  ],
  [
    'a join, with an unused parameter and a lock',
    'SELECT $1::text FROM "x"."books" AS b0 LEFT JOIN "authors" AS a1 ON a1.id = b0.author_id WHERE a1.name = $3 ORDER BY b0.title DESC FOR UPDATE',
    [
      'SELECT b0.ctid AS t0, a1.ctid AS t1 FROM x.books AS b0 LEFT JOIN authors AS a1 ON a1.id = b0.author_id WHERE a1.name = $1 ORDER BY b0.title DESC LIMIT 9 -- c',
    ],
  ],
  [
    'groups',
    'SELECT b.genre, count(*) FROM books b GROUP BY b.genre ORDER BY count(*)',
    ['SELECT b.ctid AS t0 FROM books AS b LIMIT 9 -- '],
  ],
  [
    'a union',
    '(SELECT id FROM books WHERE id = $1) UNION (SELECT id FROM tags WHERE id = $2)',
    [
      'SELECT books.ctid AS t0 FROM books WHERE id = $1 LIMIT 9 -- a',
      'SELECT tags.ctid AS t0 FROM tags WHERE id = $1 LIMIT 9 -- b',
    ],
  ],
  [
    'a CTE',
    'WITH c AS (SELECT id FROM books b) SELECT * FROM c',
    ['WITH c AS (SELECT id FROM books AS b) SELECT b.ctid AS t0 FROM books AS b LIMIT 9 -- '],
  ],
  [
    'a correlated subquery',
    'SELECT (SELECT count(*) FROM loans l WHERE l.book_id = b.id) FROM books b',
    [
      'SELECT b.ctid AS t0 FROM books AS b LIMIT 9 -- ',
      'SELECT plume_inner.t0 AS t0 FROM books AS b, LATERAL (SELECT l.ctid AS t0 FROM loans AS l WHERE l.book_id = b.id LIMIT 9) AS plume_inner LIMIT 9 -- ',
    ],
  ],
  [
    'an update from another table',
    'UPDATE books AS b SET price = $1 FROM authors a WHERE a.id = b.author_id AND a.name = $2',
    [
      'SELECT b.ctid AS t0, a.ctid AS t1 FROM books AS b, authors AS a WHERE a.id = b.author_id AND a.name = $1 LIMIT 9 -- b',
    ],
  ],
  [
    'a delete',
    'DELETE FROM "order" WHERE "id" = $1',
    ['SELECT "order".ctid AS t0 FROM "order" WHERE id = $1 LIMIT 9 -- a'],
  ],
])('asks again for the rows of %s', async (_, sql, expected) => {
  expect(await findersOf(sql)).toEqual(expected);
});

test.each(['begin', 'SAVEPOINT a', 'not sql'])('%s reads no rows', async (sql) => {
  expect(await readStatement(sql)).toBeUndefined();
});

test('an insert says which parameter each column of each row gets', async () => {
  const { target, written } = await readStatement('INSERT INTO "tags" ("name","rank") VALUES ($1,DEFAULT),($2,$3)');
  expect([target.name, ...written.map(Object.fromEntries)]).toEqual(['tags', { name: 1 }, { name: 2, rank: 3 }]);
});

test('a page includes the rows that it skips', async () => {
  const { scopes } = await readStatement('SELECT id FROM books LIMIT 10 OFFSET $1');
  expect(windowOf(scopes[0], [20])).toEqual({ offset: 20, limit: 10 });
});

test('the rows that one condition leaves out meet the others', async () => {
  const [scope] = (await readStatement('SELECT 1 FROM loans l WHERE l.returned IS NULL AND (l.due < $2 OR l.lost)'))
    .scopes;
  const { sql } = await finderFor(negating(scope, conditionsOf(scope)[1]), scope.tables, PARAMS, 1);
  expect(sql).toContain('WHERE l.returned IS NULL AND NOT (COALESCE((l.due < $1 OR l.lost), false))');
});

test('a name stays a name', async () => {
  const name = 'books"; DROP TABLE users; --';
  expect((await readStatement(`DELETE FROM ${quoteName('a.b', name)}`)).target).toMatchObject({ prefix: 'a.b', name });
});
