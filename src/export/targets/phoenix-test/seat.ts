import type { Flow } from '../../../flow/flow';
import type { ActionStep, Step } from '../../../flow/step';
import type * as ex from '../../builders/elixir';
import type { SavedPath } from '../../builders/in-process/addresses';
import { FormValues } from '../../builders/in-process/form-values';
import { TypedValues } from '../../builders/in-process/typed-values';
import type { Report } from '../../target';
import { ActiveForm } from './active-form';
import type { Has } from './calls';

/** One user's tab. Each is a PhoenixTest session of its own in the test. */
export class Seat {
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
    readonly parent?: Seat,
  ) {}

  loaded(live: boolean): void {
    this.live = live;
    this.staleConn = false;
    for (const memory of [this.values, this.active, this.typed]) memory.clear();
  }
}

/** One or more stages of a seat's pipeline. */
export interface Line {
  seat: Seat;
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
}

/** What planning one step reads and writes. */
export interface Plan {
  flow: Flow;
  report: Report;
  has: Has;
  step: Step;
  previous: Step | undefined;
  nextAction: ActionStep | undefined;
  seat: Seat;
  add(line: Omit<Line, 'seat'>): Line;
  /** The lines of field steps that sent nothing, by step. */
  silent: Map<Step, Line>;
  savedPath: SavedPath;
  /** Whether a later step fills in this form again. */
  refills(formKey: string): boolean;
}
