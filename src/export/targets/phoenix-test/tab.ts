import type { Pick } from '../../../flow/combobox';
import type { Flow } from '../../../flow/flow';
import type { ActionStep, Step } from '../../../flow/step';
import { isAction, tabKey } from '../../../flow/step-kinds';
import type * as ex from '../../builders/elixir';
import type { SavedPath } from '../../builders/in-process/addresses';
import { isDownload } from '../../builders/in-process/events';
import { FormValues } from '../../builders/in-process/form-values';
import { TypedValues } from '../../builders/in-process/typed-values';
import type { Report } from '../../target';
import { ActiveForm } from './active-form';
import type { Has } from './calls';

/** One user's tab. Each is a PhoenixTest session of its own in the test. */
export class Tab {
  readonly values = new FormValues();
  readonly active = new ActiveForm(this.values);
  readonly typed = new TypedValues();
  /** Undefined until a page is open. */
  live: boolean | undefined;
  /** The session's `conn` still holds the response of a page that live navigation has left. */
  staleConn = false;

  constructor(
    readonly session: string | undefined,
    /** The tab whose cookies this one starts with. */
    readonly parent?: Tab,
  ) {}

  loaded(live: boolean): void {
    this.live = live;
    this.staleConn = false;
    for (const memory of [this.values, this.active, this.typed]) memory.clear();
  }

  /** A second session on the same page. A form that it sends has the values that were typed here. */
  aside(): Tab {
    const tab = Object.assign(new Tab(this.session, this), { live: this.live });
    for (const { step } of this.values.all()) tab.values.note(step);
    return tab;
  }

  landed({ by, live }: NonNullable<ActionStep['lands']>): void {
    if (by === 'load' || by === 'tab') this.loaded(live);
    if (by === 'navigate') this.staleConn = true;
  }
}

/** Gives each step of a flow, in turn, the tab in which the test does it. */
export class Tabs {
  readonly #byKey = new Map<string, Tab>();
  /** By user: the tab that was used last, and one that a step has opened and no step has entered yet. */
  readonly #latest = new Map<string | undefined, Tab>();
  readonly #opened = new Map<string | undefined, Tab>();
  readonly #lastSteps: Map<string, Step>;

  constructor(steps: Step[]) {
    this.#lastSteps = new Map(steps.map((step) => [tabKey(step), step]));
  }

  /** `leavesLiveView` says that following the step's link would end a LiveView that later steps still use. */
  enter(step: Step): { tab: Tab; leavesLiveView: boolean } {
    const { session } = step;
    const tab = this.#byKey.get(tabKey(step)) ?? this.#open(step);
    this.#latest.set(session, tab);
    if (!opensAside(step)) return { tab, leavesLiveView: false };
    const staysInUse = this.#lastSteps.get(tabKey(step)) !== step;
    const aside = staysInUse ? tab.aside() : tab;
    this.#opened.set(session, aside);
    return { tab: aside, leavesLiveView: staysInUse && tab.live === true };
  }

  #open(step: Step): Tab {
    const { session } = step;
    const opened = step.type === 'visit' ? undefined : this.#opened.get(session);
    const tab = opened ?? new Tab(session, this.#latest.get(session));
    this.#byKey.set(tabKey(step), tab);
    this.#opened.delete(session);
    return tab;
  }
}

/** What opens in a new tab or is downloaded leaves this tab's page as it is, so it gets a session of its own. */
function opensAside(step: Step): boolean {
  if (!isAction(step)) return false;
  return step.lands?.by === 'tab' || step.events?.some(isDownload) === true;
}

/** One or more stages of a tab's pipeline. */
export interface Line {
  tab: Tab;
  stages: ex.Stage[];
  /** The scope that the stages need, and the same calls for use without it. */
  within?: string;
  inline?: ex.Stage[];
  views?: string[];
  /** The page is another one afterwards, so no block goes on past it. */
  leaves?: boolean;
  /** The variable that keeps the session's path after this line. */
  savesPath?: string;
  /** A later call sends this line's value, so the line itself is not printed. */
  folded?: boolean;
  /** The pick in a combobox that it is a part of. */
  pick?: Pick;
}

export type NewLine = Omit<Line, 'tab'>;

/** What planning one step reads and writes. */
export interface Plan {
  flow: Flow;
  report: Report;
  has: Has;
  step: Step;
  previous: Step | undefined;
  /** The next few actions in the same tab. */
  laterActions(): ActionStep[];
  tab: Tab;
  add(line: NewLine): Line;
  /** The lines of field steps that sent nothing, by step. */
  silent: Map<Step, Line>;
  savedPath: SavedPath;
  /** Whether a later step fills in this form again. */
  refills(formKey: string): boolean;
}
