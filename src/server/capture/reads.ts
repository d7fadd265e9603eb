import { MAX_ROWS, MAX_ROWS_PER_STATEMENT } from '../../flow/data/data';
import type { Term } from '../../flow/data/term';
import { termText } from '../../flow/data/terms';
import { ProbeError } from '../link';
import { finderFor, windowOf } from '../sql/finder';
import type { Scope } from '../sql/statement';
import { type Catalog, isBookkeeping, type TableInfo } from './catalog';
import type { Executed } from './executed';
import type { Found } from './found';
import type { Moment, StoredRow } from './moment';

/** What finding rows works with. */
export interface Search {
  catalog: Catalog;
  before: Moment;
  now: Moment;
  found: Found;
}

/** For each result of the scope at that moment, in its order, the row of each table. */
export async function resultsOf(
  { catalog, found }: Search,
  moment: Moment,
  scope: Scope,
  params: Term[],
  limit: number,
): Promise<StoredRow[][]> {
  const refs = scope.tables.filter((ref) => catalog.find(ref));
  for (const ref of scope.tables.filter((each) => !refs.includes(each) && !isBookkeeping(each)))
    found.notes.add(`The flow reads ${ref.name}, which is not a table, and lacks the rows behind it.`);
  const tables = refs.map((ref) => catalog.find(ref) as TableInfo);
  if (tables.length === 0) return [];
  try {
    const results = await moment.find(await finderFor(scope, refs, params, limit), tables);
    return results.map((result) => result.filter((row) => row !== undefined));
  } catch (error) {
    if (!(error instanceof ProbeError)) throw error;
    found.notes.add(`Plume could not ask a statement on ${refs[0]?.name} again, so it took that table's first rows.`);
    const firsts = await Promise.all(tables.map((table) => moment.having(table, {}, MAX_ROWS_PER_STATEMENT)));
    return firsts.flat().map((row) => [row]);
  }
}

/** Adds the rows that the statements read. Those that ask for the fewest go first, in case the limit is reached. */
export async function findReads(search: Search, executed: Executed[]): Promise<void> {
  const { before, now, found, catalog } = search;
  const written = new Set(executed.flatMap(({ target }) => (target && catalog.find(target)) ?? []));
  const asked = new Map(executed.map((each) => [JSON.stringify([each.sql, each.params]), each]));
  const answers: StoredRow[][] = [];
  for (const { scopes, params } of asked.values()) {
    for (const scope of scopes) {
      const { offset, limit = Infinity } = windowOf(scope, params);
      const most = Math.min(offset + Math.min(limit, MAX_ROWS_PER_STATEMENT), MAX_ROWS);
      const results = await resultsOf(search, before, scope, params, most);
      if (results.length === most && most < offset + limit)
        found.notes.add(
          `A statement reads more than ${MAX_ROWS_PER_STATEMENT} rows of ${scope.tables[0]?.name}, and the flow holds only the first.`,
        );
      answers.push(results.flat());
      // After a write, the same question can give rows that it did not before.
      if (scope.tables.some((ref) => written.has(catalog.find(ref) as TableInfo)))
        answers.push(await earlierSelves(search, (await resultsOf(search, now, scope, params, most)).flat(), answers));
    }
  }
  for (const rows of answers.sort((one, other) => one.length - other.length)) found.addRead(rows);
}

async function earlierSelves({ before, found }: Search, rows: StoredRow[], known: StoredRow[][]): Promise<StoredRow[]> {
  const ids = new Set(known.flat().map(({ id }) => id));
  const unknown = [...new Set(rows)].filter(({ id }) => !ids.has(id) && !found.rows.has(id));
  return (await Promise.all(unknown.map((row) => before.sameAs(row)))).filter((row) => row !== undefined);
}

/** Adds the rows that the found ones point to, and theirs. */
export async function findParents({ catalog, before, found }: Search): Promise<void> {
  const followed = new Set<string>();
  for (let isDone = false; !isDone;) {
    const fresh = [...found.rows.values()].filter(({ stored }) => !followed.has(stored.id) && followed.add(stored.id));
    const versions = fresh.flatMap(({ stored, write }) => [stored, write?.now ?? stored]);
    for (const table of catalog.tables) {
      for (const { column, parent, parentColumn } of table.references) {
        const values = versions.filter((row) => row.table === table).map(({ raw }) => raw[column] ?? null);
        const distinct = [...new Map(values.map((value) => [termText(value), value])).values()];
        const lacking = distinct.filter((value) => value !== null && !found.withValue(parent, parentColumn, value));
        if (lacking.length === 0) continue;
        for (const row of await before.among(parent, parentColumn, lacking, lacking.length)) found.add(row);
      }
    }
    isDone = fresh.length === 0;
  }
}
