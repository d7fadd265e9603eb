import browser from 'webextension-polyfill';
import { newId } from '../flow/step-kinds';
import type { Memory } from '../record/host';

const KEY = 'memory';

interface Stored {
  flowId: string;
  revision: number;
  memory: Memory;
}

/** `storage.session` never reaches the disk, and is emptied when the browser or the extension restarts. */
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
  await browser.storage.session.set({ [KEY]: { flowId, revision: 0, memory } satisfies Stored });
}

export async function clearMemory(): Promise<void> {
  await browser.storage.session.remove(KEY);
}

export async function readMemory(): Promise<Stored | undefined> {
  return (await browser.storage.session.get(KEY))[KEY] as Stored | undefined;
}

/** One page's copy of the recording's memory. Reads are synchronous, and other pages' writes come in as they land. */
export class SharedMemory {
  #dirty = false;

  constructor(
    private stored: Stored,
    private readonly signal: AbortSignal,
  ) {
    const onChanged = (changes: Record<string, browser.Storage.StorageChange>): void =>
      this.#accept(changes[KEY]?.newValue as Stored | undefined);
    browser.storage.session.onChanged.addListener(onChanged);
    signal.addEventListener(
      'abort',
      () => browser.runtime?.id && browser.storage.session.onChanged.removeListener(onChanged),
    );
    // A write may have landed between the first read and the listener.
    void readMemory().then((latest) => this.#accept(latest));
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
      if (!this.signal.aborted) void browser.storage.session.set({ [KEY]: this.stored });
    });
  }

  #accept(other: Stored | undefined): void {
    if (other?.flowId === this.stored.flowId && other.revision > this.stored.revision) this.stored = other;
  }
}
