import { isSameJson } from '../common/json';
import { newId } from '../common/new-id';
import type { SentEvent } from '../flow/sent-event';
import type { ActionStep, Step } from '../flow/step';
import type { Entered } from '../effects/scene';
import type { Digest } from '../effects/digest';
import type { Effect } from '../locate/phoenix-test/predict';
import type { TestView } from '../locate/test-view';
import type { RecorderHost } from './host';

type WithoutId<Each> = Each extends unknown ? Omit<Each, 'id'> : never;
export type NewAction = WithoutId<ActionStep>;

/** Something that the person did. It becomes a step once it is seen to have an effect. */
export interface Draft {
  readonly id: string;
  readonly kind: 'click' | 'field' | 'key' | 'focus' | 'motion' | 'page';
  /** When the person last added to it. */
  time: number;
  /** The page is still handling its input event. */
  running?: boolean;
  element?: Element;
  /** The element and its ancestors, as they were: the page may take an option away as soon as it is clicked. */
  around?: Element[];
  /** The page before it, and how many LiveViews had taken the page by then. */
  before: TestView | Digest;
  mounts: number;
  /** Describes it, at the latest when it becomes a step. */
  describe: (draft: Draft) => NewAction;
  /** The element in `before`, and what the PhoenixTest call for it does. */
  seen?: Element;
  effect?: Effect;
  /** What its form held, where that was in an earlier document. */
  entered?: Entered;
  step?: ActionStep;
  suggested: Step[];
  /** The key that was pressed, and whether it submitted a form. */
  key?: string;
  submits?: boolean;
  /** The click opened the file chooser. */
  opensChooser?: boolean;
  /** The field of the combobox in which it picked an option. */
  pickedIn?: Element;
  /** What its select held when it began. */
  held?: string[];
  /** Its field has changed since the form last sent it. */
  unsent?: boolean;
  /** When its field last changed, and whether the next change there is another step. */
  edited?: number;
  closed?: boolean;
  /** Its suggestions are final. */
  settled?: boolean;
}

export interface StepLogHooks {
  /** Runs before a new step is written, while `last` is still the step before it. */
  beforeStep(): void;
  /** The keys that every step of this page has. */
  place(): Pick<Step, 'session' | 'tab' | 'page'>;
  afterChange(): void;
}

const MAX_TIMES = 1000;
const MAX_TRAIL = 30;

/** Turns drafts into steps, and writes each change at once, since the page may be gone a moment later. */
export class StepLog {
  /** The latest thing that the person did, whether or not it is a step. */
  gesture: Draft | undefined;
  /** The latest action step. */
  last: Draft | undefined;
  /** The gesture in whose task a form was last submitted. Its event can leave much later, as after an upload. */
  submitting: Draft | undefined;
  /** The latest action steps, with no step of the user's own between them. */
  trail: Draft[] = [];
  readonly recent: { time: number; step: () => Step }[] = [];

  constructor(
    private readonly host: RecorderHost,
    private readonly hooks: StepLogHooks,
  ) {}

  /** Whether no step of any page has come after this one. */
  isLatest(draft: Draft | undefined): draft is Draft {
    return draft !== undefined && draft.id === this.host.memory().lastId;
  }

  commit(draft: Draft): ActionStep {
    if (draft.step) return draft.step;
    this.hooks.beforeStep();
    const step = { id: draft.id, ...this.hooks.place(), ...draft.describe(draft) } as ActionStep;
    draft.step = step;
    this.last = draft;
    this.trail = [...this.trail.slice(1 - MAX_TRAIL), draft];
    this.#insert(step, draft.time, () => draft.step ?? step);
    return step;
  }

  /** Writes only the keys that differ, so that what the user has edited meanwhile stays. */
  amend(draft: Draft, changes: Partial<ActionStep>): void {
    const step: Record<string, unknown> = this.commit(draft);
    const changed = Object.entries(changes).filter(([key, value]) => !isSameJson(value, step[key]));
    if (changed.length === 0) return;
    draft.step = { ...step, ...changes } as ActionStep;
    const set = Object.fromEntries(changed.filter(([, value]) => value !== undefined));
    const unset = changed.filter(([, value]) => value === undefined).map(([key]) => key);
    this.host.write({ op: 'update', id: draft.id, set, unset });
    this.hooks.afterChange();
  }

  /** `replaces` picks earlier events that this one makes stale, as each keystroke's change event does. */
  addEvent(draft: Draft, event: SentEvent, replaces?: (earlier: SentEvent) => boolean): void {
    const { events = [] } = this.commit(draft);
    // A script's request counts only as a step's sole effect. Beside any other it is most likely analytics.
    const kept = events.filter((earlier) => earlier.type !== 'fetch' && !replaces?.(earlier));
    this.amend(draft, { events: [...kept, event] });
  }

  /** Adds a step that has no draft, such as an assertion. */
  add(step: WithoutId<Step>): Step {
    this.hooks.beforeStep();
    this.trail = [];
    const added = { id: newId(), ...this.hooks.place(), ...step } as Step;
    this.#insert(added, Date.now(), () => added);
    return added;
  }

  retract(draft: Draft): void {
    for (const { id } of [draft, ...draft.suggested]) this.host.write({ op: 'remove', id });
    if (this.last === draft) this.last = undefined;
    this.trail = this.trail.filter((other) => other !== draft);
    const index = this.recent.findLastIndex(({ step }) => step().id === draft.id);
    if (index >= 0) this.recent.splice(index, 1);
  }

  #insert(step: Step, time: number, current: () => Step): void {
    this.host.write({ op: 'insert', step });
    this.host.remember({ lastId: step.id });
    if (this.recent.push({ time, step: current }) > MAX_TIMES) this.recent.shift();
    this.hooks.afterChange();
  }
}
