import { ListVideo, Play, Unplug } from 'lucide-react';
import type { ReactElement } from 'react';
import { toPlayer } from '../../extension/replay/messages';
import { Button, IconButton } from '../shared/button';
import { useBrowser } from '../state/browser-state';
import { attempt } from '../state/toast';
import { startReplay, useCanReplay, useReplay } from './replay-state';

export function ReplayButton({ flowId }: { flowId: string }): ReactElement {
  const canReplay = useCanReplay();
  const { baseUrl, replayInSandbox } = useReplay((state) => state.settings);
  return (
    <Button
      icon={Play}
      title={`Replay${baseUrl && ` on ${baseUrl}`}${replayInSandbox ? ' in a sandbox' : ''}`}
      aria-disabled={!canReplay}
      onClick={() => canReplay && startReplay({ flowIds: [flowId] })}
    >
      Replay
    </Button>
  );
}

export function RunAllButton({ flowIds, label }: { flowIds: string[]; label: string }): ReactElement {
  const canReplay = useCanReplay() && flowIds.length > 0;
  return (
    <Button icon={ListVideo} aria-disabled={!canReplay} onClick={() => canReplay && startReplay({ flowIds })}>
      {label}
    </Button>
  );
}

/** For the recording bar. */
export function ReconnectButton({ disabled }: { disabled: boolean }): ReactElement {
  const tabId = useBrowser((state) => state.tab?.id ?? -1);
  return (
    <IconButton
      icon={Unplug}
      label="Drop the socket and reconnect"
      disabled={disabled}
      onClick={() => attempt(() => toPlayer.send('recordReconnect', null, { tabId }))}
    />
  );
}
