import { newId } from '../../common/new-id';
import type { Memory } from '../../record/host';
import { sessionArea } from './areas';

const KEY = 'memory';

interface Stored {
  flowId: string;
  revision: number;
  memory: Memory;
}

export async function resetMemory(flowId: string, known: Partial<Memory>): Promise<void> {
  const memory: Memory = {
    salt: newId(),
    secrets: {},
    typed: {},
    files: {},
    tabs: {},
    paths: {},
    deferred: [],
    ...known,
  };
  await sessionArea.write(KEY, { flowId, revision: 0, memory } satisfies Stored);
}

export async function clearMemory(): Promise<void> {
  await sessionArea.write(KEY, undefined);
}

export async function readMemory(): Promise<Stored | undefined> {
  return sessionArea.read<Stored>(KEY);
}

/** One page's copy of the recording's memory. Reads are synchronous, and other pages' writes come in as they land. */
export class SharedMemory {
  #dirty = false;

  constructor(
    private stored: Stored,
    private readonly signal: AbortSignal,
  ) {
    // It reads again, as a write may have landed since `stored` was read.
    sessionArea.watch<Stored>(KEY, (latest) => this.#accept(latest), signal);
  }

  get(): Memory {
    return this.stored.memory;
  }

  set(changes: Partial<Memory>): void {
    // By the clock, so that the latest write wins whichever page made it.
    const revision = Math.max(this.stored.revision + 1, Date.now());
    this.stored = { ...this.stored, revision, memory: { ...this.stored.memory, ...changes } };
    if (this.#dirty) return;
    this.#dirty = true;
    queueMicrotask(() => {
      this.#dirty = false;
      if (!this.signal.aborted) void sessionArea.write(KEY, this.stored);
    });
  }

  #accept(other: Stored | undefined): void {
    if (other?.flowId === this.stored.flowId && other.revision > this.stored.revision) this.stored = other;
  }
}
