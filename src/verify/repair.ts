import type { Plan } from '../export/setup/plan';
import { checkSentence } from '../flow/data/check-sentence';
import type { FlowData } from '../flow/data/data';
import { Rows } from '../flow/data/rows';
import { isKind } from '../flow/data/terms';
import { stepSentence } from '../flow/sentence';
import type { Step } from '../flow/step';
import { isAction, isAssertion } from '../flow/step-kinds';
import type { Support } from '../server/ops';
import {
  type Attempt,
  type Culprit,
  isSuggested,
  type Planned,
  withoutCheck,
  withoutSuggestion,
  withPlan,
  withStep,
} from './attempt';
import { blame } from './blame';
import { byRowId } from './id-selectors';
import type { Lab } from './lab';
import { loginHelpersFor, makersFor } from './makers';

/** For an effect that reaches the page by a message, just after the step's own reply. */
const LATE_MS = 500;
const MAX_LOCATORS = 3;

export interface Repaired {
  attempt: Attempt;
  /** What was changed, in words. */
  notes: string[];
  /** Where it still fails. */
  culprit?: Culprit;
}

interface Mend {
  attempt: Attempt;
  note?: string;
}

/**
 * Changes how a failing test does things until it passes: its setup, its locators, and what Plume itself added.
 * What the person did or asserted stays as it is.
 */
export async function repair(lab: Lab, first: Attempt, support: Support): Promise<Repaired> {
  const { data } = lab.flow;
  const notes: string[] = [];
  let attempt = first;
  // A wrong setup makes true suggestions look false, so the other setups are tried before any is dropped.
  let setups = data ? otherSetups(data, support) : [];
  while (!(await lab.run(attempt)).passed) {
    const current = attempt;
    const culprit = await blame(lab, current);
    const changes = current.plan ? setups.flatMap((change) => change(current.plan as Plan, culprit)) : [];
    const ofSetup = changes.map((change) => ({ attempt: withPlan(current as Planned, change), note: noteOn(change) }));
    const mend =
      (await firstToGetFurther(lab, current, culprit, [
        ...ofSetup,
        ...byId(lab, current, culprit),
        ...otherWays(current, culprit),
      ])) ?? dropped(current, culprit, data);
    if (!mend) return { attempt, notes, culprit };
    if (!ofSetup.includes(mend as (typeof ofSetup)[number])) setups = [];
    notes.push(...(mend.note ? [mend.note] : []));
    attempt = mend.attempt;
  }
  return { attempt, notes };
}

async function firstToGetFurther(
  lab: Lab,
  attempt: Attempt,
  culprit: Culprit,
  mends: Mend[],
): Promise<Mend | undefined> {
  for (const mend of mends) {
    if (lab.source(mend.attempt) === undefined) continue;
    if ((await lab.run(mend.attempt)).passed) return mend;
    if (progressOf(mend.attempt, await blame(lab, mend.attempt)) > progressOf(attempt, culprit)) return mend;
  }
  return undefined;
}

function progressOf({ steps, plan }: Attempt, culprit: Culprit): number {
  if (culprit.kind === 'setup') return -1;
  if (culprit.kind === 'step') return steps.findIndex(({ id }) => id === culprit.step.id);
  return steps.length + (plan?.checks.indexOf(culprit.check) ?? 0);
}

type SetupChange = (plan: Plan, culprit: Culprit) => Partial<Plan>[];

function otherSetups(data: FlowData, support: Support): SetupChange[] {
  const rows = new Rows(data);
  const withMakers = (plan: Plan, table: string, makers: Plan['makers'][string][]): Partial<Plan>[] =>
    table in plan.makers ? [] : makers.map((maker) => ({ makers: { ...plan.makers, [table]: maker } }));
  const ownHashes = data.passwords.flatMap((cell) => {
    const [row, hash] = [rows.get(cell.row), rows.valueAt(cell)];
    return row && isKind(hash, 'hidden') && !hash.library ? rows.tableOf(row) : [];
  });
  return [
    // Only the app knows how it hashes this password.
    (plan) => ownHashes.flatMap((table) => withMakers(plan, table.name, makersFor(table, data, support))),
    (plan) => (plan.login.kind === 'session' ? loginHelpersFor(data, support).map((login) => ({ login })) : []),
    // A migration may have put the rows there.
    (plan, { kind }) =>
      kind === 'setup'
        ? data.tables.flatMap(({ name, schema }) => (schema ? withMakers(plan, name, [{ kind: 'existing' }]) : []))
        : [],
    (plan) => (plan.keepsKeys || data.rows.length === 0 ? [] : [{ keepsKeys: true }]),
  ];
}

function noteOn({ keepsKeys }: Partial<Plan>): string | undefined {
  return (
    (keepsKeys &&
      'The app depends on the ids of its rows in a way that no foreign key shows, so the test keeps the recorded ones and is not async.') ||
    undefined
  );
}

function byId(lab: Lab, attempt: Attempt, culprit: Culprit): Mend[] {
  const changed = culprit.kind === 'step' ? byRowId(lab, attempt, culprit.step) : undefined;
  return changed ? [{ attempt: changed }] : [];
}

function otherWays(attempt: Attempt, culprit: Culprit): Mend[] {
  if (culprit.kind !== 'step') return [];
  const { step } = culprit;
  if (isAssertion(step))
    return step.timeout || !step.page?.live ? [] : [{ attempt: withStep(attempt, { ...step, timeout: LATE_MS }) }];
  if (!isAction(step) || !('target' in step) || !step.target) return [];
  const { target, events } = step;
  const mend = (changed: Step, how: string): Mend => ({
    attempt: withStep(attempt, changed),
    note: `${stepSentence(step)}: ${how}.`,
  });
  const locators = (target.alternatives ?? []).slice(0, MAX_LOCATORS);
  const problem = { reason: "The plain call failed under the project's own libraries." };
  const unwrapped = {
    ...step,
    target: { ...target, locator: undefined, alternatives: undefined, problem },
    events: events?.map((event) => ({ ...event, own: undefined })),
  };
  const waits =
    target.serverCss && !target.awaits
      ? { ...target, awaits: { selector: target.serverCss, timeout: LATE_MS } }
      : undefined;
  return [
    ...(waits && step.page?.live ? [mend({ ...step, target: waits }, 'the test first waits for the element')] : []),
    ...locators.map((locator) =>
      mend({ ...step, target: { ...target, locator } }, 'its locator failed, so the test uses another'),
    ),
    ...(events?.length && target.locator
      ? [mend(unwrapped as Step, 'the plain call failed, so the test sends the recorded event')]
      : []),
  ];
}

function dropped(attempt: Attempt, culprit: Culprit, data: FlowData | undefined): Mend | undefined {
  const note = (sentence: string): string => `Dropped a suggestion that is false in a test: ${sentence}.`;
  if (culprit.kind === 'check' && data)
    return { attempt: withoutCheck(attempt, culprit.check), note: note(checkSentence(data, culprit.check)) };
  if (culprit.kind !== 'step' || !isSuggested(culprit.step)) return undefined;
  return { attempt: withoutSuggestion(attempt, culprit.step), note: note(stepSentence(culprit.step)) };
}
