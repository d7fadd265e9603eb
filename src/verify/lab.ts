import { diffLines } from 'diff';
import { exportFlows, type ExportOptions } from '../export';
import type { Flow } from '../flow/flow';
import type { Fault, Probe, TestRun } from '../server/ops';
import { type Attempt, type Culprit, withoutCheck } from './attempt';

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
      const { code, refusals } = this.#export(attempt);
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

  /** Where a failing attempt fails. */
  async blame(attempt: Attempt): Promise<Culprit> {
    const { failures, total } = await this.run(attempt);
    if (total === 0) return { kind: 'setup' };
    for (const line of failures[0]?.lines ?? []) {
      const culprit = this.#ownerOf(line, attempt);
      if (culprit) return culprit;
    }
    return this.#bisect(attempt);
  }

  #export({ steps, plan }: Attempt): ReturnType<typeof exportFlows> {
    const { data } = this.flow;
    const plans = data && plan && new Map([[data, plan]]);
    return exportFlows([{ ...this.flow, steps }], { ...this.setting.options, plans, explains: false });
  }

  /** A line is of the smallest part without which it is not printed. That needs nothing of any target. */
  #ownerOf(line: number, attempt: Attempt): Culprit | undefined {
    const lines = (this.source(attempt) ?? '').split('\n');
    const start = lines.findIndex((text) => /^ +(test|feature) "/.test(text));
    const end = lines.findIndex(
      (text, index) =>
        index > start &&
        /^ {2,4}end$/.test(text) &&
        !lines[index + 1]?.startsWith('    ') &&
        /^( {2}defp? |end| {2}#|$)/.test(lines[index + 2] ?? ''),
    );
    if (line <= start + 1 || (end >= 0 && line > end)) return undefined;
    const bare = (source: string): string =>
      source.replace(/^ *(\w+ =\s+)?(\|> )?/gm, (cut) => cut.replace(/[^\n]/g, ''));
    const linesOf = (other: Attempt): number[] => removedLines(bare(lines.join('\n')), bare(this.#export(other).code));
    if (attempt.plan && this.#setupLines(attempt).includes(line)) return { kind: 'setup' };
    const parts = [
      ...attempt.steps.map((step) => ({
        culprit: { kind: 'step', step } as Culprit,
        lines: linesOf({ ...attempt, steps: attempt.steps.filter((each) => each !== step) }),
      })),
      ...(attempt.plan?.checks ?? []).map((check) => ({
        culprit: { kind: 'check', check } as Culprit,
        lines: linesOf(withoutCheck(attempt, check)),
      })),
    ];
    const owners = parts
      .filter((part) => part.lines.includes(line))
      .sort((one, other) => one.lines.length - other.lines.length);
    return owners[0]?.culprit;
  }

  /** The lines between the test's head and its first use of the browser or the conn. */
  #setupLines(attempt: Attempt): number[] {
    const lines = (this.source(attempt) ?? '').split('\n');
    const start = lines.findIndex((text) => /^ +(test|feature) "/.test(text));
    const first = lines.findIndex(
      (text, index) => index > start && /\b(visit|live|get|navigate_to)\(/.test(text) && !/Repo\.get\(/.test(text),
    );
    return Array.from(
      { length: Math.max((first < 0 ? lines.length : first) - start - 1, 0) },
      (_, index) => start + index + 2,
    );
  }

  /** A LiveView that crashes takes the test's process down, with no line of the test on the stack. */
  async #bisect(attempt: Attempt): Promise<Culprit> {
    const { steps, plan } = attempt;
    const passesUpTo = async (count: number): Promise<boolean> =>
      (await this.run({ steps: steps.slice(0, count), plan: plan && { ...plan, checks: [] } })).passed;
    let [good, bad] = [0, steps.length + 1];
    while (bad - good > 1) {
      const middle = Math.floor((good + bad) / 2);
      if (await passesUpTo(middle)) good = middle;
      else bad = middle;
    }
    const [step, check] = [steps[bad - 1], plan?.checks.at(-1)];
    if (step) return { kind: 'step', step };
    return check ? { kind: 'check', check } : { kind: 'setup' };
  }
}

/** The numbers, from 1, of the lines of `whole` that `part` lacks. */
function removedLines(whole: string, part: string): number[] {
  const numbers: number[] = [];
  let line = 1;
  for (const { added, removed, count } of diffLines(whole, part)) {
    if (removed) numbers.push(...Array.from({ length: count }, (_, index) => line + index));
    if (!added) line += count;
  }
  return numbers;
}
