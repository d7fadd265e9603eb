import { clip } from '../common/units';
import { Setup } from '../export/setup';
import { type Plan, sessionTokens, wholePlan } from '../export/setup/plan';
import { checkSentence } from '../flow/data/check-sentence';
import type { FlowData } from '../flow/data/data';
import { Rows } from '../flow/data/rows';
import type { Flow } from '../flow/flow';
import { stepSentence } from '../flow/sentence';
import type { Attempt, Culprit, Planned } from './attempt';
import { withLastingDates } from './calendar';
import { withoutPlaces } from './id-selectors';
import { adoptIdioms, type Conventions } from './idioms';
import type { Lab } from './lab';
import { withDownloadedRows } from './list-remedies';
import { prove } from './prove';
import { repair } from './repair';
import type { FlowReport } from './report';
import { shrink } from './shrink';

const MAX_LINES = 50;
const MAX_LINE_LENGTH = 600;

export interface Verified {
  /** With the steps of its test, and only the rows that the test needs. */
  flow: Flow;
  plan?: Plan;
  report: FlowReport;
}

/** Runs a flow's test, makes it small and idiomatic, and tries it against faults. */
export async function verifyFlow(
  lab: Lab,
  conventions: Conventions,
  onProgress: (text: string) => void,
): Promise<Verified> {
  const { flow } = lab;
  const { data, name } = flow;
  const enabled = flow.steps.filter(({ disabled }) => !disabled);
  const steps = data ? withDownloadedRows(enabled, data, new Rows(data)) : enabled;
  const first = { steps, plan: data && { ...wholePlan(data, steps), imported: conventions.imported } };

  onProgress('Running the test');
  const { attempt: passing, notes: mends, culprit } = await repair(lab, first, conventions);
  const notes = [...(data?.notes ?? []), ...mends];
  if (culprit) {
    const message = (await lab.run(passing)).failures[0]?.message ?? 'ExUnit ran no test.';
    const failure = { ...placeOf(culprit, flow), message: shortened(message) };
    return { flow, report: { name, passed: false, failure, notes, catches: [], misses: [], checks: [] } };
  }

  let small: Attempt = passing;
  if (data && passing.plan) {
    onProgress('Dropping the rows that do not matter');
    const shrunk = await shrink(lab, data, await withoutPlaces(lab, passing as Planned));
    for (const next of [shrunk, await adoptIdioms(lab, data, shrunk, conventions)])
      if (await lab.passes(next, passing)) small = next;
  }
  onProgress('Trying the test against faults');
  const { attempt: proven, catches, misses } = await prove(lab, small);
  const attempt = proven.plan ? await withLastingDates(lab, proven as Planned) : proven;
  const checks = data ? (attempt.plan?.checks ?? []).map((check) => checkSentence(data, check)) : [];
  return {
    flow: { ...flow, steps: attempt.steps, data: data && attempt.plan && neededData(data, attempt as Planned) },
    plan: attempt.plan,
    report: { name, passed: true, notes, catches, misses, checks },
  };
}

/** A failed lookup prints the whole page, with its signed session. */
function shortened(message: string): string {
  const lines = message
    .replace(/ data-phx-(session|static)="[^"]*"/g, '')
    .trimEnd()
    .split('\n');
  const kept = lines.length > MAX_LINES ? [...lines.slice(0, MAX_LINES - 10), '     …', ...lines.slice(-9)] : lines;
  return kept.map((line) => clip(line, MAX_LINE_LENGTH)).join('\n');
}

function placeOf(culprit: Culprit, { steps }: Flow): { stepId?: string; place: string } {
  if (culprit.kind !== 'step') return { place: 'Its setup' };
  const { step } = culprit;
  return { stepId: step.id, place: `Step ${steps.findIndex(({ id }) => id === step.id) + 1} (${stepSentence(step)})` };
}

/** What the test sets up or the flow writes, with the parents and the session's token that a replay needs too. */
function neededData(data: FlowData, { steps, plan }: Planned): FlowData {
  const rows = new Rows(data);
  const placed = new Setup(data, steps, plan).placed.map(({ row }) => row);
  const kept = new Set([...placed, ...rows.each(sessionTokens(data)), ...rows.all.filter((row) => !row.before)]);
  for (const row of kept) {
    const changed = Object.entries(row.after ?? {}).flatMap(
      ([column, value]) => rows.parentAt(row, column, value) ?? [],
    );
    for (const parent of [...rows.linksOf(row).map((link) => link.parent), ...changed]) kept.add(parent);
  }
  const has = (id: string): boolean => kept.has(rows.get(id) as (typeof placed)[number]);
  const withKept = <Item extends { rows: string[] }>(item: Item): Item => ({ ...item, rows: item.rows.filter(has) });
  return {
    ...data,
    rows: rows.all.filter((row) => kept.has(row)),
    lookups: data.lookups.filter(({ row }) => has(row)),
    filters: data.filters.map(withKept),
    downloads: data.downloads.map(withKept),
  };
}
