import { describe, expect, test } from 'vitest';
import { exportFlows, TARGETS } from '..';
import { checkFlow } from '../../flow/flow-file';
import { formatComplaints, lacksElixir, runElixir } from '../testing/elixir';
import { flowOf, written } from '../testing/flows';
import { dataOf, ORDERS, USERS } from './testing/data';

const date = (text) => ({ $: 'date', text });
const utc = (text) => ({ $: 'utc', text });
const user = (id, email) => ({ id: `users ${id}`, table: 'users', before: { id, email } });
const order = (id, values) => ({
  id: `orders ${id}`,
  table: 'orders',
  before: { id, title: `Order ${id}`, ...values },
});
const visit = (path, pattern, more) => ({
  type: 'visit',
  path,
  pattern,
  lands: { path, pattern, live: true, by: 'load' },
  ...more,
});
const loginOf = (id, session) => ({
  session,
  user: `users ${id}`,
  holds: { user_id: { cell: { row: `users ${id}`, column: 'id' } } },
});

function codeOf(steps, parts, target) {
  const { code, refusals } = exportFlows([flowOf(steps, { data: dataOf(parts) })], { app: 'shop', target });
  expect(refusals).toEqual([]);
  return code.replace(/\s+/g, ' ');
}

describe('a number in an address', () => {
  const rows = [user(7, 'a@example.com'), order(7)];
  const lookups = rows.map(({ id }) => ({ stepId: '1', row: id, column: 'id' }));

  test.each(['phoenix-test', 'live-view-test', 'wallaby'])(
    "is its row's id in %s, even where the user has the same one",
    (target) => {
      expect(codeOf([visit('/o/7', '/o/*')], { rows, lookups, logins: [loginOf(7)] }, target)).toContain(
        '"/o/#{order.id}"',
      );
    },
  );

  test('is a literal when no statement looked a row up by it', () => {
    expect(codeOf([visit('/tax/1099', '/tax/*')], { rows })).toContain('visit(conn, "/tax/1099")');
  });

  test("is its row's id in a selector that a person wrote", () => {
    const steps = [visit('/'), { type: 'click_link', target: written('Edit', '#orders-7 #step-7 a') }];
    expect(codeOf(steps, { rows })).toContain('"#orders-#{order.id} #step-7 a"');
  });

  test('names two rows when two are looked up by it', () => {
    expect(codeOf([visit('/users/7/orders/7', '/users/*/orders/*')], { rows, lookups })).toContain(
      '"/users/#{user.id}/orders/#{order.id}"',
    );
  });
});

describe('a date', () => {
  test('keeps its distance from today, unless it is long past', () => {
    const code = codeOf([visit('/')], {
      rows: [order(1, { due_on: date('2026-12-18') }), order(2, { due_on: date('1987-03-09') })],
    });
    expect(code).toContain('due_on: Date.add(Date.utc_today(), -3)');
    expect(code).toContain('due_on: ~D[1987-03-09]');
  });

  test('that was typed moves too, and a suggestion that spells it out goes', () => {
    const fill = { type: 'fill_in', target: written('Due'), value: '2026-12-25' };
    const code = codeOf(
      [visit('/'), fill, { type: 'assert_has', selector: 'p', text: 'Dec 25, 2026', suggested: true }],
      {},
    );
    expect(code).toContain('with: "#{Date.add(Date.utc_today(), 4)}"');
    expect(code).not.toContain('Dec 25');
  });

  test('stays as it is where the person asserted its spelling', () => {
    const steps = [visit('/'), { type: 'assert_has', selector: 'p', text: 'Due 18/12' }];
    expect(codeOf(steps, { rows: [order(1, { due_on: date('2026-12-18') })] })).toContain('due_on: ~D[2026-12-18]');
  });

  test('with a time keeps its order when it is rounded', () => {
    const times = ['2026-12-18T12:00:02Z', '2026-12-18T12:00:01Z'];
    const code = codeOf([visit('/')], { rows: times.map((text, index) => order(index, { paid_at: utc(text) })) });
    expect(code.match(/from_now\(-[^)]*\)/g)).toEqual(['from_now(-3, :day)', 'from_now(-4321, :minute)']);
  });
});

