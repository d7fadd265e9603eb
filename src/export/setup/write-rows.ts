import type { DataRow } from '../../flow/data/data';
import { valuesOf } from '../../flow/data/rows';
import { isKind } from '../../flow/data/terms';
import * as ex from '../builders/elixir';
import { cellCode, type Context, fieldOf, projectCall, reloaded, repoCall } from './context';
import { columnsOf, type Placed } from './layout';
import { remote, struct } from './names';
import type { Argument, Maker } from './plan';
import { writeTerm } from './values';

const { call, raw } = ex;

const HASHERS = { bcrypt: 'Bcrypt', argon2: 'Argon2', pbkdf2: 'Pbkdf2' };

/** The statements that make the rows. A row is bound to a variable only where later code uses it. */
export function writeRows(context: Context, placed: Placed[]): ex.Statement[] {
  const made = placed.filter(({ row }) => row !== givenUser(context));
  return [
    ...made.map((each) => {
      const code = make(context, each);
      return context.isBound(each.row) ? ex.match(context.variable(each.row), code) : code;
    }),
    ...placed.filter(({ later }) => later.length > 0).map((each) => linkLater(context, each)),
    ...(context.plan.assertsSetup ? placed.flatMap((each) => assertStored(context, each)) : []),
  ];
}

/** The user that a `setup` callback makes. */
export function givenUser({ plan, data, rows }: Context): DataRow | undefined {
  return plan.login.kind === 'callback' ? rows.get(data.logins[0]?.user ?? '') : undefined;
}

function make(context: Context, { row, maker, columns }: Placed): ex.Expr {
  const { schema, name } = context.rows.tableOf(row);
  if (maker.kind === 'call' && schema) return callMaker(context, row, maker, columns);
  const values = valuesAt(context, row, columns);
  if (!schema) return repoCall(context, 'insert_all', [ex.string(name), ex.list([keywordList(values)])]);
  if (maker.kind === 'existing') return repoCall(context, 'get_by!', [context.module(schema)], values);
  return repoCall(context, 'insert!', [struct(context.module(schema), values)]);
}

function callMaker(context: Context, row: DataRow, maker: Maker & { kind: 'call' }, columns: string[]): ex.Expr {
  const leading = maker.leading.map((argument) => argumentCode(context, row, argument));
  const passed = maker.leading.flatMap((argument) => ('parent' in argument ? argument.parent : []));
  if (maker.attributes === 'none') return projectCall(context, maker, leading);
  const attributes = attributesFor(
    context,
    row,
    maker,
    columns.filter((column) => !passed.includes(column)),
  );
  if (Object.keys(attributes).length === 0) return projectCall(context, maker, leading);
  return maker.attributes === 'map'
    ? projectCall(context, maker, [...leading, ex.atomMap(attributes)])
    : projectCall(context, maker, leading, attributes);
}

function argumentCode(context: Context, row: DataRow, argument: Argument): ex.Expr {
  if ('atom' in argument) return ex.atom(argument.atom);
  const parent = context.rows.parentAt(row, argument.parent, valuesOf(row)[argument.parent]);
  const { login } = context.plan;
  if (!parent) return raw('nil');
  if (!argument.scope) return raw(context.variable(parent));
  if (login.kind === 'callback' && login.scopeKey && parent === givenUser(context)) return fromContext(login.scopeKey);
  return remote(context.module(argument.scope.module), argument.scope.name, [raw(context.variable(parent))]);
}

/** A key of the test's context, which the test's head then matches. */
export function fromContext(name: string): ex.Expr {
  return ex.using(raw(name), { section: 'context', name, code: [] });
}

function attributesFor(
  context: Context,
  row: DataRow,
  maker: Maker & { kind: 'call' },
  columns: string[],
): ex.Keywords {
  const table = context.rows.tableOf(row);
  const attributes = columns.map((column): [string, ex.Expr] => {
    const password = passwordAt(context, row, column);
    if (password) return ['password', password];
    const association = maker.links === 'association' && table.columns[column]?.parent?.association;
    const parent = context.rows.parentAt(row, column, valuesOf(row)[column]);
    return association && parent
      ? [association, raw(context.variable(parent))]
      : [column, valueAt(context, row, column)];
  });
  return Object.fromEntries(attributes);
}

function valuesAt(context: Context, row: DataRow, columns: string[]): ex.Keywords {
  return Object.fromEntries(columns.map((column) => [column, valueAt(context, row, column)]));
}

function valueAt(context: Context, row: DataRow, name: string): ex.Expr {
  const column = context.rows.tableOf(row).columns[name];
  const value = valuesOf(row)[name] ?? null;
  const parent = context.rows.parentAt(row, name, value);
  if (parent && column?.parent) {
    const key = cellCode(context, { row: parent.id, column: column.parent.column });
    return isKind(value, 'uuid') ? call('Ecto.UUID.dump!', [key]) : key;
  }
  const password = passwordAt(context, row, name);
  if (password && isKind(value, 'hidden') && value.library)
    return call(`${HASHERS[value.library]}.hash_pwd_salt`, [password]);
  return writeTerm(value, context, column?.timed);
}

function passwordAt({ data }: Context, { id }: DataRow, column: string): ex.Expr | undefined {
  const secret = data.passwords.find((each) => each.row === id && each.column === column)?.secret;
  return secret ? ex.json({ $secret: secret }) : undefined;
}

function keywordList(values: ex.Keywords): ex.Expr {
  return { ...ex.atomMap(values), open: '[', close: ']' } as ex.Expr;
}

function linkLater(context: Context, { row, later }: Placed): ex.Statement {
  const variable = context.variable(row);
  const change = call('Ecto.Changeset.change', [raw(variable)], valuesAt(context, row, later));
  return repoCall(context, 'update!', [change]);
}

/** A fixture drops, without a word, what its changeset does not cast. */
function assertStored(context: Context, { row, maker, columns }: Placed): ex.Statement[] {
  const table = context.rows.tableOf(row);
  if (maker.kind !== 'call' && row !== givenUser(context)) return [];
  const empty = columnsOf(context.plan, table.name).filter((name) => valuesOf(row)[name] === null);
  const exists = ex.bareCall('assert', [reloaded(context, row, false)]);
  const stored = [...columns, ...empty].map((name) => {
    const value = valuesOf(row)[name];
    const actual = fieldOf(reloaded(context, row, true), name);
    const expected = valueAt(context, row, name);
    if (isKind(value, 'hidden')) return actual;
    if (isKind(value, 'decimal')) return call('Decimal.equal?', [actual, expected]);
    if (!isKind(value, 'naive', 'utc')) return ex.operator(actual, '==', expected);
    const distance = call(`${value.$ === 'utc' ? 'DateTime' : 'NaiveDateTime'}.diff`, [actual, expected]);
    return ex.operator(call('div', [distance, raw('20')]), '==', raw('0'));
  });
  return [exists, ...stored.map((condition) => ex.bareCall('assert', [condition]))];
}
