import type { Column, Table } from '../../flow/data/data';
import { FIELD_NAME } from '../../flow/data/term';
import { isKind } from '../../flow/data/terms';
import { type ColumnRef, columnsIn, conditionsOf } from '../sql/conditions';
import { nodesIn } from '../sql/tree';
import type { Catalog, TableInfo } from './catalog';
import type { Executed } from './executed';

/** A moment within this many days of the recording is taken to come from the clock. */
const CLOCK_DAYS = 400;

type Use = 'searched' | 'ordered' | 'timed';

/** What a flow calls a column: its field where the table has a schema. Undefined for one that a test cannot set. */
export function fieldOf(table: TableInfo | undefined, column: string): string | undefined {
  const name = table?.schema ? table.schema.fields.find((field) => field.column === column)?.name : column;
  const isSettable = table?.columns.some((each) => each.name === column && !each.isComputed);
  return isSettable && name !== undefined && FIELD_NAME.test(name) ? name : undefined;
}

/** The tables as a flow holds them. */
export function describeTables(catalog: Catalog, used: Set<TableInfo>, executed: Executed[], now: Date): Table[] {
  const uses = usesOf(catalog, executed, now);
  return catalog.tables
    .filter((table) => used.has(table))
    .map((table) => {
      const columns = table.columns.flatMap((column) => {
        const field = fieldOf(table, column.name);
        return field
          ? [[field, { ...describeColumn(table, column), ...uses.get(`${table.name} ${column.name}`) }]]
          : [];
      });
      return {
        name: table.name,
        schema: table.schema?.name,
        key: table.key.flatMap((column) => fieldOf(table, column) ?? []),
        columns: Object.fromEntries(columns),
        join: joinOf(table, catalog),
      };
    });
}

function describeColumn(table: TableInfo, { name, isNullable, hasDefault }: TableInfo['columns'][number]): Column {
  const field = table.schema?.fields.find(({ column }) => column === name);
  const reference = table.references.find(({ column }) => column === name);
  const parentField = reference && fieldOf(reference.parent, reference.parentColumn);
  const association = table.schema?.parents.find((parent) => parent.field === field?.name)?.association;
  const isGenerated = field?.isGenerated || (hasDefault && table.key.join() === name);
  return {
    required: (!isNullable && !hasDefault && !isGenerated) || undefined,
    generated: isGenerated || undefined,
    unique: table.uniques.some((unique) => unique.includes(name)) || undefined,
    default: field?.isRedacted ? undefined : (field?.default ?? undefined),
    parent: parentField ? { table: reference.parent.name, column: parentField, association } : undefined,
  };
}

function joinOf(table: TableInfo, { schemas }: Catalog): Table['join'] {
  const join = table.schema
    ? undefined
    : schemas.flatMap(({ joins }) => joins).find((each) => each.table === table.name);
  return join && { association: join.association, own: join.ownColumn, other: join.otherColumn };
}

function usesOf(catalog: Catalog, executed: Executed[], now: Date): Map<string, Column> {
  const uses = new Map<string, Column>();
  const note = (use: Use, refs: ColumnRef[]): void => {
    for (const { table, column } of refs) {
      const key = `${catalog.find(table)?.name} ${column}`;
      uses.set(key, { ...uses.get(key), [use]: true });
    }
  };
  for (const { scopes, params } of executed) {
    const isRecent = (number: number): boolean => {
      const param = params[number - 1];
      return isKind(param, 'date', 'naive', 'utc') && Math.abs(Date.parse(param.text) - +now) < CLOCK_DAYS * 864e5;
    };
    for (const scope of scopes) {
      const { whereClause, fromClause, sortClause } = scope.select;
      const timed = conditionsOf(scope).filter((each) => each.readsClock || each.params.some(isRecent));
      note('searched', columnsIn([whereClause, nodesIn(fromClause, 'JoinExpr')], scope));
      note('ordered', columnsIn(sortClause, scope));
      note(
        'timed',
        timed.flatMap(({ columns }) => columns),
      );
    }
  }
  return uses;
}
