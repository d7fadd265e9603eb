import { isStandardCss } from '../common/css';
import type { DataRow, Filter, FlowData } from '../flow/data/data';
import type { Rows } from '../flow/data/rows';
import { termText } from '../flow/data/terms';
import type { HasStep, Step } from '../flow/step';
import { isAction, isHas, pageAfter, targetOf } from '../flow/step-kinds';
import { type Planned, withPlan, withStep } from './attempt';

/** Where a page's own steps name no list, a run shows which of these holds its rows. */
const USUAL_ROWS = ['tbody tr', 'li', 'a', 'div'];
const MAX_SELECTORS = 3;

type Claim = Pick<HasStep, 'type' | 'selector' | 'text' | 'at'>;

/** Attempts that set up a row which the filter leaves out, and expect it not to be listed. */
export function leavingOut(attempt: Planned, rows: Rows, filter: Filter): Planned[] {
  const step = attempt.steps.find(({ id }) => id === filter.stepId);
  const [row] = rows
    .each(filter.rows)
    .sort((one, other) => Number(attempt.plan.rows.includes(other.id)) - Number(attempt.plan.rows.includes(one.id)));
  const text = row && labelOf(rows, row);
  if (!step || !row || !text) return [];
  const withRow = setUp(attempt, rows, [row], filter.columns);
  if (isAction(step) && isDownload(step))
    return [withStep(withRow, { ...step, download: { ...step.download, lacks: [text] } })];
  return [
    withRow,
    ...listSelectors(attempt.steps, step).map((selector) =>
      claiming(withRow, step, { type: 'refute_has', selector, text }),
    ),
  ];
}

/** Attempts that set up the list's first two rows, and expect the first to be first. */
export function listingInOrder(attempt: Planned, rows: Rows, filter: Filter): Planned[] {
  const step = attempt.steps.find(({ id }) => id === filter.stepId);
  const [first, second] = rows.each(filter.rows);
  const text = first && labelOf(rows, first);
  if (!step || !first || !second || !text || isDownload(step)) return [];
  // Whether a list keeps its usual order is worth a line only where the test asserts on that list anyway.
  const selectors = listSelectors(attempt.steps, step, filter.kind === 'order' ? USUAL_ROWS : []);
  if (filter.kind === 'listing' && step !== attempt.steps.findLast(isAction)) return [];
  const withRows = setUp(attempt, rows, [first, second], filter.columns);
  return selectors
    .slice(0, 2)
    .map((selector) => claiming(withRows, step, { type: 'assert_has', selector, text, at: 1 }));
}

/** The browser does not see a downloaded file. The server did, so the test expects the first row that it named. */
export function withDownloadedRows(steps: Step[], data: FlowData, rows: Rows): Step[] {
  return steps.map((step) => {
    const [row] = rows.each(data.downloads.find(({ stepId }) => stepId === step.id)?.rows ?? []);
    const text = row && labelOf(rows, row);
    return text && isAction(step) && !step.download?.holds
      ? { ...step, download: { ...step.download, holds: [text] } }
      : step;
  });
}

function isDownload(step: Step): boolean {
  return isAction(step) && (step.events?.some((event) => event.type === 'request' && event.download) ?? false);
}

function labelOf(rows: Rows, row: DataRow): string | undefined {
  const cell = rows.labelOf(row);
  return cell && termText(rows.valueAt(cell))?.split('\n')[0]?.trim();
}

function setUp(attempt: Planned, rows: Rows, added: DataRow[], by: string[]): Planned {
  const columns = { ...attempt.plan.columns };
  const labels = added.flatMap((row) => rows.labelOf(row) ?? []);
  const cells = [...labels, ...added.flatMap((row) => by.map((column) => ({ row: row.id, column })))];
  for (const { row, column } of cells) {
    const { name, columns: known, key } = rows.tableOf(rows.get(row) as DataRow);
    if (column in known && !(key.includes(column) && known[column]?.generated))
      columns[name] = [...new Set([...(columns[name] ?? []), column])];
  }
  return withPlan(attempt, {
    rows: [...new Set([...attempt.plan.rows, ...added.map(({ id }) => id), ...labels.map(({ row }) => row)])],
    columns,
  });
}

/** The steps on the page that the action led to, up to and with the next action. */
function stepsAfter(steps: Step[], action: Step): Step[] {
  const later = steps.slice(steps.indexOf(action) + 1);
  const next = later.findIndex(isAction);
  return next < 0 ? later : later.slice(0, next + 1);
}

function listSelectors(steps: Step[], action: Step, usual = USUAL_ROWS): string[] {
  const own = stepsAfter(steps, action).flatMap((step) => {
    if (!isHas(step)) return targetOf(step)?.row?.css ?? [];
    return step.row?.css ?? (step.about?.rows && isStandardCss(step.selector) ? step.selector : []);
  });
  return [...new Set([...own, ...usual])].slice(0, own.length + MAX_SELECTORS + 1);
}

function claiming(attempt: Planned, action: Step, claim: Claim): Planned {
  const { steps } = attempt;
  const isLeadIn = (step: Step): boolean => isAction(step) || (isHas(step) && step.guard === 'before');
  const end = steps.findIndex((step, index) => index > steps.indexOf(action) && isLeadIn(step));
  const about = { kind: 'row' as const, rows: [{ name: claim.text ?? '' }] };
  const id = `${action.id}-${claim.type}-${steps.length}`;
  const added = {
    id,
    session: action.session,
    tab: action.tab,
    page: pageAfter(action),
    suggested: true,
    about,
    ...claim,
  } as Step;
  const said = stepsAfter(steps, action).find(
    (step) =>
      isHas(step) &&
      step.suggested &&
      step.type === claim.type &&
      step.selector === claim.selector &&
      step.text === claim.text,
  );
  return {
    ...attempt,
    steps: said ? steps.with(steps.indexOf(said), added) : steps.toSpliced(end < 0 ? steps.length : end, 0, added),
  };
}
