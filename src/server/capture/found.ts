import { MAX_ROWS } from '../../flow/data/data';
import type { Term } from '../../flow/data/term';
import type { TableInfo } from './catalog';
import { isSameValue } from './executed';
import type { StoredRow } from './moment';

/** Rows that a statement names stop here, which leaves room for their parents. */
const MAX_READ_ROWS = MAX_ROWS * 0.7;

export interface FoundRow {
  /** As it was, or as the flow made it. */
  stored: StoredRow;
  isMade: boolean;
  /** The flow wrote to it. `now` is absent once it is deleted. */
  write?: { stepId: string; columns: Set<string>; now?: StoredRow };
  conflicts?: boolean;
}

/** The rows of a flow, as they are gathered. */
export class Found {
  readonly rows = new Map<string, FoundRow>();
  readonly notes = new Set<string>();

  /** Rows that a statement read. Gives those that there was room for. */
  addRead(rows: StoredRow[]): FoundRow[] {
    return rows.flatMap((stored) => this.add(stored, false, MAX_READ_ROWS) ?? []);
  }

  add(stored: StoredRow, isMade = false, limit = MAX_ROWS): FoundRow | undefined {
    if (stored.loaded === null)
      this.notes.add(`${stored.table.schema?.name} cannot load one of its rows, so the flow lacks it.`);
    else if (this.rows.has(stored.id)) return this.rows.get(stored.id);
    else if (this.rows.size < limit) return this.rows.set(stored.id, { stored, isMade }).get(stored.id);
    else this.notes.add(`The flow reads more rows than the limit of ${MAX_ROWS}, so it lacks some of them.`);
    return undefined;
  }

  withValue(table: TableInfo, column: string, value: Term | undefined): FoundRow | undefined {
    return [...this.rows.values()].find(
      ({ stored }) => stored.table === table && isSameValue(stored.raw[column], value),
    );
  }

  parentsOf({ stored }: FoundRow): FoundRow[] {
    return stored.table.references.flatMap(
      ({ column, parent, parentColumn }) => this.withValue(parent, parentColumn, stored.raw[column]) ?? [],
    );
  }
}
