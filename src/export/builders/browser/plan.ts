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

/** One tab of one user. Both are counted from 0. */
export interface Tab {
  user: number;
  index: number;
}

export type Move = { tab: Tab; step: Step } &
  /** `opens` is the tab that the step opens. A visit that `recalls` goes to that remembered address. */
  (
    | { kind: 'step'; opens?: Tab; recalls?: number }
    /** Opens a tab that no step opens. */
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

/** A target's code for each kind of move. */
export type MovePrinters<Result, Rest extends unknown[] = []> = {
  [Kind in Move['kind']]: (move: Move & { kind: Kind }, ...rest: Rest) => Result;
};

export function byKind<Result, Rest extends unknown[]>(
  table: MovePrinters<Result, Rest>,
  move: Move,
  ...rest: Rest
): Result {
  return (table[move.kind] as (move: Move, ...rest: Rest) => Result)(move, ...rest);
}

/** The steps, with the waits that a LiveView needs between them and no others. `retries` says that assertions wait. */
export function planMoves(steps: Step[], { retries = true } = {}): Move[] {
  return new Planner(steps, retries).plan();
}

export function userCount(moves: Move[]): number {
  return new Set([0, ...moves.map(({ tab }) => tab.user)]).size;
}

class Planner {
  readonly #moves: Move[] = [];
  readonly #tabs: Tab[];
  readonly #open: Set<Tab>;
  readonly #inField = new Set<Tab>();
  /** For a visit to a record's page, the step that first led there, and for that step its slot. */
  readonly #origins: Map<Step, Step>;
  readonly #slots: Map<Step | undefined, number>;
  /** The latest action that the server may not have answered yet, and the tab where that shows. */
  #unanswered: { step: ActionStep; tab: Tab } | undefined;

  constructor(
    private readonly steps: Step[],
    private readonly retries: boolean,
  ) {
    this.#tabs = tabsOf(steps);
    this.#open = new Set(this.#tabs.slice(0, 1));
    this.#origins = revisits(steps);
    this.#slots = new Map([...new Set(this.#origins.values())].map((step, slot) => [step, slot]));
  }

  plan(): Move[] {
    this.steps.forEach((step, index) => {
      const tab = this.#tabs[index] as Tab;
      this.#prepare(step, tab);
      const opens = this.#tabOpenedBy(step, tab);
      this.#moves.push({ kind: 'step', tab, step, opens, recalls: this.#slots.get(this.#origins.get(step)) });
      if (isAction(step)) this.#follow(step, index, opens);
      // A suggested assertion holds only once the reply has come.
      else if (step.type === 'assert_has' && showsEffect(step) && !changesPage(this.#unanswered?.step))
        this.#unanswered = undefined;
    });
    this.#settle();
    return this.#moves;
  }

  #prepare(step: Step, tab: Tab): void {
    if (this.#needsAnswer(step, tab)) this.#settle();
    if (!this.#open.has(tab)) this.#moves.push({ kind: 'open', tab, step });
    this.#open.add(tab);
    if (step.type === 'press' && !step.target && this.#inField.has(tab)) this.#moves.push({ kind: 'leave', tab, step });
    if (isAction(step)) this.#inField[leavesFocusInField(step) ? 'add' : 'delete'](tab);
    this.#moves.push(...awaitSlowElement(step, tab));
  }

  /** A key or a paste does not wait for its element, as a click does, and acts on what the typing before it has listed. */
  #needsAnswer(step: Step, tab: Tab): boolean {
    if (!this.#unanswered) return false;
    if (this.#unanswered.tab !== tab || step.type === 'press' || step.type === 'paste') return true;
    const holdsUp = !onlyTypes(this.#unanswered.step);
    return this.retries ? holdsUp && mustWait(step) : holdsUp || !isAction(step);
  }

  /** The next new tab of the same user, unless that begins with a visit of its own. */
  #tabOpenedBy(step: Step, { user }: Tab): Tab | undefined {
    if (!isAction(step) || step.lands?.by !== 'tab') return undefined;
    const next = this.#tabs.findIndex((other) => other.user === user && !this.#open.has(other));
    return this.steps[next]?.type === 'visit' ? undefined : this.#tabs[next];
  }

  #follow(step: ActionStep, index: number, opens: Tab | undefined): void {
    const tab = this.#tabs[index] as Tab;
    const path = newPathOf(step);
    const slot = this.#slots.get(step);
    const isAwaitedAnyway = this.retries && slot === undefined && assertsPath(this.steps, index + 1);
    if (path && !isAwaitedAnyway) this.#moves.push({ kind: 'arrive', tab, step, path });
    if (opens) this.#open.add(opens);
    if (opens || mayBeBusy(step)) this.#unanswered = { step, tab: opens ?? tab };
    if (slot === undefined) return;
    this.#settle();
    this.#moves.push({ kind: 'remember', tab, step, slot });
  }

  #settle(): void {
    if (this.#unanswered) this.#moves.push({ kind: 'settle', ...this.#unanswered });
    this.#unanswered = undefined;
  }
}

/** The tab of each step. Steps in one tab get the same object. */
function tabsOf(steps: Step[]): Tab[] {
  const users = new Map<string, { user: number; tabs: Map<number, Tab> }>();
  return steps.map(({ session = '', tab: number = 1 }) => {
    const owner = users.get(session) ?? { user: users.size, tabs: new Map<number, Tab>() };
    const tab = owner.tabs.get(number) ?? { user: owner.user, index: owner.tabs.size };
    users.set(session, owner);
    owner.tabs.set(number, tab);
    return tab;
  });
}

function awaitSlowElement(step: Step, tab: Tab): Move[] {
  const { awaits, css, frames, hosts } = targetOf(step) ?? {};
  if (!css || !awaits || awaits.timeout <= SHORTEST_WAIT_MS) return [];
  return [
    {
      kind: 'step',
      tab,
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
  return (
    isFieldStep(step) || (['press', 'paste', 'submit', 'focus'].includes(step.type) && targetOf(step) !== undefined)
  );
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
