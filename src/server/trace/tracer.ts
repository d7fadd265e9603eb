import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { readTraceEvent, type TraceEvent } from '../../wire/trace/events';
import { TraceMask } from '../../wire/trace/mask';
import type { Batch } from '../../wire/trace/protocol';
import { ServerLog } from '../../wire/trace/server-log';
import { type Value, valueSchema } from '../../wire/trace/value';
import type { Probe } from '../ops';

const BATCH_MS = 40;
/** It must fit into one message to the extension. */
const HISTORY = { traces: 20_000, size: 16_000_000 };

const startedSchema = z.object({ redacted: z.array(z.string()) });
const tracers = new WeakMap<Probe, Tracer>();

/** The app's one tracer, which starts at the first call. The app must be running. */
export function tracerOf(probe: Probe): Tracer {
  const tracer = tracers.get(probe) ?? new Tracer(probe);
  tracers.set(probe, tracer);
  return tracer;
}

/** Takes the probe's trace, removes its secrets, and keeps the recent part. Nothing unmasked goes further than this. */
export class Tracer {
  readonly run = randomUUID();
  readonly started: Promise<void>;
  readonly #log = new ServerLog(HISTORY);
  readonly #listeners = new Set<(batch: Batch) => void>();
  #mask: TraceMask | undefined;
  #pending: TraceEvent[] = [];
  #number = 0;

  constructor(private readonly probe: Probe) {
    probe.listen((event) => {
      if (event.event !== 'trace') return;
      if (this.#pending.push(readTraceEvent(event)) === 1) setTimeout(() => this.#flush(), BATCH_MS).unref();
    });
    this.started = probe.ask('trace', { do: 'start' }).then((answer) => {
      this.#mask = new TraceMask(new Set(startedSchema.parse(answer).redacted));
      this.#flush();
    });
    // Whoever needs the trace hears of the failure.
    this.started.catch(() => undefined);
  }

  /** Assigns are collected for as long as anyone listens. Gives a function that ends the listening. */
  listen(listener: (batch: Batch) => void): () => void {
    if (this.#listeners.add(listener).size === 1) this.#collectAssigns(true);
    return () => {
      if (this.#listeners.delete(listener) && this.#listeners.size === 0) this.#collectAssigns(false);
    };
  }

  /** A view's assigns may be older than what is kept, so listeners then get them afresh. */
  history(): Batch {
    this.#flush();
    if (this.#listeners.size > 0) this.#collectAssigns(true);
    return { run: this.run, number: this.#number, events: this.#log.events() };
  }

  /** Returns once all that the app has done so far has been given to the listeners, or the app is gone. */
  async catchUp(): Promise<void> {
    await this.probe.ask('flush', null).catch(() => undefined);
    this.#flush();
  }

  async more(id: number): Promise<Value | null> {
    await this.started;
    const part = valueSchema.nullable().parse(await this.probe.ask('trace', { do: 'more', id }));
    return part && (this.#mask?.value(part) ?? null);
  }

  /** Turning it on also has each view report all its assigns. It fails only when the app has stopped. */
  #collectAssigns(on: boolean): void {
    this.probe.ask('trace', { do: 'assigns', on }).catch(() => undefined);
  }

  #flush(): void {
    if (!this.#mask || this.#pending.length === 0) return;
    const batch = { run: this.run, number: ++this.#number, events: this.#mask.events(this.#pending.splice(0)) };
    for (const event of batch.events) this.#log.add(event);
    for (const listener of this.#listeners) listener(batch);
    // A lost change would leave an assign wrong from here on.
    if (this.#listeners.size > 0 && batch.events.some(({ type }) => type === 'dropped')) this.#collectAssigns(true);
  }
}
