import { type Check, isEntered } from '../../flow/data/checks';
import type { Cell, DataRow } from '../../flow/data/data';
import { textsEntered } from '../../flow/data/mentions';
import { isMade, type Rows, valuesOf } from '../../flow/data/rows';
import type { Term } from '../../flow/data/term';
import { isKind, isSameTerm } from '../../flow/data/terms';
import * as ex from '../builders/elixir';
import { assert } from '../builders/ex-unit/helpers';
import { cellCode, type Context, fieldOf, reloaded, repoCall } from './context';
import { writePattern, writeTerm } from './values';

const { call, raw, string } = ex;

type RowCheck = Extract<Check, { row: string }>;

/** The rows that existed before and that the checks speak of, so that the setup makes them. */
export function cellsChecked(rows: Rows, checks: Check[]): Cell[] {
  return checks.flatMap((check) => {
    const row = 'row' in check ? rows.get(check.row) : undefined;
    if (!row) return [];
    const column = 'column' in check ? check.column : '';
    const linked = rows.tableOf(row).join ? Object.keys(valuesOf(row)) : [column];
    const parents = linked.flatMap((name) => rows.parentAt(row, name, (row.after ?? row.before)?.[name]) ?? []);
    return [{ row: row.id, column }, ...parents.map(({ id }) => ({ row: id, column: '' }))];
  });
}

export function writeChecks(context: Context): ex.Statement[] {
  const { rows, plan } = context;
  const ofRows = plan.checks.filter((check): check is RowCheck => 'row' in check);
  const statements = rows.all.flatMap((row) => {
    const own = ofRows.filter((check) => check.row === row.id);
    if (own.length === 0 && !(isMade(row) && context.isBound(row))) return [];
    if (rows.tableOf(row).join) return checkLink(context, row);
    return isMade(row) ? checkMade(context, row, own) : own.flatMap((check) => checkExisting(context, row, check));
  });
  return [...statements, ...plan.checks.flatMap((check) => ('index' in check ? checkSideEffect(context, check) : []))];
}

function checkLink(context: Context, row: DataRow): ex.Statement[] {
  const { join, columns } = context.rows.tableOf(row);
  const [own, other] = [join?.own, join?.other].map((name = '') =>
    context.rows.parentAt(row, name, valuesOf(row)[name]),
  );
  // What hung on a deleted row went with it.
  if (!join || !own || !other || own.deleted || other.deleted) return [];
  const association = call('Ecto.assoc', [raw(context.variable(own)), ex.atom(join.association)]);
  const key = cellCode(context, { row: other.id, column: columns[join.other]?.parent?.column ?? 'id' });
  return [assert(repoCall(context, 'get', [association, key]), row.deleted)];
}

function checkMade(context: Context, row: DataRow, checks: RowCheck[]): ex.Statement[] {
  const columns = checks.flatMap((check) => ('column' in check ? check.column : []));
  const identity = identityOf(context, row, columns);
  const schema = context.module(context.rows.tableOf(row).schema ?? '');
  const values = Object.fromEntries(identity.map((name) => [name, expected(context, row, name)]));
  const rest = columns.filter((name) => !identity.includes(name));
  const find = (mark: string): ex.Call =>
    identity.length > 0
      ? repoCall(context, `get_by${mark}`, [schema], values)
      : repoCall(context, `one${mark}`, [schema]);
  if (rest.length === 0 && !context.isBound(row)) return [assert(find(''))];
  const variable = context.variable(row);
  return [
    ex.match(variable, find('!')),
    ...rest.map((name) => assertWritten(context, row, name, raw(`${variable}.${name}`))),
  ];
}

