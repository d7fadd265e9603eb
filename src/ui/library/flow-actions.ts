import { Copy, FileDown, Trash2 } from 'lucide-react';
import { UserError } from '../../common/user-error';
import { StorageFullError } from '../../store/database';
import { deleteFlow, duplicateFlow, purgeFlow, restoreFlow } from '../../store/flows';
import { flowReplayItems } from '../replay/replay-actions';
import type { MenuItem } from '../shared/menu';
import { useBrowser } from '../state/browser-state';
import { edit } from '../state/history';
import { attempt, showToast } from '../state/toast';
import { show, showFlow, useView } from '../state/view';
import { downloadFlow } from './transfer';

/** What can be done with a whole flow, in the library and in the editor. */
export function flowMenuItems(id: string, name: string): MenuItem[] {
  return [
    ...flowReplayItems(id),
    { label: 'Duplicate', icon: Copy, run: () => attempt(() => duplicate(id)) },
    { label: 'Download flow file', icon: FileDown, run: () => attempt(() => downloadFlow(id)) },
    { label: 'Delete', icon: Trash2, run: () => attempt(() => remove(id, name)) },
  ];
}

/** An empty name leaves the old one. */
export async function renameFlow(id: string, name: string): Promise<void> {
  if (name.trim()) await edit(id, [{ op: 'meta', set: { name: name.trim() } }]);
}

async function duplicate(id: string): Promise<void> {
  const copy = await duplicateFlow(id);
  if (useView.getState().screen.name === 'flow') showFlow(copy);
}

async function remove(id: string, name: string): Promise<void> {
  if (useBrowser.getState().recording?.flowId === id)
    throw new UserError('Stop the recording before you delete its flow.');
  try {
    await deleteFlow(id);
    showToast({ text: `Deleted "${name}".`, action: { label: 'Undo', run: () => restoreFlow(id) } });
  } catch (error) {
    if (!(error instanceof StorageFullError)) throw error;
    const action = { label: 'Delete for good', run: () => purgeFlow(id) };
    showToast({ text: `Storage is full, so deleting "${name}" cannot be undone.`, isError: true, action });
  }
  show({ name: 'library' });
}
