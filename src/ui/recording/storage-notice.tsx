import type { ReactElement } from 'react';
import { localArea } from '../../extension/storage/areas';
import { STORAGE_ERROR } from '../../extension/storage/journal';
import { STORAGE_FULL } from '../../store/database';
import { purgeDeleted } from '../../store/flows';
import { Button } from '../shared/button';
import { Notice } from '../shared/notice';
import { useBrowser } from '../state/browser-state';
import { attempt, dismissToast } from '../state/toast';

/** Shown while the worker holds recorded steps that it could not store. */
export function StorageNotice(): ReactElement | null {
  const message = useBrowser((state) => state.storageError);
  if (!message) return null;
  return (
    <Notice tone="error" role="alert">
      <p>{message}</p>
      {message === STORAGE_FULL && <p>The latest steps are kept, and go into the flow once there is room.</p>}
      <Button onClick={() => attempt(retry)}>Try again</Button>
    </Notice>
  );
}

/** The worker drains its journal again when the key goes. */
async function retry(): Promise<void> {
  dismissToast();
  await purgeDeleted(Date.now());
  await localArea.write(STORAGE_ERROR, undefined);
}