/** The fewest columns that tell the new row from the others: a text that the person gave, its parents, or all. */
function identityOf(context: Context, row: DataRow, checked: string[]): string[] {
  const { rows, steps } = context;
  const { columns } = rows.tableOf(row);
  const values = valuesOf(row);
  const entered = steps.flatMap(textsEntered);
  const texts = Object.keys(columns).filter(
    (name) => typeof values[name] === 'string' && !columns[name]?.parent && isEntered(values[name], entered),
  );
  const links = checked.filter((name) => columns[name]?.parent);
  const plain = checked.filter((name) => isPlain(context, values[name]));
  const others = rows.in(row.table).filter((other) => other !== row && !other.deleted);
  const isAlone = (names: string[]): boolean =>
    names.length > 0 &&
    !others.some((other) => names.every((name) => isSameTerm({ ...other.before, ...other.after }[name], values[name])));
  const choices = texts.length > 0 ? [texts.slice(0, 1), [...texts.slice(0, 1), ...links]] : [plain];
  return choices.find(isAlone) ?? [...new Set([...texts, ...plain])];
}

/** Whether a query can compare the value. */
function isPlain({ clock }: Context, value: Term | undefined): boolean {
  if (isKind(value, 'naive', 'utc')) return !clock.isFromClock(value);
  return value !== null && !Array.isArray(value) && !isKind(value, 'map', 'struct', 'tuple', 'hidden');
}

function checkExisting(context: Context, row: DataRow, check: RowCheck): ex.Statement[] {
  if (!('column' in check)) return [assert(reloaded(context, row, false), check.kind === 'gone')];
  const actual = fieldOf(reloaded(context, row, true), check.column);
  if (check.kind === 'written') return [assertWritten(context, row, check.column, actual)];
  const before = cellCode(context, check);
  const isDecimal = isKind(valuesOf(row)[check.column], 'decimal');
  return [assert(isDecimal ? call('Decimal.equal?', [actual, before]) : ex.operator(actual, '==', before))];
}

function assertWritten(context: Context, row: DataRow, column: string, actual: ex.Expr): ex.Expr {
  const value = row.after?.[column] ?? null;
  if (value === null || typeof value === 'boolean') return assert(actual, !value);
  if (isKind(value, 'hidden')) return assert(ex.operator(actual, '!=', cellCode(context, { row: row.id, column })));
  if (isKind(value, 'decimal')) return assert(call('Decimal.equal?', [actual, string(value.text)]));
  if (isKind(value, 'naive', 'utc') && context.clock.isFromClock(value)) {
    const before = row.before?.[column] ? cellCode(context, { row: row.id, column }) : undefined;
    return assert(before ? ex.operator(actual, '!=', before) : actual);
  }
  const entered = context.steps.flatMap(textsEntered);
  const keeps = (part: Term): boolean => typeof part !== 'string' || isEntered(part, entered);
  const pattern = [value].flat().some((part) => isKind(part, 'map', 'struct')) && writePattern(value, keeps);
  return assert(
    pattern ? ex.operator(pattern, '=', actual) : ex.operator(actual, '==', expected(context, row, column)),
  );
}

function expected(context: Context, row: DataRow, name: string): ex.Expr {
  const value = row.after?.[name] ?? null;
  const column = context.rows.tableOf(row).columns[name];
  const parent = context.rows.parentAt(row, name, value);
  if (parent && column?.parent) return cellCode(context, { row: parent.id, column: column.parent.column });
  return writeTerm(value, context, column?.timed);
}

function checkSideEffect(context: Context, { kind, index }: Extract<Check, { index: number }>): ex.Statement[] {
  const { emails, jobs, repo = 'Repo' } = context.data;
  const [email, job] = [emails[index], jobs[index]];
  if (kind === 'job' && job)
    return [call('Oban.Testing.assert_enqueued', [], { repo: context.module(repo), worker: raw(job.worker) })];
  if (kind !== 'email' || !email) return [];
  const to = ex.list(email.to.map((address) => ex.tuple([raw('_'), string(address)])));
  return [
    ex.bareCall('assert_receive', [ex.tuple([raw(':email'), ex.atomMap({ subject: string(email.subject), to })])]),
  ];
}
