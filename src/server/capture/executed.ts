import type { Term, Values } from '../../flow/data/term';
import { isKind, termText } from '../../flow/data/terms';
import { type Condition, conditionsOf } from '../sql/conditions';
import { readStatement, type Scope, type Statement } from '../sql/statement';
import { eventsOf } from './activities';
import type { Catalog, TableInfo } from './catalog';
import type { Caused } from './causes';
import { asUuid } from './moment';

/** A statement that the flow caused. */
export interface Executed extends Statement {
  cause: Caused;
  sql: string;
  params: Term[];
  returned: Values[];
  failed: boolean;
}

/** A statement's `column = value`. */
export interface Equality {
  table: TableInfo;
  column: string;
  value: Term;
}

/** A statement that a step repeats word for word is listed once, unless it writes. */
export async function executedBy(causes: Caused[], repos: string[]): Promise<Executed[]> {
  const parsed = new Map<string, Statement | undefined>();
  const executed = new Map<unknown, Executed>();
  for (const cause of causes) {
    for (const event of eventsOf(cause, 'statement').filter(({ repo }) => repos.includes(repo))) {
      const { sql, params, failed } = event;
      if (!parsed.has(sql)) parsed.set(sql, await readStatement(sql));
      const statement = parsed.get(sql);
      const key = statement?.target ? event : JSON.stringify([cause.step.id, sql, params]);
      const returned = event.returned.map(
        (row) => (isKind(row, 'map') ? Object.fromEntries(row.entries) : {}) as Values,
      );
      if (statement && !executed.has(key)) executed.set(key, { ...statement, cause, sql, params, returned, failed });
    }
  }
  return [...executed.values()];
}

export function equalitiesOf({ scopes, params }: Executed, catalog: Catalog): Equality[] {
  return scopes.flatMap((scope: Scope) =>
    conditionsOf(scope).flatMap((each) => equalityOf(each, params, catalog) ?? []),
  );
}

export function equalityOf(condition: Condition, params: Term[], catalog: Catalog): Equality | undefined {
  const [ref] = condition.columns;
  const table = condition.isEquality && ref ? catalog.find(ref.table) : undefined;
  const value = params[(condition.params[0] ?? 0) - 1];
  if (!table || !ref || value === undefined) return undefined;
  const isUuid = table.columns.some(({ name, type }) => name === ref.column && type === 'uuid');
  return { table, column: ref.column, value: isUuid ? asUuid(value) : value };
}

/** What each written row got from the statement's parameters, or back from the database. */
export function valuesWritten({ written, params, returned }: Executed): Values[] {
  return written.map((columns, index) => {
    const given = [...columns].flatMap(([column, number]) => (number ? [[column, params[number - 1] ?? null]] : []));
    return { ...Object.fromEntries(given), ...returned[index] } as Values;
  });
}

/** Whether two values of a column are equal, though one may be spelled as text. */
export function isSameValue(one: Term | undefined, other: Term | undefined): boolean {
  const spelling = (term: Term | undefined): string | undefined => (isKind(term, 'bytes') ? term.text : termText(term));
  return spelling(one) !== undefined && spelling(one) === spelling(other);
}
