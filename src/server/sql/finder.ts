import type { Node, SelectStmt } from 'libpg-query';
import type { Term } from '../../flow/data/term';
import { paramOf, type Scope, type TableRef } from './statement';
import { namesIn, nodesIn } from './tree';

/** A statement that gives, in the columns `t0`, `t1` and so on, where the rows of each table stand. */
export interface Finder {
  sql: string;
  params: Term[];
}

/** The rows that a scope skips, and the most that it then gives. */
export function windowOf({ select }: Scope, params: Term[]): { offset: number; limit?: number } {
  const numberIn = (node: Node | undefined): number | undefined => {
    const value = node && 'A_Const' in node ? node.A_Const.ival?.ival : params[(paramOf(node) ?? 0) - 1];
    return typeof value === 'number' ? value : undefined;
  };
  // These give fewer rows than they read.
  if (select.groupClause || select.distinctClause) return { offset: 0 };
  return { offset: numberIn(select.limitOffset) ?? 0, limit: numberIn(select.limitCount) };
}

/** Asks a scope's question again, for the rows themselves in place of what the app wanted from them. */
export async function finderFor(scope: Scope, tables: TableRef[], params: Term[], limit: number): Promise<Finder> {
  const targets = tables.map(({ alias }, index) => target([alias, 'ctid'], `t${index}`));
  let select = picking(scope, targets, limit);
  for (let { outer } = scope; outer; outer = outer.outer) {
    const alias = { aliasname: 'plume_inner' };
    const inner: Node = { RangeSubselect: { lateral: true, subquery: { SelectStmt: select }, alias } };
    const passed = tables.map((_, index) => target([alias.aliasname, `t${index}`], `t${index}`));
    const around = picking(outer, passed, limit);
    select = { ...around, fromClause: [...(around.fromClause ?? []), inner] };
  }
  return print(select, params);
}

function picking({ select }: Scope, targetList: Node[], limit: number): SelectStmt {
  const { fromClause, whereClause, withClause, sortClause = [], groupClause } = select;
  // An order by an aggregate, a position or a result's name needs what is no longer selected.
  const isOfColumns = (sort: Node): boolean => {
    const columns = nodesIn(sort, 'ColumnRef');
    return columns.length > 0 && columns.every(({ fields }) => namesIn(fields).length > 1);
  };
  const isSorted = sortClause.length > 0 && !groupClause && sortClause.every(isOfColumns);
  return {
    targetList,
    fromClause,
    whereClause,
    withClause,
    sortClause: isSorted ? sortClause : undefined,
    limitCount: { A_Const: { ival: { ival: limit } } },
    limitOption: 'LIMIT_OPTION_COUNT',
    op: 'SETOP_NONE',
  };
}

function target(names: string[], name: string): Node {
  return { ResTarget: { name, val: { ColumnRef: { fields: names.map((sval) => ({ String: { sval } })) } } } };
}

/** PostgreSQL cannot tell the type of a parameter that is not used, so those that remain are numbered anew. */
async function print(select: SelectStmt, all: Term[]): Promise<Finder> {
  const { deparse } = await import('pgsql-deparser');
  const used: number[] = [];
  const renumber = (key: string, value: { number: number }): unknown => {
    if (key !== 'ParamRef') return value;
    if (!used.includes(value.number)) used.push(value.number);
    return { number: used.indexOf(value.number) + 1 };
  };
  const tree = JSON.parse(JSON.stringify({ SelectStmt: select }, renumber)) as Parameters<typeof deparse>[0];
  return { sql: await deparse(tree, { pretty: false }), params: used.map((number) => all[number - 1] ?? null) };
}
