import type { Filter } from '../../flow/data/data';
import { termText } from '../../flow/data/terms';
import { columnsIn, type ColumnRef, type Condition, conditionsOf, negating } from '../sql/conditions';
import { windowOf } from '../sql/finder';
import type { Scope } from '../sql/statement';
import type { Catalog, TableInfo } from './catalog';
import type { Executed } from './executed';
import { resultsOf, type Search } from './reads';
import { fieldOf } from './tables';

const MAX_SKIPPED = 100;
/** Candidates for the row that a condition leaves out. A test takes the one that suits it. */
const LEFT_OUT = 3;

interface List {
  statement: Executed;
  scope: Scope;
  table: TableInfo;
  /** The same list as the page showed it before this step. */
  earlier?: Scope;
}

/** Finds where a step narrowed, sorted or paged a list, and the rows that show whether that works. */
export async function findFilters(search: Search, executed: Executed[]): Promise<Filter[]> {
  const filters = new Map<string, Filter>();
  for (const list of listsIn(search, executed)) {
    for (const filter of await filtersOf(search, list)) {
      const key = JSON.stringify([filter.stepId, filter.table, filter.kind, filter.columns]);
      // The last of a step's statements is for what the person finally typed.
      if (filter.rows.length > 0) filters.set(key, filter);
    }
  }
  return [...filters.values()];
}

/** The table of the first list that the statements read. */
export function listedTable(search: Search, executed: Executed[]): string | undefined {
  return listsIn(search, executed)[0]?.table.name;
}

function listsIn({ catalog }: Search, executed: Executed[]): List[] {
  const lists: List[] = [];
  const selection = ({ sql }: Executed): string => sql.split(' FROM ')[0] ?? sql;
  for (const statement of executed) {
    const [scope] = statement.scopes;
    const table = statement.kind === 'select' && scope?.tables[0] ? catalog.find(scope.tables[0]) : undefined;
    if (!scope || !table || conditionsOf(scope).some((condition) => isLookup(condition, catalog))) continue;
    const { start, step } = statement.cause;
    const staysOnPage = 'callback' in start && step.lands?.by !== 'navigate' && step.lands?.by !== 'load';
    const isSameList = (other: List): boolean =>
      other.statement.cause.step !== step && selection(other.statement) === selection(statement);
    lists.push({ statement, scope, table, earlier: staysOnPage ? lists.findLast(isSameList)?.scope : undefined });
  }
  return lists;
}

/** A row asked for by a unique value is no list, and neither is a preload. */
function isLookup({ columns: [ref], node, isEquality }: Condition, catalog: Catalog): boolean {
  const table = ref && catalog.find(ref.table);
  if (!table) return false;
  const isUnique = table.uniques.some((unique) => unique.includes(ref.column));
  const isLink = table.references.some(({ column }) => column === ref.column);
  const isAny = 'A_Expr' in node && node.A_Expr.kind === 'AEXPR_OP_ANY';
  return isAny ? isUnique || isLink : isEquality && isUnique && !isLink;
}

async function filtersOf(search: Search, list: List): Promise<Filter[]> {
  const { statement, scope, table, earlier } = list;
  const make = async (kind: Filter['kind'], columns: ColumnRef[], of: Scope, count: number): Promise<Filter> => {
    const results = await resultsOf(search, search.before, of, statement.params, count);
    search.found.addRead(results.flat());
    const rows = results.flatMap(([first]) => (first?.table === table ? [first.id] : []));
    const fields = columns.flatMap((ref) => fieldOf(search.catalog.find(ref.table), ref.column) ?? []);
    return { stepId: statement.cause.step.id, table: table.name, kind, columns: [...new Set(fields)].sort(), rows };
  };

  const chosen = conditionsOf(scope).filter((condition) => isChosen(condition, list));
  const filters: Filter[] = [];
  for (const condition of chosen)
    filters.push(await make('condition', condition.columns, negating(scope, condition), LEFT_OUT));
  const order = columnsIn(scope.select.sortClause, scope);
  const isResorted = earlier !== undefined && shapeOf(earlier.select.sortClause) !== shapeOf(scope.select.sortClause);
  if (order.length > 0 && (isResorted || chosen.length > 0))
    filters.push(await make(isResorted ? 'order' : 'listing', order, scope, 2));
  const { offset } = windowOf(scope, statement.params);
  if (offset > 0 && offset <= MAX_SKIPPED) filters.push(await make('page', order, scope, offset + 1));
  return filters;
}

/** Whether the person asked for the condition: it is new to the list, or its value is one that they gave. */
function isChosen(condition: Condition, { statement, earlier }: List): boolean {
  if (condition.columns.length === 0) return false;
  if (earlier && !conditionsOf(earlier).some(({ node }) => shapeOf(node) === shapeOf(condition.node))) return true;
  const { start, step } = statement.cause;
  const inQuery = [...new URL(start.url ?? '', 'http://host').searchParams.values()];
  const entered = step.type === 'select' ? step.options.map(({ value }) => value) : 'value' in step ? [step.value] : [];
  const given = [...inQuery, ...entered].flatMap((value) =>
    typeof value === 'string' && value ? value.toLowerCase() : [],
  );
  const values = condition.params.flatMap((number) => statement.params[number - 1] ?? []).map(termText);
  return values.some((value) => given.includes(value?.toLowerCase().replace(/^%|%$/g, '') ?? ''));
}

function shapeOf(part: unknown): string {
  return JSON.stringify(part ?? null, (key, value: unknown) =>
    /^(location|number)$|_(start|end)$/.test(key) ? undefined : value,
  );
}
