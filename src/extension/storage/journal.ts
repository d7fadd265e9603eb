import { newId } from '../../common/new-id';
import type { Edit } from '../../flow/edit';
import { localArea } from './areas';

export const JOURNAL_PREFIX = 'journal:';
/** The key that says why the worker could not store entries. Removing it makes the worker try again. */
export const STORAGE_ERROR = 'storageError';

export interface JournalEntry {
  flowId: string;
  edits: Edit[];
}

/**
 * A page's way to the database. A message to a stopped worker is lost when the page leaves, but a write to storage is
 * not, so each batch of edits goes there under a key of its own, and the worker drains them in the keys' order.
 */
export class Journal {
  readonly #writer = newId();
  #batch: Edit[] = [];
  #time = 0;
  #count = 0;
  #written: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly flowId: string,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** The batch leaves in a microtask, which still runs before the page can. */
  write(edit: Edit): void {
    if (this.#batch.push(edit) === 1) queueMicrotask(() => void this.flush());
  }

  flush(): Promise<unknown> {
    if (this.#batch.length === 0) return this.#written;
    const entry: JournalEntry = { flowId: this.flowId, edits: this.#batch };
    this.#batch = [];
    this.#time = Math.max(this.#time, Date.now());
    const key = `${JOURNAL_PREFIX}${this.#time}:${this.#writer}:${String(this.#count++).padStart(9, '0')}`;
    return (this.#written = localArea.write(key, entry).catch(this.onError));
  }
}
