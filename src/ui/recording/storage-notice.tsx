import type { ReactElement } from 'react';
import browser from 'webextension-polyfill';
import { purgeDeleted } from '../../store/flows';
import { Button } from '../shared/button';
import { Notice } from '../shared/notice';
import { STORAGE_ERROR_KEY, useBrowser } from '../state/browser-state';
import { attempt, dismissToast } from '../state/toast';

/** Shown while the worker holds recorded steps that it could not store. */
export function StorageNotice(): ReactElement | null {
  const message = useBrowser((state) => state.storageError);
  if (!message) return null;
  return (
    <Notice tone="error" role="alert">
      <strong>The latest steps are waiting to be stored.</strong>
      {message}
      <Button onClick={() => attempt(retry)}>Try again</Button>
    </Notice>
  );
}

/** The worker drains its journal again when the key goes. */
async function retry(): Promise<void> {
  dismissToast();
  await purgeDeleted(Date.now());
  await browser.storage.local.remove(STORAGE_ERROR_KEY);
}
