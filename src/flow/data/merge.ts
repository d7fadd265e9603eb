import { type DataRow, type FlowData, MAX_ROWS, type Table } from './data';
import { Rows } from './rows';

/** The data of a flow to which a later recording has added steps. A row is kept as it was the first time. */
export function mergeData(first: FlowData, later: FlowData): FlowData {
  const rows = new Map(first.rows.map((row) => [row.id, row]));
  for (const row of later.rows) rows.set(row.id, mergeRow(rows.get(row.id), row));
  const tables = mergeTables(first.tables, later.tables);
  const both = <Item>(pick: (data: FlowData) => Item[]): Item[] => [
    ...new Map([...pick(first), ...pick(later)].map((item) => [JSON.stringify(item), item])).values(),
  ];
  return {
    ...first,
    tables,
    rows: new Rows({ tables, rows: [...rows.values()].slice(0, MAX_ROWS) }).inOrder(),
    // A user who is there from the start has the login that they had then.
    logins: [
      ...first.logins,
      ...later.logins.filter(({ session }) => session && !first.logins.some((login) => login.session === session)),
    ],
    passwords: both((data) => data.passwords),
    lookups: both((data) => data.lookups),
    filters: both((data) => data.filters),
    handlers: both((data) => data.handlers),
    emails: both((data) => data.emails),
    jobs: both((data) => data.jobs),
    downloads: both((data) => data.downloads),
    notes: both((data) => data.notes),
  };
}

function mergeRow(first: DataRow | undefined, later: DataRow): DataRow {
  if (!first || !later.stepId) return first ?? later;
  return {
    ...first,
    after: later.deleted && first.before ? undefined : { ...first.after, ...later.after },
    deleted: later.deleted,
    stepId: later.stepId,
  };
}

/** Each list has parents first, and so has the result. */
function mergeTables(first: Table[], later: Table[]): Table[] {
  const byName = new Map(later.map((table) => [table.name, table]));
  const merged = first.map((table) => {
    const columns = Object.entries(table.columns).map(([name, column]) => [
      name,
      { ...byName.get(table.name)?.columns[name], ...column },
    ]);
    return { ...table, columns: Object.fromEntries(columns) };
  });
  for (const table of later.filter(({ name }) => !first.some((known) => known.name === name))) {
    const child = merged.findIndex(({ columns }) =>
      Object.values<Table['columns'][string]>(columns).some(({ parent }) => parent?.table === table.name),
    );
    merged.splice(child < 0 ? merged.length : child, 0, table);
  }
  return merged;
}
