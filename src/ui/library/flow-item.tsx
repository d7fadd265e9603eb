import { Pencil } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { counted } from '../../common/units';
import type { FlowSummary } from '../../store/flows';
import { FlowBadge } from '../replay/marks';
import { Menu } from '../shared/menu';
import { TextInput } from '../shared/text-input';
import { useBrowser } from '../state/browser-state';
import { showFlow } from '../state/view';
import { flowMenuItems, renameFlow } from './flow-actions';

const DATE = new Intl.DateTimeFormat(undefined, { month: 'short', day: 'numeric' });

interface FlowItemProps {
  flow: FlowSummary;
  selected: boolean;
  onSelect(selected: boolean): void;
}

export function FlowItem({ flow, selected, onSelect }: FlowItemProps): ReactElement {
  const { id, baseUrl, stepCount, updatedAt } = flow;
  const name = flow.name || 'Untitled flow';
  const [phase, setPhase] = useState<'renaming' | 'renamed'>();
  const isOpenForRecording = useBrowser((state) => state.recording?.flowId === id);
  const rename = { label: 'Rename', icon: Pencil, run: () => setPhase('renaming') };
  const refocus = (button: HTMLElement | null): void => {
    if (phase !== 'renamed' || !button) return;
    if (document.activeElement === document.body) button.focus();
    setPhase(undefined);
  };

  return (
    <li className="flow-item">
      <input
        type="checkbox"
        aria-label={`Select ${name}`}
        checked={selected}
        onChange={(event) => onSelect(event.target.checked)}
      />
      {phase === 'renaming' ? (
        <TextInput
          className="rename"
          aria-label="Flow name"
          autoFocus
          value={flow.name}
          onCommit={(typed) => renameFlow(id, typed)}
          onDone={() => setPhase('renamed')}
        />
      ) : (
        <button ref={refocus} type="button" className="flow-link" onClick={() => showFlow(id)}>
          <span className="clip">{name}</span>
          <span className="clip muted">
            {counted(stepCount, 'step')} · {baseUrl.replace(/^\w+:\/\//, '')} · {DATE.format(updatedAt)}
          </span>
        </button>
      )}
      {isOpenForRecording && <span className="badge error">In progress</span>}
      <FlowBadge flowId={id} updatedAt={updatedAt} />
      <Menu label={`Actions for ${name}`} items={[rename, ...flowMenuItems(id, name)]} />
    </li>
  );
}
