import { pathnameOf } from '../../../flow/paths';
import type { ActionStep, Step } from '../../../flow/step';
import { isAction, isFieldStep, leadsAway, targetOf } from '../../../flow/step-kinds';
import { showsEffect } from '../../../flow/suggestions';
import { revisits } from '../ex-unit/visits';

/**
 * Matches while a LiveView is joining, or waits for the reply to an event. It drops clicks at such times.
 * A nested view loses `phx-connected` at its parent's next patch, so only root views must have that.
 */
export const BUSY =
  '[data-phx-session]:not([data-phx-parent-id]):not(.phx-connected), .phx-loading, [data-phx-ref-src]';

/** Every library waits this long for an element by itself. */
const SHORTEST_WAIT_MS = 2000;

/** One tab of one user, both counted from 0. */
export interface Seat {
  user: number;
  tab: number;
}

export type Move = { seat: Seat; step: Step } &
  /** `opens` is the tab that the step opens. A visit that `recalls` goes to that remembered address. */
  (
    | { kind: 'step'; opens?: Seat; recalls?: number }
    /** Opens a seat that no step opens. */
    | { kind: 'open' }
    /** Takes the focus out of a field, as the person did with a click that sent nothing. */
    | { kind: 'leave' }
    /** Waits until nothing matches `BUSY`. */
    | { kind: 'settle' }
    /** Waits for the address that the step led to. */
    | { kind: 'arrive'; path: string }
    /** Keeps the address, whose record ids are the test's own, for a later visit. */
    | { kind: 'remember'; slot: number }
  );

/** The steps, with the waits that a LiveView needs between them and no others. `retries` says that assertions wait. */
export function planMoves(steps: Step[], { retries = true } = {}): Move[] {
  const seats = seatsOf(steps);
  const open = new Set(seats.slice(0, 1));
  const inField = new Set<Seat>();
  const moves: Move[] = [];
  const origins = revisits(steps);
  const slots = new Map([...new Set(origins.values())].map((step, slot) => [step as Step | undefined, slot]));
  let pending: { move: Move; holdsUp: boolean } | undefined;
  const settle = (): void => {
    if (pending) moves.push(pending.move);
    pending = undefined;
  };
  steps.forEach((step, index) => {
    const seat = seats[index] as Seat;
    if (
      pending &&
      (pending.move.seat !== seat || (retries ? pending.holdsUp && mustWait(step) : pending.holdsUp || !isAction(step)))
    )
      settle();
    if (!open.has(seat)) moves.push({ kind: 'open', seat, step });
    open.add(seat);
    if (step.type === 'press' && !step.target && inField.has(seat)) moves.push({ kind: 'leave', seat, step });
    if (isAction(step)) inField[leavesFocusInField(step) ? 'add' : 'delete'](seat);
    moves.push(...awaitSlowElement(step, seat));
    const opensTab = isAction(step) && step.lands?.by === 'tab';
    const next = opensTab ? seats.findIndex((other) => other.user === seat.user && !open.has(other)) : -1;
    const opens = steps[next]?.type === 'visit' ? undefined : seats[next];
    moves.push({ kind: 'step', seat, step, opens, recalls: slots.get(origins.get(step)) });
    // A suggested assertion holds only once the reply has come.
    if (step.type === 'assert_has' && showsEffect(step) && !changesPage(pending?.move.step)) pending = undefined;
    if (!isAction(step)) return;
    const path = newPathOf(step);
    const slot = slots.get(step);
    if (path && (slot !== undefined || !retries || !assertsPath(steps, index + 1)))
      moves.push({ kind: 'arrive', seat, step, path });
    if (opens) open.add(opens);
    if (opens || mayBeBusy(step)) {
      pending = { move: { kind: 'settle', seat: opens ?? seat, step }, holdsUp: !onlyTypes(step) };
    }
    if (slot === undefined) return;
    settle();
    moves.push({ kind: 'remember', seat, step, slot });
  });
  settle();
  return moves;
}

export function userCount(moves: Move[]): number {
  return new Set([0, ...moves.map(({ seat }) => seat.user)]).size;
}

/** The seat of each step. Steps in one seat get the same object. */
function seatsOf(steps: Step[]): Seat[] {
  const users = new Map<string, { user: number; tabs: Map<number, Seat> }>();
  return steps.map(({ session = '', tab = 1 }) => {
    const owner = users.get(session) ?? { user: users.size, tabs: new Map<number, Seat>() };
    const seat = owner.tabs.get(tab) ?? { user: owner.user, tab: owner.tabs.size };
    users.set(session, owner);
    owner.tabs.set(tab, seat);
    return seat;
  });
}

function awaitSlowElement(step: Step, seat: Seat): Move[] {
  const { awaits, css, frames, hosts } = targetOf(step) ?? {};
  if (!css || !awaits || awaits.timeout <= SHORTEST_WAIT_MS) return [];
  return [
    {
      kind: 'step',
      seat,
      step: { id: step.id, type: 'assert_has', selector: css, frames, hosts, timeout: awaits.timeout },
    },
  ];
}

/** Other assertions retry until they hold, so they need no wait before them. */
function mustWait(step: Step): boolean {
  if (step.type === 'assert_path') return false;
  return step.type !== 'assert_has' || step.at !== undefined;
}

function leavesFocusInField(step: ActionStep): boolean {
  return isFieldStep(step) || (['press', 'submit', 'focus'].includes(step.type) && targetOf(step) !== undefined);
}

function changesPage(step: Step | undefined): boolean {
  if (!step || !isAction(step)) return false;
  return ['visit', 'reload', 'reconnect'].includes(step.type) || leadsAway(step);
}

function mayBeBusy(step: ActionStep): boolean {
  if (step.lands) return step.lands.live;
  if (changesPage(step) || !step.events) return step.page?.live !== false || step.type === 'visit';
  return step.events.some(({ type }) => type !== 'fetch' && type !== 'channel');
}

/** LiveView keeps a form's events in order, so the next step need not wait for a change. */
function onlyTypes(step: ActionStep): boolean {
  const changesOnly = step.events?.every(({ type }) => type === 'change') ?? true;
  return isFieldStep(step) && step.type !== 'upload' && !step.lands && changesOnly;
}

function newPathOf({ type, lands, page }: ActionStep): string | undefined {
  if (type === 'visit' || !lands?.path.startsWith('/') || lands.by === 'tab') return undefined;
  return page && pathnameOf(page) === pathnameOf(lands) ? undefined : pathnameOf(lands);
}

function assertsPath(steps: Step[], from: number): boolean {
  for (let index = from, step = steps[index]; step && !isAction(step); step = steps[++index]) {
    if (step.type === 'assert_path') return true;
    if (step.type !== 'assert_has') return false;
  }
  return false;
}
