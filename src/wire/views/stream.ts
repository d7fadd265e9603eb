import { isObject } from '../../common/json';
import { WireError } from '../limits';

const APPEND = -1;
/** Changes wait until there are this many, or as many as rows, so that a merge costs the same at any length. */
const MIN_BATCH = 64;

export interface StreamRow<Content> {
  readonly id: string;
  readonly template: Content;
}

interface Insert {
  at: number;
  limit: number | undefined;
  updateOnly: boolean;
}

export interface StreamChange<Content> {
  ref: string;
  rows: StreamRow<Content>[];
  inserts: Map<string, Insert>;
  deletes: string[];
  reset: boolean;
}

/** The rows of a stream container. Only changes travel, so this keeps what the browser keeps in its DOM. */
export class Stream<Content> {
  #rows: readonly StreamRow<Content>[] = [];
  #pending: { before: Stream<Content>; change: StreamChange<Content> } | undefined;
  #backlog = 0;
  #settledLength = 0;

  constructor(
    readonly ref: string,
    readonly containerId: string | undefined,
  ) {}

  with(change: StreamChange<Content>): Stream<Content> {
    const next = new Stream<Content>(change.ref, this.containerId);
    next.#pending = { before: this, change };
    next.#backlog = this.#backlog + change.rows.length + 1;
    next.#settledLength = this.#settledLength;
    if (next.#backlog > Math.max(MIN_BATCH, next.#settledLength)) next.rows();
    return next;
  }

  rows(): readonly StreamRow<Content>[] {
    if (!this.#pending) return this.#rows;
    const changes = [this.#pending.change];
    let base = this.#pending.before;
    for (; base.#pending; base = base.#pending.before) changes.push(base.#pending.change);
    this.#rows = applyChanges(base.#rows, changes.reverse());
    this.#pending = undefined;
    this.#backlog = 0;
    this.#settledLength = this.#rows.length;
    return this.#rows;
  }
}

/** Reads `[ref, inserts, delete_ids, reset?]`. */
export function readStreamChange<Content>(value: unknown, rows: StreamRow<Content>[]): StreamChange<Content> {
  const [ref, listed, deletes, reset] = Array.isArray(value) ? (value as unknown[]) : [];
  // LiveView 0.20.0 sent the inserts as {id: [at, limit]}.
  const items = isObject(listed) ? Object.entries(listed).map((entry) => entry.flat()) : listed;
  if (!Array.isArray(items) || !items.every(Array.isArray) || !Array.isArray(deletes)) {
    throw new WireError('A stream is not [ref, inserts, delete_ids].');
  }
  const inserts = new Map<string, Insert>();
  for (const [id, at, limit, updateOnly] of items as unknown[][]) {
    inserts.set(idOf(id), {
      at: typeof at === 'number' ? at : APPEND,
      limit: typeof limit === 'number' ? limit : undefined,
      updateOnly: updateOnly === true,
    });
  }
  return { ref: idOf(ref), rows, inserts, deletes: deletes.map(idOf), reset: reset === true };
}

function idOf(value: unknown): string {
  return typeof value === 'object' ? '' : String(value);
}

function applyChanges<Content>(
  start: readonly StreamRow<Content>[],
  changes: StreamChange<Content>[],
): StreamRow<Content>[] {
  const byId = new Map(start.map((row) => [row.id, row]));
  let order = [...byId.keys()];
  for (const { rows, inserts, deletes, reset } of changes) {
    const removed = new Set(reset ? order : deletes.filter((id) => byId.has(id)));
    if (removed.size > 0) order = order.filter((id) => !removed.has(id));
    for (const id of removed) byId.delete(id);

    for (const row of rows) {
      const insert = inserts.get(row.id);
      const present = byId.has(row.id);
      if (insert?.updateOnly && !present && !removed.has(row.id)) continue;
      byId.set(row.id, row);
      if (present) continue;
      if (insert && insert.at >= 0) order.splice(insert.at, 0, row.id);
      else order.push(row.id);
      for (const id of trim(order, insert?.limit)) byId.delete(id);
    }
  }
  return order.flatMap((id) => byId.get(id) ?? []);
}

/** A positive limit keeps the first rows, a negative one the last. Returns the ids that it removed. */
function trim(order: string[], limit: number | undefined): string[] {
  if (limit === undefined) return [];
  return limit < 0 ? order.splice(0, order.length + limit) : order.splice(limit);
}
