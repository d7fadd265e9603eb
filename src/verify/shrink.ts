import { layOut } from '../export/setup/layout';
import { sessionTokens } from '../export/setup/plan';
import { isEntered, stepOfCheck } from '../flow/data/checks';
import type { DataRow, FlowData } from '../flow/data/data';
import { textsEntered } from '../flow/data/mentions';
import { Rows } from '../flow/data/rows';
import { isKind } from '../flow/data/terms';
import type { Step } from '../flow/step';
import { isAction, isHas } from '../flow/step-kinds';
import { type Culprit, isSuggested, type Planned, withoutCheck, withoutSuggestion, withPlan } from './attempt';
import { blame } from './blame';
import type { Lab } from './lab';
import { minimize } from './minimize';
import { Relevance } from './relevance';

const TRIES = { rows: 24, ties: 6, columns: 16 };

/** Drops the rows and columns that do not matter. It starts from those that the evidence names, which mostly suffice. */
export async function shrink(lab: Lab, data: FlowData, whole: Planned): Promise<Planned> {
  const rows = new Rows(data);
  const relevance = new Relevance(data, rows, whole.steps);
  const withRows = (attempt: Planned, kept: DataRow[]): Planned =>
    withPlan(attempt, { rows: kept.map(({ id }) => id) });
  const tokens = sessionTokens(data);
  const essential = [...new Set(relevance.essentialRows())].filter(({ id }) => !tokens.includes(id));
  const ties = relevance.bindingRows(essential).filter(({ id }) => !tokens.includes(id));

  const guess = (attempt: Planned): Planned => withGuessedColumns(attempt, data, rows, relevance);
  const smallest = guess(withRows(whole, essential));
  if (await lab.passes(smallest, whole)) return smallest;

  const attempt = await withoutCounts(lab, data, relevance, withRows(whole, [...essential, ...ties]));
  const isEnough = await lab.passes(attempt, whole);
  const others = rows.each(whole.plan.rows).filter((row) => !essential.includes(row) && !ties.includes(row));
  const works = (kept: DataRow[]): Promise<boolean> => lab.passes(withRows(attempt, [...essential, ...kept]), whole);
  const added = await minimize(isEnough ? ties : [...ties, ...others], works, isEnough ? TRIES.ties : TRIES.rows);
  return withFewerColumns(lab, rows, withRows(attempt, [...essential, ...added]), guess);
}

function withGuessedColumns(attempt: Planned, data: FlowData, rows: Rows, relevance: Relevance): Planned {
  const users = data.logins.map(({ user }) => ({ row: user, column: '' }));
  const looked = data.lookups.map(({ row }) => row).filter((id) => !sessionTokens(data).includes(id));
  const placed = layOut(data, rows, { ...attempt.plan, columns: {} }, [...users, ...data.passwords]).map(
    ({ row }) => row,
  );
  const wanted = rows.each([
    ...attempt.plan.rows,
    ...users.map(({ row }) => row),
    ...data.passwords.map(({ row }) => row),
  ]);
  const isOwn = (row: DataRow): boolean => wanted.includes(row) || (looked.includes(row.id) && !placed.includes(row));
  const kept = rows.all.filter((row) => row.before && isOwn(row));
  const columns = data.tables.map((table) => {
    const isToken = rows.each(sessionTokens(data)).some((row) => row.table === table.name);
    const all = attempt.plan.columns[table.name] ?? [];
    return [table.name, isToken ? all : relevance.columnsOf(table, kept).filter((name) => all.includes(name))];
  });
  return withPlan(attempt, { columns: Object.fromEntries(columns) });
}

async function withFewerColumns(
  lab: Lab,
  rows: Rows,
  attempt: Planned,
  guess: (attempt: Planned) => Planned,
): Promise<Planned> {
  const least = guess(attempt);
  const doubtful = Object.entries(attempt.plan.columns).flatMap(([table, names]) =>
    names.filter((name) => !least.plan.columns[table]?.includes(name)).map((name) => ({ table, name })),
  );
  // A flag, a status or a parent is likelier to matter than a text.
  const isLikely = ({ table, name }: (typeof doubtful)[number]): number =>
    Number(
      rows
        .in(table)
        .some(({ before = {} }) => typeof before[name] !== 'string' && !isKind(before[name], 'decimal', 'hidden')),
    );
  doubtful.sort((one, other) => isLikely(other) - isLikely(one));
  const withColumns = (kept: typeof doubtful): Planned => {
    const columns = Object.entries(least.plan.columns).map(([table, names]) => [
      table,
      [...names, ...kept.filter((each) => each.table === table).map(({ name }) => name)],
    ]);
    return withPlan(attempt, { columns: Object.fromEntries(columns) });
  };
  return withColumns(await minimize(doubtful, (kept) => lab.passes(withColumns(kept), attempt), TRIES.columns));
}

/** "41 books" holds only with all 41 rows. Where its step has another sign of its effect, such a suggestion goes. */
async function withoutCounts(lab: Lab, data: FlowData, relevance: Relevance, first: Planned): Promise<Planned> {
  const rows = new Rows(data);
  const entered = first.steps.flatMap(textsEntered);
  const without = (attempt: Planned, culprit: Culprit): Planned | undefined => {
    if (culprit.kind === 'check') {
      const { check } = culprit;
      const value = check.kind === 'written' ? rows.get(check.row)?.after?.[check.column] : undefined;
      return typeof value === 'number' && !isEntered(value, entered) ? withoutCheck(attempt, check) : undefined;
    }
    if (culprit.kind !== 'step' || !isSuggested(culprit.step) || !isHas(culprit.step)) return undefined;
    const { step } = culprit;
    const counts = step.count !== undefined || /\d/.test(step.text ?? '');
    const isAboutRow = rows.all.some((row) => row.stepId !== undefined && relevance.isSought(row, step));
    return counts && !isAboutRow && hasOtherSign(attempt, data, step) ? withoutSuggestion(attempt, step) : undefined;
  };
  let attempt = first;
  while (!(await lab.run(attempt)).passed) {
    const next = without(attempt, await blame(lab, attempt));
    // More rows are needed after all. No count must stand in the way of finding out which.
    if (!next) return attempt.steps.reduce((kept, step) => without(kept, { kind: 'step', step }) ?? kept, attempt);
    attempt = next;
  }
  return attempt;
}

function hasOtherSign({ steps, plan }: Planned, data: FlowData, assertion: Step): boolean {
  const action = steps.findLastIndex((step, index) => isAction(step) && index < steps.indexOf(assertion));
  const next = steps.findIndex((step, index) => isAction(step) && index > action);
  const others = steps
    .slice(action + 1, next < 0 ? undefined : next)
    .filter((step) => step !== assertion && isHas(step) && !step.guard);
  return (
    others.length > 0 || next >= 0 || plan.checks.some((check) => stepOfCheck(data, steps, check) === steps[action])
  );
}
