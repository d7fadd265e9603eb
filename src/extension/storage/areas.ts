import browser from 'webextension-polyfill';

export interface Area {
  read<Value>(key: string): Promise<Value | undefined>;
  /** Undefined removes the key. */
  write(key: string, value: unknown): Promise<void>;
  /** Calls back with the key's value now, and after each change. */
  watch<Value>(key: string, listener: (value: Value | undefined) => void, signal: AbortSignal): void;
  /** Calls back with each key that is written or removed from now on. */
  onChange(listener: (key: string, value: unknown) => void, signal?: AbortSignal): void;
}

export const localArea = areaOf('local');
/** It outlives the worker, never reaches the disk, and is emptied when the browser or the extension restarts. */
export const sessionArea = areaOf('session');

function areaOf(name: 'local' | 'session'): Area {
  const area: Area = {
    async read<Value>(key: string) {
      return (await browser.storage[name].get(key))[key] as Value | undefined;
    },
    write(key, value) {
      return value === undefined ? browser.storage[name].remove(key) : browser.storage[name].set({ [key]: value });
    },
    watch<Value>(key: string, listener: (value: Value | undefined) => void, signal: AbortSignal) {
      let hasChanged = false;
      area.onChange((changed, value) => {
        if (changed !== key) return;
        hasChanged = true;
        listener(value as Value | undefined);
      }, signal);
      void area.read<Value>(key).then((value) => hasChanged || signal.aborted || listener(value));
    },
    onChange(listener, signal) {
      const { onChanged } = browser.storage[name];
      const tell = (changes: Record<string, browser.Storage.StorageChange>): void => {
        for (const [key, { newValue }] of Object.entries(changes)) listener(key, newValue);
      };
      onChanged.addListener(tell);
      // A script that an update of the extension has left behind can no longer call its APIs.
      signal?.addEventListener('abort', () => browser.runtime?.id && onChanged.removeListener(tell));
    },
  };
  return area;
}
