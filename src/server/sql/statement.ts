import type { InsertStmt, Node, RangeVar, SelectStmt, UpdateStmt, WithClause } from 'libpg-query';
import { nodesIn } from './tree';

export interface TableRef {
  name: string;
  prefix?: string;
  alias: string;
}

/** One level of a statement that picks rows: the statement itself, a subquery, a CTE, or one side of a UNION. */
export interface Scope {
  select: SelectStmt;
  tables: TableRef[];
  /** The scope whose rows it may refer to. */
  outer?: Scope;
}

export interface Statement {
  kind: 'select' | 'insert' | 'update' | 'delete';
  /** The outermost comes first. An INSERT has only those of its subqueries. */
  scopes: Scope[];
  /** The table that it writes. */
  target?: TableRef;
  /** For each row that it writes, the columns that it names, with the number of the parameter that each gets. */
  written: Map<string, number | undefined>[];
}

/** Undefined for what reads and writes no rows, such as BEGIN, and for what does not parse. */
export async function readStatement(sql: string): Promise<Statement | undefined> {
  const { parse } = await import('libpg-query');
  const node = (await parse(sql).catch(() => undefined))?.stmts?.[0]?.stmt;
  if (!node) return undefined;
  if ('SelectStmt' in node) return { kind: 'select', scopes: scopesOf(node.SelectStmt), written: [] };
  if ('InsertStmt' in node) return readInsert(node.InsertStmt);
  if ('UpdateStmt' in node) return { kind: 'update', ...readChange(node.UpdateStmt) };
  if (!('DeleteStmt' in node)) return undefined;
  return { kind: 'delete', ...readChange({ ...node.DeleteStmt, fromClause: node.DeleteStmt.usingClause }) };
}

function readInsert({ relation = {}, cols = [], selectStmt, withClause, onConflictClause }: InsertStmt): Statement {
  const source = selectStmt && 'SelectStmt' in selectStmt ? selectStmt.SelectStmt : {};
  const names = nodesIn(cols, 'ResTarget').map(({ name = '' }) => name);
  const lists = (source.valuesLists ?? [{ List: {} }]).map((list) => ('List' in list ? (list.List.items ?? []) : []));
  const upserted = nodesIn(onConflictClause?.targetList, 'ResTarget').map(({ name = '' }) => name);
  const written = lists.map(
    (items) => new Map([...names, ...upserted].map((name) => [name, paramOf(items[names.indexOf(name)])])),
  );
  return { kind: 'insert', scopes: scopesOf(source, withClause), target: refOf(relation), written };
}

function readChange(change: UpdateStmt): Omit<Statement, 'kind'> {
  const { relation = {}, fromClause = [], whereClause, withClause, targetList = [] } = change;
  const select = { fromClause: [{ RangeVar: relation }, ...fromClause], whereClause, withClause, targetList };
  const set = nodesIn(targetList, 'ResTarget').map(({ name = '', val }) => [name, paramOf(val)] as const);
  return { scopes: scopesOf(select), target: refOf(relation), written: [new Map(set)] };
}

function scopesOf(given: SelectStmt, inherited?: WithClause, outer?: Scope): Scope[] {
  const ctes = [...(inherited?.ctes ?? []), ...(given.withClause?.ctes ?? [])];
  const withClause =
    ctes.length > 0 ? { ctes, recursive: inherited?.recursive || given.withClause?.recursive } : undefined;
  const inner = (part: unknown, around?: Scope): Scope[] =>
    nodesIn(part, 'SelectStmt').flatMap((select) => scopesOf(select, withClause, around));
  const ofCtes = inner(given.withClause, outer);
  if (given.larg && given.rarg)
    return [...[given.larg, given.rarg].flatMap((side) => scopesOf(side, withClause, outer)), ...ofCtes];

  const cteNames = nodesIn(ctes, 'CommonTableExpr').map(({ ctename }) => ctename);
  const ranges = nodesIn(given.fromClause, 'RangeVar').filter((range) => !cteNames.includes(range.relname));
  const scope: Scope = { select: { ...given, withClause }, tables: ranges.map(refOf), outer };
  const sources = nodesIn(given.fromClause, 'RangeSubselect');
  const links = nodesIn([given.targetList, given.fromClause, given.whereClause, given.havingClause], 'SubLink');
  return [
    ...(given.fromClause ? [scope] : []),
    ...sources.flatMap(({ subquery, lateral }) => inner(subquery, lateral ? scope : outer)),
    ...links.flatMap(({ subselect }) => inner(subselect, given.fromClause ? scope : outer)),
    ...ofCtes,
  ];
}

function refOf({ relname = '', schemaname, alias }: RangeVar): TableRef {
  return { name: relname, prefix: schemaname, alias: alias?.aliasname ?? relname };
}

/** The number of the parameter that the node is, with or without a cast. */
export function paramOf(node: Node | undefined): number | undefined {
  if (node && 'TypeCast' in node) return paramOf(node.TypeCast.arg);
  return node && 'ParamRef' in node ? node.ParamRef.number : undefined;
}
