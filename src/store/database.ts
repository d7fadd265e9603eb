import { type Collection, Dexie, type Table } from 'dexie';
import { UserError } from '../common/user-error';
import type { FlowData } from '../flow/data/data';
import type { Flow, FlowFile } from '../flow/flow';
import type { Step } from '../flow/step';

export const STORAGE_FULL =
  'The browser has no more room for Plume. Your flows are intact. Delete flows that you no longer need, or free some disk space.';

export interface FlowRow extends Pick<Flow, 'name' | 'baseUrl' | 'setup'> {
  id: string;
  /** The ends of the list of steps. */
  first: string | null;
  last: string | null;
  stepCount: number;
  /** Counts the transactions that changed the flow, so a reader can ask for the rows that are new to it. */
  revision: number;
  updatedAt: number;
  /** Set while the deletion can still be undone. */
  deletedAt?: number;
}

/** Steps form a linked list, so an edit writes three rows at most however long the flow is. */
export interface StepRow {
  flowId: string;
  id: string;
  previous: string | null;
  next: string | null;
  revision: number;
  /** Absent once the step is removed. The row stays, to say that it was removed and what followed it. */
  step?: Step;
}

export interface FileRow {
  flowId: string;
  name: string;
  revision: number;
  file: FlowFile;
}

/** A compressed page. `styles` are keys of the table of that name, whose rows many snapshots share. */
export interface SnapshotRow {
  flowId: string;
  stepId: string;
  kind: string;
  time: number;
  size: number;
  styles: string[];
  data: Uint8Array;
}

interface Tables {
  flows: Table<FlowRow, string>;
  steps: Table<StepRow, [string, string]>;
  files: Table<FileRow, [string, string]>;
  /** What the server did. A flow has one such row at most. */
  data: Table<{ flowId: string; revision: number; data: FlowData }, [string, number]>;
  snapshots: Table<SnapshotRow, [string, string, string]>;
  styles: Table<{ key: string; size: number; data: Uint8Array }, string>;
  values: Table<{ key: string; value: unknown }, string>;
}

export const database = new Dexie('plume') as Dexie & Tables;

database.version(1).stores({
  flows: 'id',
  steps: '[flowId+id], [flowId+revision]',
  files: '[flowId+name], [flowId+revision]',
  snapshots: '[flowId+stepId+kind], [time+size], *styles',
  styles: 'key, size',
  values: 'key',
});

database.version(2).stores({ data: '[flowId+revision]' });

/** The tables whose rows belong to a flow. Each has a primary key that starts with the flow's id. */
export const FLOW_PARTS: Table[] = [database.steps, database.files, database.data, database.snapshots];

/** A flow's rows that were written after the revision `since`. */
export function rowsSince<Row, Key>(table: Table<Row, Key>, flowId: string, since: number): Collection<Row, Key> {
  return table.where('[flowId+revision]').between([flowId, since], [flowId, Infinity], false, true);
}

/** Runs `work` as one transaction: all of it is stored, or none. */
export async function write<Result>(work: () => Promise<Result>): Promise<Result> {
  try {
    return await database.transaction('rw', database.tables, work);
  } catch (error) {
    if (!isQuotaError(error)) throw error;
    if ((await database.snapshots.count()) === 0) throw new StorageFullError(STORAGE_FULL);
    // Snapshots give way to steps.
    await Promise.all([database.snapshots.clear(), database.styles.clear()]);
    return write(work);
  }
}

/** Unlike other refusals, the same write can succeed later. */
export class StorageFullError extends UserError {
  override name = 'StorageFullError';
}

function isQuotaError(error: unknown): boolean {
  const { name, inner, failures } = (error ?? {}) as { name?: string; inner?: unknown; failures?: unknown[] };
  return name === 'QuotaExceededError' || [inner, ...(failures ?? [])].some((cause) => cause && isQuotaError(cause));
}
