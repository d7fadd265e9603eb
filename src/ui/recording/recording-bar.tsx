import { Crosshair, Pause, Play, Square } from 'lucide-react';
import type { ReactElement } from 'react';
import { type TabStatus, toWorker } from '../../extension/messages';
import type { Recording } from '../../extension/storage/recording-state';
import { ReconnectButton } from '../replay/replay-buttons';
import { Button, IconButton } from '../shared/button';
import { Notice } from '../shared/notice';
import { useBrowser } from '../state/browser-state';
import { IS_POPUP } from '../state/hand-over';
import { attempt } from '../state/toast';
import { showFlow, useView } from '../state/view';
import { TabNotice } from './tab-notice';

export function RecordingBar(): ReactElement | null {
  const recording = useBrowser((state) => state.recording);
  const status = useBrowser((state) => state.tab?.status);
  const isShown = useView(({ screen }) => screen.name === 'flow' && screen.id === recording?.flowId);
  if (!recording) return null;
  const { paused, asserting, flowId, origins } = recording;
  const isRecorded = recordsTab(recording, status);
  const isLive = isRecorded && !paused;
  const idleText = paused ? 'Paused' : status && 'Not recording this tab';

  return (
    <>
      <section className={`toolbar recording-bar ${isLive ? '' : 'idle'}`} aria-label="Recorder">
        <p role="status">
          <span className="dot" />
          <span className="clip">{isLive ? 'Recording' : idleText}</span>
        </p>
        {isShown ? (
          <Button
            variant="plain"
            icon={Crosshair}
            title="Point at an element on the page to assert on it"
            aria-pressed={asserting}
            disabled={paused}
            onClick={() => attempt(() => setAsserting(!asserting))}
          >
            Assert
          </Button>
        ) : (
          <Button variant="plain" onClick={() => showFlow(flowId)}>
            Show flow
          </Button>
        )}
        <ReconnectButton disabled={!isLive} />
        <IconButton
          icon={paused ? Play : Pause}
          label={paused ? 'Resume' : 'Pause'}
          onClick={() => attempt(() => toWorker.send('pause', { paused: !paused }))}
        />
        <Button variant="primary" icon={Square} onClick={() => attempt(() => toWorker.send('stop', null))}>
          Stop
        </Button>
      </section>
      <TabNotice />
      {status?.recordable && !isRecorded && <Notice>This recording follows tabs on {origins.join(', ')}.</Notice>}
      {isLive && asserting && (
        <Notice>Click an element on the page to assert on it. The click does not reach the app.</Notice>
      )}
    </>
  );
}

function recordsTab({ origins }: Recording, status: TabStatus | undefined): boolean {
  return status?.recordable === true && origins.includes(new URL(status.url).origin);
}

async function setAsserting(asserting: boolean): Promise<void> {
  await toWorker.send('assert', { asserting });
  // The popup covers a part of the page that is to be pointed at.
  if (asserting && IS_POPUP) close();
}
