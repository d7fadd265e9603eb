import type { Node } from 'libpg-query';
import { paramOf, type Scope, type TableRef } from './statement';
import { namesIn, nodesIn } from './tree';

const CLOCK_FUNCTIONS = ['now', 'clock_timestamp', 'transaction_timestamp'];

export interface ColumnRef {
  table: TableRef;
  column: string;
}

/** One of the parts that AND joins. */
export interface Condition {
  node: Node;
  columns: ColumnRef[];
  params: number[];
  /** It says that one column equals one parameter. */
  isEquality: boolean;
  readsClock: boolean;
}

export function conditionsOf(scope: Scope): Condition[] {
  return partsOf(scope.select.whereClause).map((node) => {
    const { kind, name, lexpr, rexpr } = 'A_Expr' in node ? node.A_Expr : {};
    const columns = columnsIn(node, scope);
    const calls = nodesIn(node, 'FuncCall').flatMap(({ funcname }) => namesIn(funcname));
    return {
      node,
      columns,
      params: nodesIn(node, 'ParamRef').map(({ number = 0 }) => number),
      isEquality:
        kind === 'AEXPR_OP' && namesIn(name)[0] === '=' && columns.length === 1 && !!(paramOf(lexpr) ?? paramOf(rexpr)),
      readsClock: nodesIn(node, 'SQLValueFunction').length > 0 || calls.some((call) => CLOCK_FUNCTIONS.includes(call)),
    };
  });
}

/** The scope with one of its conditions turned round, which picks the rows that this condition alone leaves out. */
export function negating(scope: Scope, { node }: Condition): Scope {
  const holds: Node = { CoalesceExpr: { args: [node, { A_Const: { boolval: { boolval: false } } }] } };
  const opposite: Node = { BoolExpr: { boolop: 'NOT_EXPR', args: [holds] } };
  const args = partsOf(scope.select.whereClause).map((part) => (part === node ? opposite : part));
  const whereClause: Node = args.length > 1 ? { BoolExpr: { boolop: 'AND_EXPR', args } } : opposite;
  return { ...scope, select: { ...scope.select, whereClause, limitOffset: undefined } };
}

/** The columns of tables that a part of the scope names. */
export function columnsIn(part: unknown, scope: Scope): ColumnRef[] {
  return nodesIn(part, 'ColumnRef').flatMap(({ fields }) => {
    const [column, alias] = namesIn(fields).reverse();
    const table = alias === undefined ? scope.tables[0] : tableCalled(alias, scope);
    return table && column ? [{ table, column }] : [];
  });
}

function tableCalled(alias: string, { tables, outer }: Scope): TableRef | undefined {
  return tables.find((table) => table.alias === alias) ?? (outer && tableCalled(alias, outer));
}

function partsOf(node: Node | undefined): Node[] {
  if (!node) return [];
  return 'BoolExpr' in node && node.BoolExpr.boolop === 'AND_EXPR'
    ? (node.BoolExpr.args ?? []).flatMap(partsOf)
    : [node];
}
