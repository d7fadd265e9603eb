import { MAX_ROWS_PER_STATEMENT } from '../../flow/data/data';
import type { Values } from '../../flow/data/term';
import { isKind } from '../../flow/data/terms';
import type { TableInfo } from './catalog';
import { type Executed, valuesWritten } from './executed';
import type { StoredRow } from './moment';
import { resultsOf, type Search } from './reads';

/** One child shows whether a delete cascades or is refused. */
const CHILDREN_OF_DELETED = 1;

/** Adds the rows that the statements made, changed or deleted, and those that stood in their way. */
export async function findWrites(search: Search, executed: Executed[]): Promise<void> {
  for (const statement of executed) {
    const table = statement.target && search.catalog.find(statement.target);
    if (!table) continue;
    const conflicting = await conflictsOf(search, table, statement);
    const touched =
      statement.kind === 'insert' ? await inserted(search, table, statement) : await picked(search, table, statement);
    if (statement.kind === 'delete') await findChildren(search, touched, statement.failed);
    for (const row of conflicting) Object.assign(search.found.add(row) ?? {}, { conflicts: true });
    if (statement.failed) continue;
    for (const row of [...touched, ...conflicting]) await noteWrite(search, row, statement);
  }
}

async function noteWrite({ before, now, found }: Search, row: StoredRow, statement: Executed): Promise<void> {
  const [was, is] = [await before.sameAs(row), await now.sameAs(row)];
  // What another tab or a job made is not the flow's, and a test cannot be given it.
  if (!was && statement.kind !== 'insert' && !found.rows.has(row.id)) return;
  const first = was ?? is;
  const entry = first && found.add(first, !was);
  if (!entry) return;
  const columns = [...(entry.write?.columns ?? []), ...statement.written.flatMap((each) => [...each.keys()])];
  entry.write = { stepId: statement.cause.step.id, columns: new Set(columns), now: is };
}

async function inserted({ now }: Search, table: TableInfo, statement: Executed): Promise<StoredRow[]> {
  const rows: StoredRow[] = [];
  for (const values of valuesWritten(statement).slice(0, MAX_ROWS_PER_STATEMENT)) {
    const known = pick(values, table.key) ?? comparable(values);
    if (Object.keys(known).length > 0) rows.push(...(await now.having(table, known, 1)));
  }
  return rows;
}

async function picked(search: Search, table: TableInfo, { scopes: [scope], params }: Executed): Promise<StoredRow[]> {
  const rows: StoredRow[] = [];
  for (const moment of [search.before, search.now]) {
    const results = scope ? await resultsOf(search, moment, scope, params, MAX_ROWS_PER_STATEMENT) : [];
    rows.push(...results.flatMap(([first]) => (first?.table === table ? [first] : [])));
  }
  return [...new Map(rows.map((row) => [row.id, row])).values()];
}

/** The rows that already held a unique value which the statement failed to write, or wrote over. */
async function conflictsOf({ before }: Search, table: TableInfo, statement: Executed): Promise<StoredRow[]> {
  if (!statement.failed && !/ ON CONFLICT /.test(statement.sql)) return [];
  const rows: StoredRow[] = [];
  for (const values of valuesWritten(statement).slice(0, MAX_ROWS_PER_STATEMENT)) {
    for (const unique of table.uniques) {
      // An UPDATE names only the columns that it changes.
      const known = pick(values, statement.kind === 'update' ? unique.filter((column) => column in values) : unique);
      if (known) rows.push(...(await before.having(table, known, 5)));
    }
  }
  return rows;
}

async function findChildren(
  { catalog, before, found }: Search,
  deleted: StoredRow[],
  wasRefused: boolean,
): Promise<void> {
  for (const table of catalog.tables) {
    for (const { column, parent, parentColumn } of table.references) {
      const keys = deleted.filter((row) => row.table === parent).map(({ raw }) => raw[parentColumn] ?? null);
      const children = keys.length > 0 ? await before.among(table, column, keys, CHILDREN_OF_DELETED) : [];
      for (const child of found.addRead(children)) child.conflicts ||= wasRefused;
    }
  }
}

function pick(values: Values, columns: string[]): Values | undefined {
  const isWhole = columns.length > 0 && columns.every((column) => (values[column] ?? null) !== null);
  return isWhole ? Object.fromEntries(columns.map((column) => [column, values[column] ?? null])) : undefined;
}

function comparable(values: Values): Values {
  const entries = Object.entries(values).filter(([, value]) => value !== null && !Array.isArray(value));
  return Object.fromEntries(entries.filter(([, value]) => !isKind(value, 'map', 'struct')));
}
