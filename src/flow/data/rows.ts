import type { Cell, DataRow, FlowData, Table } from './data';
import type { Term, Values } from './term';
import { isKind, termText } from './terms';

export interface Link {
  column: string;
  parent: DataRow;
}

/** A flow's rows, with the ways from one to another. */
export class Rows {
  readonly all: DataRow[];
  readonly #byId: Map<string, DataRow>;
  readonly #tables: Map<string, Table>;
  readonly #links = new Map<DataRow, Link[]>();

  constructor({ rows, tables }: Pick<FlowData, 'rows' | 'tables'>) {
    this.#tables = new Map(tables.map((table) => [table.name, table]));
    this.all = rows.filter(({ table }) => this.#tables.has(table));
    this.#byId = new Map(this.all.map((row) => [row.id, row]));
  }

  get(id: string): DataRow | undefined {
    return this.#byId.get(id);
  }

  each(ids: Iterable<string>): DataRow[] {
    return [...ids].flatMap((id) => this.get(id) ?? []);
  }

  tableOf({ table }: DataRow): Table {
    return this.#tables.get(table) as Table;
  }

  in(table: string): DataRow[] {
    return this.all.filter((row) => row.table === table);
  }

  /** Table by table, and in each as they were most likely inserted: by a numeric key, or else by a timestamp. */
  inOrder(): DataRow[] {
    return [...this.#tables.values()].flatMap((table) => {
      const stamps = Object.keys(table.columns).filter(
        (name) => table.columns[name]?.generated && !table.key.includes(name),
      );
      const rank = (row: DataRow): string => {
        const key = table.key.map((name) => valuesOf(row)[name]);
        const parts = key.every((part) => typeof part === 'number') ? key : [valuesOf(row)[stamps[0] ?? ''], ...key];
        return parts.map((part) => (termText(part) ?? '').padStart(20, '0')).join();
      };
      return this.in(table.name).sort((one, other) => (rank(one) < rank(other) ? -1 : 1));
    });
  }

  valueAt({ row, column }: Cell): Term | undefined {
    const found = this.get(row);
    return found && valuesOf(found)[column];
  }

  /** The row that `value`, in this column of the row, points to. */
  parentAt(row: DataRow, column: string, value: Term | undefined): DataRow | undefined {
    const parent = this.tableOf(row).columns[column]?.parent;
    const key = termText(value);
    if (!parent || key === undefined) return undefined;
    return this.in(parent.table).find((other) => termText(valuesOf(other)[parent.column]) === key);
  }

  /** The row's parents as they were before the flow, or as the flow made it. */
  linksOf(row: DataRow): Link[] {
    const find = (): Link[] =>
      Object.entries(valuesOf(row)).flatMap(([column, value]) => {
        const parent = this.parentAt(row, column, value);
        return parent ? [{ column, parent }] : [];
      });
    if (!this.#links.has(row)) this.#links.set(row, find());
    return this.#links.get(row) ?? [];
  }

  /** The column by which a person would know the table's rows: the first one of text that tells them apart. */
  nameColumn(table: Table): string | undefined {
    const rows = this.in(table.name).map(valuesOf);
    const texts = Object.entries(table.columns)
      .filter(([name, { parent }]) => !parent && !table.key.includes(name))
      .map(([name]) => name)
      .filter((name) => rows.every((values) => typeof values[name] === 'string' && values[name] !== ''));
    const variety = (name: string): number => new Set(rows.map((values) => values[name])).size;
    const most = Math.max(...texts.map(variety));
    return texts.find((name) => variety(name) > most * 0.8);
  }

  nameOf(row: DataRow): string | undefined {
    return termText(valuesOf(row)[this.nameColumn(this.tableOf(row)) ?? '']);
  }

  /** The cell whose text stands for the row on a page: its own name, or else a parent's that no other row shares. */
  labelOf(row: DataRow): Cell | undefined {
    const siblings = this.in(row.table);
    const sharers = ({ parent }: Link): number =>
      siblings.filter((other) => this.linksOf(other).some((link) => link.parent === parent)).length;
    const parents = this.linksOf(row).toSorted((one, other) => sharers(one) - sharers(other));
    const cells = [row, ...parents.map(({ parent }) => parent)].flatMap((each) => {
      const column = this.nameColumn(this.tableOf(each));
      return column ? [{ row: each.id, column }] : [];
    });
    return cells[0];
  }
}

export function valuesOf({ before, after }: DataRow): Values {
  return before ?? after ?? {};
}

export function isMade({ before }: DataRow): boolean {
  return before === undefined;
}

export function hashColumnOf(row: DataRow): string | undefined {
  return Object.entries(valuesOf(row)).find(([, value]) => isKind(value, 'hidden') && value.as === 'hash')?.[0];
}
