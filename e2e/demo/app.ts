import type { IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { readSession, type Session } from './engine/session';
import type { Context, Route } from './engine/view';
import { DEFAULTS, type Settings } from './options';
import { metadataOf, Sandboxes } from './sandboxes';
import { Store } from './store';

/** Something that reached the server. */
export interface DemoEvent {
  /** `http`, `join`, `patch`, `crash`, or the type of a LiveView event: `click`, `form`, `keydown`, `blur`, `hook`. */
  type: string;
  /** The event's name, the HTTP method, or the path of a join or a patch. */
  name: string;
  path: string;
  /** Form values are under their full names, such as `product[name]`. */
  value: Record<string, unknown>;
  /** The sandbox metadata that came with it. */
  sandbox?: string;
}

/** Who is behind a request or a socket. */
export interface Visitor {
  session: Session;
  sandbox?: string;
}

/** The state of one running demo. */
export class App {
  readonly events: DemoEvent[] = [];
  readonly store = new Store(() => this.nextId++);
  readonly sandboxes = new Sandboxes(() => this.nextId++);
  readonly settings = { ...DEFAULTS };
  private nextId = 1;
  private randomState = 0;

  constructor(readonly routes: Route[]) {}

  reset(options: Partial<Settings>): void {
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    Object.assign(this.settings, { password: undefined }, DEFAULTS, Object.fromEntries(given));
    this.nextId = this.settings.firstId;
    this.randomState = this.settings.latency.seed;
    this.events.length = 0;
    for (const metadata of this.sandboxes.stores.keys()) this.sandboxes.close(metadata);
    this.store.clear();
    if (this.settings.seeded) this.store.seed();
  }

  visitorOf(request: IncomingMessage): Visitor {
    const sandbox = this.settings.sandbox ? metadataOf(request.headers['user-agent']) : undefined;
    return { session: readSession(request), sandbox };
  }

  contextOf({ session, sandbox }: Visitor): Pick<Context, 'store' | 'settings' | 'session'> {
    return { store: sandbox ? this.sandboxes.get(sandbox) : this.store, settings: this.settings, session };
  }

  async delay(): Promise<void> {
    const { maxMs } = this.settings.latency;
    if (maxMs > 0) await sleep(this.random() * maxMs, undefined, { ref: false });
  }

  /** A linear congruential generator: enough for delays, and the same for the same seed. */
  private random(): number {
    this.randomState = (Math.imul(this.randomState, 1_664_525) + 1_013_904_223) >>> 0;
    return this.randomState / 2 ** 32;
  }
}
