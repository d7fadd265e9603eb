import { nounOf } from '../flow/data/check-sentence';
import { type Check, neighbourChecks, possibleChecks } from '../flow/data/checks';
import type { DataRow, Filter, FlowData } from '../flow/data/data';
import { isMade, Rows } from '../flow/data/rows';
import type { SentEvent } from '../flow/sent-event';
import type { ActionStep, Step } from '../flow/step';
import { isAction, isAssertion } from '../flow/step-kinds';
import type { Fault } from '../server/ops';
import { type Attempt, type Planned, withPlan } from './attempt';
import { leavingOut, listingInOrder } from './list-remedies';

const MAX_FIELDS = 10;
const MAX_NEIGHBOURS = 2;

/** A fault that bears on the flow. */
export interface Trial {
  fault: Fault;
  /** What it is, for a person: `price not saved`. */
  words: string;
  /** Attempts that may catch it, the least change first. */
  remedies?: (attempt: Planned) => Planned[];
  /** It is worth catching, but the flow is not about it, so a miss goes unsaid. */
  isAside?: boolean;
}

export function trialsFor({ steps }: Attempt, data: FlowData | undefined): Trial[] {
  const rows = data && new Rows(data);
  const trials = [
    ...(data && rows
      ? [...writeTrials(data, rows, steps), ...listTrials(data, rows, steps), ...sideEffectTrials(data, steps)]
      : []),
    ...handlerTrials(steps, data),
  ];
  // Of several steps that one fault would strike, the last is the flow's point.
  return [...new Map(trials.map((trial) => [JSON.stringify(trial.fault), trial])).values()];
}

function handlerTrials(steps: Step[], data: FlowData | undefined): Trial[] {
  const actions = steps.filter(isAction);
  const hasEffect = (step: ActionStep): boolean => {
    const next = steps[steps.indexOf(step) + 1];
    const isAsserted = next !== undefined && isAssertion(next) && !('guard' in next && next.guard === 'before');
    return isAsserted || step === actions.at(-1) || (data?.rows.some(({ stepId }) => stepId === step.id) ?? false);
  };
  return actions.filter(hasEffect).flatMap((step) => {
    const known = data?.handlers.filter(({ stepId }) => stepId === step.id);
    const sent = (step.events ?? []).flatMap((event) =>
      isHandled(event) ? [{ kind: 'event' as const, module: null, name: event.name }] : [],
    );
    return (known ?? sent)
      .filter(({ kind, name }) => kind !== 'event' || sent.some((event) => event.name === name))
      .map(({ kind, module, name }) => ({
        fault: { kind: `mute_${kind}` as const, module, name },
        words: kind === 'patch' ? 'new address ignored' : `"${name}" does nothing`,
      }));
  });
}

/** Not `lv:clear-flash` and the like, which LiveView answers itself. */
function isHandled(event: SentEvent): event is SentEvent & { name: string } {
  return 'name' in event && event.type !== 'channel' && !event.name.startsWith('lv:');
}

function writeTrials(data: FlowData, rows: Rows, steps: Step[]): Trial[] {
  const checks = possibleChecks(data, steps);
  const adding =
    (added: Check[]): Trial['remedies'] =>
    (attempt) => [withChecks(attempt, added)];
  return rows.each(new Set(checks.flatMap((check) => ('row' in check ? check.row : [])))).flatMap((row): Trial[] => {
    const { table } = row;
    const noun = rows.tableOf(row).join?.association.replaceAll('_', ' ') ?? nounOf(rows, row);
    const own = checks.filter((check) => 'row' in check && check.row === row.id);
    const fields = own.flatMap((check) => (check.kind === 'written' ? [check] : [])).slice(0, MAX_FIELDS);
    const isBeside = row.deleted && rows.linksOf(row).some(({ parent }) => parent.deleted);
    const lost: Trial = {
      fault: { kind: 'lose_write', table },
      words: `${noun} not ${row.deleted ? 'deleted' : 'saved'}`,
      remedies: adding(own),
      isAside: isBeside,
    };
    return [
      lost,
      ...fields.map((check): Trial => ({
        fault: { kind: 'ignore_field', table, field: check.column },
        words: `${check.column.replace(/^(.*)_id$/, `${noun}'s $1`).replaceAll('_', ' ')} not saved`,
        remedies: adding([check]),
      })),
      ...(isMade(row) || rows.tableOf(row).join || isBeside ? [] : [spreadTrial(rows, row, noun)]),
    ];
  });
}

function spreadTrial(rows: Rows, row: DataRow, noun: string): Trial {
  const neighbours = neighbourChecks(rows, row);
  const remedies = (attempt: Planned): Planned[] => {
    const isPresent = (check: Check): number => Number('row' in check && attempt.plan.rows.includes(check.row));
    const nearest = neighbours.toSorted((one, other) => isPresent(other) - isPresent(one));
    return nearest.slice(0, MAX_NEIGHBOURS).map((check) => withChecks(attempt, [check]));
  };
  const words = `wrong ${noun} ${row.deleted ? 'deleted' : 'changed'}`;
  return { fault: { kind: 'spread_write', table: row.table }, words, remedies, isAside: neighbours.length === 0 };
}

function listTrials(data: FlowData, rows: Rows, steps: Step[]): Trial[] {
  const trialsOf = (filter: Filter): Trial[] => {
    const { table, columns, kind } = filter;
    const by = columns.filter(
      (name) => columns.length === 1 || !data.tables.find((each) => each.name === table)?.key.includes(name),
    );
    const what = by.map((name) => name.replace(/_id$/, '').replaceAll('_', ' ')).join(' and ');
    const inOrder = (attempt: Planned): Planned[] => listingInOrder(attempt, rows, filter);
    const reversed: Trial = {
      fault: { kind: 'reverse_order', table },
      words: `order by ${what} reversed`,
      remedies: inOrder,
    };
    if (kind === 'condition')
      return [
        {
          fault: { kind: 'drop_condition', table, fields: columns },
          words: `filter on ${what} ignored`,
          remedies: (attempt) => leavingOut(attempt, rows, filter),
        },
      ];
    if (kind === 'listing')
      return data.filters.some((other) => other.table === table && other.kind === 'order')
        ? []
        : [{ ...reversed, isAside: true }];
    return kind === 'order'
      ? [reversed, { fault: { kind: 'drop_order', table }, words: `order by ${what} dropped`, remedies: inOrder }]
      : [];
  };
  return data.filters.filter(({ stepId }) => steps.some(({ id }) => id === stepId)).flatMap(trialsOf);
}

function sideEffectTrials({ emails, jobs }: FlowData, steps: Step[]): Trial[] {
  const isCaused = ({ stepId }: { stepId: string }): boolean => steps.some(({ id }) => id === stepId);
  return [
    ...emails.filter(isCaused).map((): Trial => ({ fault: { kind: 'lose_email' }, words: 'email not sent' })),
    ...jobs
      .filter(isCaused)
      .map((): Trial => ({ fault: { kind: 'lose_write', table: 'oban_jobs' }, words: 'job not queued' })),
  ];
}

function withChecks(attempt: Planned, added: Check[]): Planned {
  const all = [...attempt.plan.checks, ...added];
  return withPlan(attempt, { checks: [...new Map(all.map((check) => [JSON.stringify(check), check])).values()] });
}
