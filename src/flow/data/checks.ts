import type { Step } from '../step';
import { isAction } from '../step-kinds';
import type { DataRow, FlowData } from './data';
import { holdsValue, textsEntered, textsSought } from './mentions';
import { isMade, Rows, valuesOf } from './rows';
import type { Term } from './term';
import { isKind, isSameTerm, showTerm, termText } from './terms';

/** Of many rows that one step writes alike, the first few tell as much as all. */
const MAX_ROWS_PER_TABLE = 3;
/** A status or a kind, which the app writes the same each time. A slug or a code has digits. */
const FIXED_WORD = /^[\p{L}_ ]{1,30}$/u;

/** What a test asserts after its steps, of what the page cannot show. */
export type Check =
  /** The flow made the row, deleted it, or left it. */
  | { kind: 'made' | 'gone' | 'stays'; row: string }
  /** The column holds what the flow wrote, or what it held before. */
  | { kind: 'written' | 'unchanged'; row: string; column: string }
  | { kind: 'email' | 'job'; index: number };

/** Every check that the recording bears out, for the steps that are still in the flow. */
export function possibleChecks(data: FlowData, steps: Step[]): Check[] {
  const rows = new Rows(data);
  const ids = new Set(steps.map(({ id }) => id));
  const entered = steps.flatMap(textsEntered);
  const written = rows.all.filter((row) => ids.has(row.stepId ?? '') && isCheckable(rows, row));
  const kindOf = (row: DataRow): string => `${row.table} ${row.stepId} ${isMade(row)} ${row.deleted}`;
  const first = written.filter(
    (row) => written.filter((other) => kindOf(other) === kindOf(row)).indexOf(row) < MAX_ROWS_PER_TABLE,
  );
  return [
    ...first.flatMap((row) => checksOf(rows, row, entered)),
    ...data.emails.flatMap(({ stepId, link }, index): Check[] =>
      ids.has(stepId) && !ids.has(link?.stepId ?? '') ? [{ kind: 'email', index }] : [],
    ),
    ...data.jobs.flatMap(({ stepId }, index): Check[] => (ids.has(stepId) ? [{ kind: 'job', index }] : [])),
  ];
}

/** The checks that a test starts with: a value that the page is asserted to show needs no second look. */
export function defaultChecks(data: FlowData, steps: Step[]): Check[] {
  const rows = new Rows(data);
  const isShown = (check: Check): boolean => {
    const row = check.kind === 'written' ? rows.get(check.row) : undefined;
    if (!row || !('column' in check)) return false;
    const later = steps
      .slice(steps.findIndex(({ id }) => id === row.stepId))
      .filter((step) => step.type === 'assert_has');
    return holdsValue(later.flatMap(textsSought), row.after?.[check.column]);
  };
  return possibleChecks(data, steps).filter((check) => !isShown(check));
}

/** A check that a row beside a changed or deleted one was left alone, for each such row that could show it. */
export function neighbourChecks(rows: Rows, row: DataRow): Check[] {
  const others = rows.in(row.table).filter((other) => other.before && !other.stepId);
  if (row.deleted) return others.map(({ id }) => ({ kind: 'stays', row: id }));
  const columns = Object.keys(row.after ?? {}).filter((name) => !rows.tableOf(row).columns[name]?.generated);
  return others.flatMap((other) => {
    const column = columns.find((name) => !isSameTerm(valuesOf(other)[name], row.after?.[name]));
    return column ? [{ kind: 'unchanged', row: other.id, column }] : [];
  });
}

/** A token's row is seen by its effect, a login. A table with no schema can be read only through an association. */
function isCheckable(rows: Rows, row: DataRow): boolean {
  const { schema, join, columns } = rows.tableOf(row);
  const isToken = Object.entries(valuesOf(row)).some(
    ([name, value]) => isKind(value, 'hidden') && value.as !== 'hash' && columns[name]?.unique,
  );
  return (
    (schema ?? join) !== undefined &&
    !(isToken && !rows.all.some((child) => rows.linksOf(child).some(({ parent }) => parent === row)))
  );
}

function checksOf(rows: Rows, row: DataRow, entered: string[]): Check[] {
  if (row.deleted) return [{ kind: 'gone', row: row.id }];
  const { columns, join } = rows.tableOf(row);
  const isForeseeable = ([name, value]: [string, Term]): boolean => {
    const { generated, parent, default: usual } = columns[name] ?? {};
    if (generated || join) return false;
    if (!isMade(row))
      return (
        typeof value !== 'string' ||
        parent !== undefined ||
        isEntered(value, entered) ||
        FIXED_WORD.test(value) ||
        value === ''
      );
    if (value === null || isKind(value, 'hidden')) return false;
    if (parent || isEntered(value, entered)) return true;
    return (
      !isSameTerm(value, usual) &&
      (typeof value !== 'string' || FIXED_WORD.test(value)) &&
      showTerm(value).length > 0 &&
      !/^[[{][\]}]$/.test(showTerm(value))
    );
  };
  const fields = Object.entries(row.after ?? {}).filter(isForeseeable);
  return [
    ...(isMade(row) ? [{ kind: 'made' as const, row: row.id }] : []),
    ...fields.map(([column]) => ({ kind: 'written' as const, row: row.id, column })),
  ];
}

/** Whether the person gave this value, as it is or as the app tidies it. */
export function isEntered(value: Term | undefined, entered: string[]): boolean {
  const tidy = (text: string): string => text.trim().toLowerCase().replaceAll('\r\n', '\n');
  const text = termText(value);
  return (
    text !== undefined &&
    entered.some((each) => tidy(each) === tidy(text) || (each.trim() !== '' && Number(each) === Number(text)))
  );
}

export function stepOfCheck(data: FlowData, steps: Step[], check: Check): Step | undefined {
  const stepId =
    'row' in check ? data.rows.find(({ id }) => id === check.row)?.stepId : data[`${check.kind}s`][check.index]?.stepId;
  return steps.find((step) => isAction(step) && step.id === stepId);
}
