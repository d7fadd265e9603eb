import browser from 'webextension-polyfill';

/** Calls back with a key's value in `storage.local` now, and after each change. */
export function watchStored<Value>(
  key: string,
  listener: (value: Value | undefined) => void,
  signal: AbortSignal,
): void {
  let changed = false;
  const onChanged = (changes: Record<string, browser.Storage.StorageChange>): void => {
    if (!(key in changes)) return;
    changed = true;
    listener(changes[key]?.newValue as Value | undefined);
  };
  browser.storage.local.onChanged.addListener(onChanged);
  signal.addEventListener(
    'abort',
    () => browser.runtime?.id && browser.storage.local.onChanged.removeListener(onChanged),
  );
  void browser.storage.local.get(key).then((stored) => {
    if (!changed && !signal.aborted) listener(stored[key] as Value | undefined);
  });
}
