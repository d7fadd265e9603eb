import { Plus, Redo2, Undo2 } from 'lucide-react';
import { type ReactElement, useEffect } from 'react';
import type { Flow } from '../../flow/flow';
import { RecordButton } from '../recording/record-button';
import { ReplayButton } from '../replay/replay-buttons';
import { Button, IconButton } from '../shared/button';
import { useBrowser } from '../state/browser-state';
import { travel, useHistory } from '../state/history';
import { attempt } from '../state/toast';
import { AddStepDialog, offerNewStep } from '../steps/add-step-dialog';

/** What runs the flow stands on the left, and what edits it on the right. */
export function FlowToolbar({ flowId, flow }: { flowId: string; flow: Flow }): ReactElement {
  const isRecording = useBrowser((state) => state.recording !== undefined);
  const canUndo = useHistory((history) => history.flowId === flowId && history.undo.length > 0);
  const canRedo = useHistory((history) => history.flowId === flowId && history.redo.length > 0);

  useEffect(() => {
    const shown = new AbortController();
    addEventListener('keydown', (event) => onUndoKeys(event, flowId), { signal: shown.signal });
    return () => shown.abort();
  }, [flowId]);

  return (
    <div className="toolbar flow-toolbar">
      {!isRecording && <RecordButton flowId={flowId} />}
      {!isRecording && <ReplayButton flowId={flowId} />}
      <Button variant="plain" icon={Plus} onClick={() => offerNewStep(undefined)}>
        <span className="label">Add step</span>
      </Button>
      <span className="spacer" />
      <IconButton
        icon={Undo2}
        label="Undo"
        aria-disabled={!canUndo}
        onClick={() => attempt(() => travel(flowId, 'undo'))}
      />
      <IconButton
        icon={Redo2}
        label="Redo"
        aria-disabled={!canRedo}
        onClick={() => attempt(() => travel(flowId, 'redo'))}
      />
      <AddStepDialog flowId={flowId} steps={flow.steps} />
    </div>
  );
}

/** In a text field the keys keep their own meaning. */
function onUndoKeys(event: KeyboardEvent, flowId: string): void {
  const key = event.key?.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || (key !== 'z' && key !== 'y')) return;
  if (event.target instanceof Element && event.target.matches('textarea, input:not([type=checkbox], [type=radio])'))
    return;
  event.preventDefault();
  void attempt(() => travel(flowId, key === 'y' || event.shiftKey ? 'redo' : 'undo'));
}
