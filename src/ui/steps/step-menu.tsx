import {
  ArrowDown,
  ArrowUp,
  BetweenHorizontalEnd,
  BetweenHorizontalStart,
  Circle,
  Copy,
  Eye,
  EyeOff,
  Trash2,
} from 'lucide-react';
import type { ReactElement } from 'react';
import type { Step } from '../../flow/step';
import { groupsOf } from '../../flow/suggestions';
import { startRecording, useCanRecord } from '../recording/record-button';
import { useStepReplayItems } from '../replay/replay-actions';
import { Menu, type MenuItem } from '../shared/menu';
import { openFlow } from '../state/open-flow';
import { attempt } from '../state/toast';
import { offerNewStep } from './add-step-dialog';
import { duplicateStep, moveStep, removeStep, toggleStep } from './step-actions';

interface StepMenuProps {
  flowId: string;
  step: Step;
  index: number;
  tabIndex: number;
}

/** The step before an action and its assertions, and the last of those. A new step must not come between them. */
function around(flowId: string, step: Step): { before: string | null; last: string } {
  const { steps } = openFlow(flowId);
  const together = groupsOf(steps).find(({ action }) => action?.id === step.id)?.steps ?? [step];
  const first = steps.findIndex(({ id }) => id === together[0]?.id);
  return { before: steps[first - 1]?.id ?? null, last: (together.at(-1) ?? step).id };
}

export function StepMenu({ flowId, step, index, tabIndex }: StepMenuProps): ReactElement {
  const canRecord = useCanRecord();
  const replayItems = useStepReplayItems(flowId, step.id);
  const move = (by: number): Promise<void> => attempt(() => moveStep(flowId, step.id, (from) => from + by));
  const items: MenuItem[] = [
    {
      label: 'Add a step before',
      icon: BetweenHorizontalEnd,
      run: () => offerNewStep(around(flowId, step).before),
    },
    { label: 'Add a step after', icon: BetweenHorizontalStart, run: () => offerNewStep(around(flowId, step).last) },
    {
      label: 'Record after this step',
      icon: Circle,
      disabled: !canRecord,
      run: () => startRecording({ flowId, after: around(flowId, step).last }),
    },
    ...replayItems,
    { label: 'Move up', icon: ArrowUp, keys: 'Alt+↑', disabled: index === 0, run: () => move(-1) },
    { label: 'Move down', icon: ArrowDown, keys: 'Alt+↓', run: () => move(1) },
    { label: 'Duplicate', icon: Copy, run: () => attempt(() => duplicateStep(flowId, step)) },
    {
      label: step.disabled ? 'Enable' : 'Disable',
      icon: step.disabled ? Eye : EyeOff,
      keys: 'D',
      run: () => attempt(() => toggleStep(flowId, step)),
    },
    { label: 'Delete', icon: Trash2, keys: 'Del', run: () => attempt(() => removeStep(flowId, step)) },
  ];
  return <Menu label={`Actions for step ${index + 1}`} items={items} tabIndex={tabIndex} />;
}
