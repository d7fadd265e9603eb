import type { Cell, Column, DataRow, FlowData } from '../../flow/data/data';
import { isMade, type Rows, valuesOf } from '../../flow/data/rows';
import { isKind, isSameTerm } from '../../flow/data/terms';
import type { Maker, Plan } from './plan';

/** A row that a test sets up. */
export interface Placed {
  row: DataRow;
  maker: Maker;
  columns: string[];
  /** Columns that point to a row which comes later, and are set once it exists. */
  later: string[];
}

export function makerOf({ makers }: Plan, table: string): Maker {
  return (Object.hasOwn(makers, table) && makers[table]) || { kind: 'insert' };
}

export function columnsOf({ columns }: Plan, table: string): string[] {
  return (Object.hasOwn(columns, table) && columns[table]) || [];
}

/**
 * The plan's rows, those in `needed`, and the parents of all these, each after its own parents. Otherwise they keep
 * the flow's order, which is the same in every flow of an app, so that async tests cannot deadlock on unique values.
 */
export function layOut(data: FlowData, rows: Rows, plan: Plan, needed: Cell[]): Placed[] {
  const wanted = new Set(rows.each([...plan.rows, ...needed.map(({ row }) => row)]).filter((row) => !isMade(row)));
  const columns = new Map<DataRow, string[]>();
  for (const row of wanted) {
    columns.set(row, columnsToSet(data, rows, plan, row, needed, wanted));
    for (const { column, parent } of rows.linksOf(row)) if (columns.get(row)?.includes(column)) wanted.add(parent);
  }

  const placed = new Map<DataRow, Placed>();
  const entered = new Set<DataRow>();
  const place = (row: DataRow): void => {
    if (entered.has(row)) return;
    entered.add(row);
    const own = columnsToSet(data, rows, plan, row, needed, wanted);
    const links = rows.linksOf(row).filter(({ column }) => own.includes(column));
    const isRequired = (column: string): boolean => rows.tableOf(row).columns[column]?.required === true;
    for (const { column, parent } of links) if (isRequired(column) || !leadsTo(rows, parent, row)) place(parent);
    const later = links.filter(({ parent }) => !placed.has(parent)).map(({ column }) => column);
    placed.set(row, {
      row,
      maker: makerOf(plan, row.table),
      columns: own.filter((name) => !later.includes(name)),
      later,
    });
  };
  rows.all.filter((row) => wanted.has(row)).forEach(place);
  return [...placed.values()];
}

function leadsTo(rows: Rows, start: DataRow, goal: DataRow): boolean {
  const reached = new Set([start]);
  for (const row of reached) for (const { parent } of rows.linksOf(row)) reached.add(parent);
  return reached.has(goal);
}

function columnsToSet(
  data: FlowData,
  rows: Rows,
  plan: Plan,
  row: DataRow,
  needed: Cell[],
  present: Set<DataRow>,
): string[] {
  const table = rows.tableOf(row);
  const maker = makerOf(plan, table.name);
  const values = valuesOf(row);
  if (maker.kind === 'existing') return [rows.nameColumn(table) ?? table.key[0] ?? ''];
  const isIn = (cells: Cell[], name: string): boolean =>
    cells.some((cell) => cell.row === row.id && cell.column === name);

  const isInsert = maker.kind === 'insert';
  const isForced = (name: string, column: Column): boolean =>
    maker.kind === 'insert'
      ? column.required === true
      : maker.leading.some((each) => 'parent' in each && each.parent === name);
  const matters = (name: string, column: Column): boolean =>
    columnsOf(plan, table.name).includes(name) || (isIn(needed, name) && !column.generated);

  const setsNull = (name: string, column: Column): boolean =>
    isInsert && matters(name, column) && column.default !== undefined;
  const setsParent = (name: string, column: Column, parent: DataRow | undefined): boolean =>
    parent !== undefined && (isForced(name, column) || matters(name, column) || present.has(parent));
  const setsHidden = (name: string, column: Column, canBeMadeUp: boolean): boolean =>
    isForced(name, column) ||
    isIn(data.passwords, name) ||
    isIn(needed, name) ||
    (matters(name, column) && isInsert && canBeMadeUp);

  const isSet = (name: string, column: Column): boolean => {
    const value = values[name] ?? null;
    if (plan.keepsKeys && table.key.includes(name)) return true;
    if (value === null) return setsNull(name, column);
    if (column.parent) return setsParent(name, column, rows.parentAt(row, name, value));
    if (isKind(value, 'hidden')) return setsHidden(name, column, value.as !== 'other');
    return (isForced(name, column) || matters(name, column)) && !(isInsert && isSameTerm(value, column.default));
  };
  return Object.entries(table.columns).flatMap(([name, column]) => (isSet(name, column) ? [name] : []));
}
