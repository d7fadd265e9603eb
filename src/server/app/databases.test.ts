import { expect, test } from 'vitest';
import { moveToCopies } from './databases';

const REPO = {
  name: 'Shop.Repo',
  adapter: 'Ecto.Adapters.Postgres',
  migrates: true,
  database: 'shop_dev',
  host: 'localhost',
  port: null,
  username: 'postgres',
  password: null,
};
const LEFT = 'plume_copy_0123456789abcdef';

function setUp(answers = {}) {
  const sql = [];
  const usual = {
    storage_status: () => ({ status: 'up' }),
    use_database: ({ database }) => database,
    pending_migrations: () => [],
    query: (args) => {
      sql.push(args.sql);
      return { rows: args.sql.includes('shobj_description') ? [{ datname: LEFT }, { datname: 'shop_prod' }] : [] };
    },
  };
  const probe = { ask: async (op, args) => ({ ...usual, ...answers })[op]?.(args) };
  const dropped = () => sql.flatMap((each) => /^DROP DATABASE IF EXISTS "(.*)"/.exec(each)?.[1] ?? []);
  return {
    sql,
    dropped,
    move: (repos = [REPO], options = {}) => moveToCopies(probe, repos, { folder: 'shop', ...options }),
  };
}

test('a repo and its replica share one copy, and only copies are ever dropped', async () => {
  const { move, sql, dropped } = setUp();
  const { main, drop } = await move([{ ...REPO, name: 'Shop.Replica', migrates: false }, REPO]);
  expect(main.repos).toEqual(['Shop.Repo', 'Shop.Replica']);
  expect(sql.filter((each) => each.startsWith('CREATE'))).toEqual([
    `CREATE DATABASE "${main.name}" TEMPLATE "shop_dev"`,
  ]);
  await drop();
  expect(dropped()).toEqual([LEFT, main.name]);
});

test('a database on another host is copied only if the user says so', async () => {
  const { move, sql } = setUp();
  const remote = [{ ...REPO, host: 'db.example' }];
  await expect(move(remote)).rejects.toThrow(/on db.example.*--copy-remote-database/);
  expect(sql).toEqual([]);
  expect((await move(remote, { copyRemote: true })).main).toBeDefined();
});

test.each([
  [{ storage_status: () => ({ status: 'down' }) }, /no database shop_dev.*mix ecto.setup/, 0],
  [{ storage_status: () => ({ status: 'unreachable', reason: 'refused' }) }, /localhost:5432 \(refused\). Start it/, 0],
  [{ pending_migrations: () => ['1_add_tags'] }, /1_add_tags.*mix ecto.migrate/, 2],
  [{ use_database: () => 'shop_dev' }, /cannot point it at a copy/, 2],
])('failure %# names the way out, and leaves no copy', async (answers, message, drops) => {
  const { move, dropped } = setUp(answers);
  await expect(move()).rejects.toThrow(message);
  expect(dropped()).toHaveLength(drops);
});

test.each([
  [[], /no Ecto repo/],
  [[{ ...REPO, adapter: 'Ecto.Adapters.SQLite3' }], /SQLite3.*changes its real data/],
])('with another database or none, it says what is left out', async (repos, note) => {
  expect(await setUp().move(repos)).toMatchObject({ main: undefined, notes: [expect.stringMatching(note)] });
});
