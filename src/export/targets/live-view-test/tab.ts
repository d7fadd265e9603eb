import type { Flow } from '../../../flow/flow';
import { isAction } from '../../../flow/step-kinds';
import * as ex from '../../builders/elixir';
import type { SavedPath } from '../../builders/in-process/addresses';
import { liveViewTest } from '../../builders/in-process/event-calls';
import { FormValues } from '../../builders/in-process/form-values';
import { PageReads } from '../../builders/in-process/page-reads';
import { TypedValues } from '../../builders/in-process/typed-values';
import type { Job, Report } from '../../target';

export interface Surroundings {
  flow: Flow;
  report: Report;
  /** LiveView before 1.1 parses with Floki, and matches text as it is written. */
  floki: boolean;
  /** The variables that hold addresses with record ids, by the recorded path. */
  savedPaths: Map<string, string>;
  /** Some step reads a record id from the root layout, which only the first response holds. */
  readsLayout: boolean;
}

export function surroundingsOf({ flow, report }: Job, floki: boolean): Surroundings {
  const events = flow.steps.flatMap((step) => (isAction(step) && step.events) || []);
  const readsLayout = events.some((event) => 'reads' in event && event.reads?.some(({ place }) => place === 'layout'));
  return { flow, report, floki, savedPaths: new Map(), readsLayout };
}

/** One user's tab: the variables that hold its `conn` and its view, and what is known of its page. */
export class Tab {
  readonly values = new FormValues();
  readonly typed = new TypedValues();
  /** Undefined until a page is open. */
  live: boolean | undefined;
  /** A string is an address that the test has just asserted. Undefined after a step whose effect is not known. */
  url: string | ex.Expr | undefined;

  constructor(
    readonly around: Surroundings,
    readonly conn = 'conn',
    readonly view = 'view',
  ) {}

  readonly savedPath: SavedPath = (path) => {
    const name = this.around.savedPaths.get(path);
    return name ? ex.raw(name) : undefined;
  };

  get html(): ex.Expr {
    return this.live ? liveViewTest('render', [ex.raw(this.view)]) : ex.raw(`${this.conn}.resp_body`);
  }

  reads(): PageReads {
    const { flow, floki } = this.around;
    return new PageReads({ files: flow.files, floki, html: this.html, response: ex.raw(`${this.conn}.resp_body`) });
  }

  opened(live: boolean, url: Tab['url']): void {
    this.live = live;
    this.url = url;
    this.values.clear();
    this.typed.clear();
  }
}
