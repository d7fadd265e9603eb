import type { Step } from '../flow/step';
import { database, type FlowRow, type StepRow } from './database';

/** One transaction's view of a flow's linked steps. `load` the steps that edits name, change them, then `save`. */
export class StepList {
  private readonly rows = new Map<string, StepRow>();
  private readonly changed = new Set<StepRow>();

  constructor(readonly flow: FlowRow) {}

  /** Reads these steps and all that an edit of them can touch: the ends, removed steps' followers, and neighbours. */
  async load(ids: (string | null | undefined)[]): Promise<void> {
    const reached: StepRow[] = [];
    let wanted = [...ids, this.flow.first, this.flow.last];
    while (wanted.length) {
      const rows = await this.read(wanted);
      rows.forEach((row) => reached.push(row));
      wanted = rows.filter((row) => !row.step).map((row) => row.next);
    }
    await this.read(reached.flatMap((row) => [row.previous, row.next]));
  }

  row(id: string): StepRow | undefined {
    return this.rows.get(id);
  }

  /** The step that would follow one put after `after`. A removed step still marks its place. */
  follower(after: string | null | undefined): string | null {
    if (after === null) return this.flow.first;
    let next = after === undefined ? null : (this.row(after)?.next ?? null);
    while (next !== null) {
      const row = this.row(next);
      if (row?.step) break;
      next = row?.next ?? null;
    }
    return next;
  }

  link(step: Step, next: string | null): void {
    const previous = next === null ? this.flow.last : (this.row(next)?.previous ?? null);
    const row = this.row(step.id) ?? { flowId: this.flow.id, id: step.id, revision: 0, previous, next };
    this.rows.set(step.id, row);
    this.change(row, { step, previous, next });
    this.join(previous, step.id);
    this.join(step.id, next);
    this.flow.stepCount++;
  }

  unlink(row: StepRow): void {
    this.join(row.previous, row.next);
    this.change(row, { step: undefined });
    this.flow.stepCount--;
  }

  change(row: StepRow, values: Partial<StepRow>): void {
    this.changed.add(Object.assign(row, values, { revision: this.flow.revision }));
  }

  async save(): Promise<void> {
    await database.steps.bulkPut([...this.changed]);
  }

  private async read(ids: (string | null | undefined)[]): Promise<StepRow[]> {
    const missing = [...new Set(ids)].filter((id): id is string => typeof id === 'string' && !this.rows.has(id));
    const found = await database.steps.bulkGet(missing.map((id) => [this.flow.id, id]));
    const rows = found.filter((row) => row !== undefined);
    for (const row of rows) this.rows.set(row.id, row);
    return rows;
  }

  private join(previous: string | null, next: string | null): void {
    const before = previous === null ? undefined : this.row(previous);
    const after = next === null ? undefined : this.row(next);
    if (before) this.change(before, { next });
    else this.flow.first = next;
    if (after) this.change(after, { previous });
    else this.flow.last = previous;
  }
}