test('each of two users is logged in on their own conn', () => {
  const rows = [user(1, 'ann@example.com'), user(2, 'bo@example.com')];
  const code = codeOf([visit('/'), visit('/', undefined, { session: 'second' })], {
    rows,
    logins: [loginOf(1), loginOf(2, 'second')],
  });
  expect(code).toMatch(
    /conn (\|> Plug.Test.init_test_session\(|= Plug.Test.init_test_session\(conn, )%\{"user_id" => ann.id\}/,
  );
  expect(code).toMatch(/build_conn\(\), %\{"user_id" => bo.id\}/);
});

test('rows that point to each other are linked once both exist', () => {
  const last = { parent: { table: 'orders', column: 'id' } };
  const tables = [{ ...USERS, columns: { ...USERS.columns, last_id: last } }, ORDERS];
  const rows = [{ ...user(1), before: { id: 1, email: 'a', last_id: 2 } }, order(2, { user_id: 1 })];
  expect(codeOf([visit('/')], { tables, rows })).toContain(
    'user = Repo.insert!(%User{email: "a"}) order = Repo.insert!(%Order{title: "Order 2", user_id: user.id}) Repo.update!(Ecto.Changeset.change(user, last_id: order.id))',
  );
});

test('a check goes with the step that wrote its row', () => {
  const rows = [{ ...order(1), deleted: true, stepId: '2' }];
  const steps = (disabled) => [visit('/'), { type: 'click_link', target: written('Delete'), disabled }];
  expect(codeOf(steps(false), { rows })).toContain('refute Repo.reload(order)');
  expect(codeOf(steps(true), { rows })).not.toContain('reload');
});

describe('hostile data', () => {
  const CODE = `"); raise "ran" #{raise "ran"} |) \n raise "ran" plumemarkaz \\`;
  const nested = {
    $: 'map',
    entries: [
      [
        CODE,
        [
          { $: 'atom', text: CODE },
          { $: 'tuple', items: [CODE] },
        ],
      ],
    ],
  };
  const data = dataOf({
    tables: [USERS, ORDERS, { name: CODE, key: [], columns: { note: {} } }],
    rows: [
      { id: CODE, table: 'users', before: { id: 1, email: CODE } },
      { ...order(2, { title: CODE, due_on: nested, user_id: 1 }), after: { title: CODE, due_on: nested }, stepId: '2' },
      { id: 'made', table: 'orders', after: { id: 3, title: CODE }, stepId: '2' },
      { id: 'plain', table: CODE, before: { note: CODE } },
    ],
    logins: [{ user: CODE, holds: { [CODE]: { value: CODE } } }],
    lookups: [{ stepId: '1', row: 'orders 2', column: 'id' }],
    emails: [
      { stepId: '2', subject: CODE, to: [CODE] },
      { stepId: '2', subject: CODE, to: [CODE], link: { stepId: '3', prefix: `/${CODE}` } },
    ],
  });
  const steps = [
    visit('/o/2', '/o/*'),
    { type: 'fill_in', target: written('Title'), value: CODE },
    visit('/in/*', '/in/*', { token: true }),
  ];

  test.skipIf(lacksElixir())('stays text in every Elixir target, formatted', () => {
    const targets = TARGETS.filter(({ language }) => language === 'elixir');
    const codes = targets.map(({ id }) => exportFlows([flowOf(steps, { data })], { target: id }).code);
    const script = `
      for file <- Path.wildcard("*.ex") do
        file |> File.read!() |> Code.string_to_quoted!() |> Macro.prewalk(fn
          {:raise, _, _} = node -> IO.puts(file); node
          node -> node
        end)
      end`;
    const files = Object.fromEntries(codes.map((code, index) => [`${index}.ex`, code]));
    expect(runElixir(script, { ...files, 'control.ex': '"#{raise "ran"}"' })).toBe('control.ex\n');
    expect(formatComplaints(codes.map((code) => ({ code, lineLength: 98 })))).toBe('');
  });

  test.each([
    ['repo', { repo: 'System.halt()' }],
    ['schema', { tables: [{ ...USERS, schema: 'User{}; raise "ran"; %User' }] }],
    ['column', { tables: [{ ...USERS, columns: { 'a: raise("ran"), b': {} } }] }],
    ['date', { rows: [order(1, { due_on: date('2026-01-01] <> raise("ran") <> ~D[') })] }],
    ['number', { rows: [order(1, { due_on: { $: 'float', text: 'raise("ran")' } })] }],
    ['struct', { rows: [order(1, { due_on: { $: 'struct', name: 'A{raise "ran"', fields: {} } })] }],
    ['worker', { jobs: [{ stepId: '1', worker: 'raise("ran")' }] }],
  ])('is refused in the name of a %s', (_, parts) => {
    expect(() => checkFlow({ ...flowOf([]), data: dataOf(parts) })).toThrow(/The flow, "data\./);
  });
});
