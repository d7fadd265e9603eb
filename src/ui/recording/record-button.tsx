import { Circle } from 'lucide-react';
import type { ReactElement } from 'react';
import { UserError } from '../../common/user-error';
import { toWorker } from '../../extension/messages';
import { Button } from '../shared/button';
import { useBrowser } from '../state/browser-state';
import { attempt } from '../state/toast';

/** Starts a new flow, or goes on with one: at its end, or after a step. */
export function startRecording(place: { flowId?: string; after?: string } = {}): Promise<void> {
  return attempt(async () => {
    const { tab } = useBrowser.getState();
    if (!tab) throw new UserError('Open your app in a tab first.');
    await toWorker.send('start', { tabId: tab.id, ...place });
  });
}

export function useCanRecord(): boolean {
  return useBrowser(({ tab, recording }) => !recording && tab?.status.recordable === true);
}

export function RecordButton({ flowId }: { flowId?: string }): ReactElement {
  const canRecord = useCanRecord();
  const status = useBrowser((state) => state.tab?.status);
  return (
    <Button
      className="record-button"
      variant={flowId ? 'outlined' : 'primary'}
      icon={Circle}
      disabled={!canRecord}
      title={status?.recordable === false ? status.reason : undefined}
      onClick={() => startRecording({ flowId })}
    >
      {flowId ? 'Record more' : 'Start recording'}
    </Button>
  );
}
