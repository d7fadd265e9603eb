import { exportFlows, type ExportOptions } from '../export';
import type { Flow } from '../flow/flow';
import type { Fault, Probe, TestRun } from '../server/ops';
import type { Attempt } from './attempt';

export interface Outcome extends TestRun {
  passed: boolean;
}

export interface LabOptions {
  probe: Probe;
  options: ExportOptions;
  /** The test's path in its app, for messages and for the formatter's settings. */
  file: string;
  /** Changes a source just before it runs. */
  prepare?: (source: string) => string;
  signal?: AbortSignal;
}

/** Prints attempts at one flow's test, and runs them in the project. */
export class Lab {
  readonly #outcomes = new Map<string, Outcome>();
  readonly #sources = new WeakMap<Attempt, string | undefined>();

  constructor(
    readonly flow: Flow,
    readonly setting: LabOptions,
  ) {}

  /** How many runs there have been. */
  get runs(): number {
    return this.#outcomes.size;
  }

  /** Undefined when the target refuses a step. */
  source(attempt: Attempt): string | undefined {
    if (!this.#sources.has(attempt)) {
      const { code, refusals } = this.export(attempt);
      this.#sources.set(attempt, refusals.length > 0 ? undefined : code);
    }
    return this.#sources.get(attempt);
  }

  async run(attempt: Attempt, fault?: Fault): Promise<Outcome> {
    const source = this.source(attempt);
    if (source === undefined)
      return { passed: false, total: 0, failures: [], warnings: [], struck: false, reported: [] };
    return this.runSource(source, fault);
  }

  async runSource(source: string, fault?: Fault): Promise<Outcome> {
    const { probe, file, prepare, signal } = this.setting;
    signal?.throwIfAborted();
    const key = JSON.stringify([source, fault]);
    const known = this.#outcomes.get(key);
    if (known) return known;
    const run = await probe.ask('test', { source: prepare?.(source) ?? source, file, fault });
    const outcome = { ...run, passed: run.total > 0 && run.failures.length === 0 };
    this.#outcomes.set(key, outcome);
    return outcome;
  }

  /** A warning counts as a failure, since many projects run their tests with `--warnings-as-errors`. */
  async passes(attempt: Attempt, baseline: Attempt): Promise<boolean> {
    const { passed, warnings } = await this.run(attempt);
    return passed && warnings.length <= (await this.run(baseline)).warnings.length;
  }

  export({ steps, plan }: Attempt): ReturnType<typeof exportFlows> {
    const { data } = this.flow;
    const plans = data && plan && new Map([[data, plan]]);
    return exportFlows([{ ...this.flow, steps }], { ...this.setting.options, plans, explains: false });
  }
}
