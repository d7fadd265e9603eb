import { type ReactElement, useState } from 'react';
import { flushSync } from 'react-dom';
import { create } from 'zustand';
import { messageOf, UserError } from '../../common/user-error';
import { checkStep } from '../../flow/apply-edits';
import { BLANK_STEPS, blankStep } from '../../flow/blank-step';
import type { Step, StepType } from '../../flow/step';
import { isHas, targetOf } from '../../flow/step-kinds';
import { Button } from '../shared/button';
import { Dialog } from '../shared/dialog';
import { DraftScope, SelectField } from '../shared/fields';
import { Notice } from '../shared/notice';
import { edit } from '../state/history';
import { useView } from '../state/view';
import { checkOnPage, type Wrong } from './step-actions';
import { StepFields } from './step-fields';
import { WrongNotice } from './wrong-notice';

type After = string | null | undefined;

/** A refutation is an assertion whose form says so. */
const TYPES = Object.entries(BLANK_STEPS)
  .map(([type, [label]]): [StepType, string] => [type as StepType, label])
  .filter(([type]) => !type.startsWith('refute'));

const useOffer = create<{ isOpen: boolean; after?: After }>(() => ({ isOpen: false }));

/** `after` is a step's id, null for the start, or undefined for the end. */
export function offerNewStep(after: After): void {
  useOffer.setState({ isOpen: true, after });
}

function close(): void {
  useOffer.setState({ isOpen: false });
}

export function AddStepDialog({ flowId, steps }: { flowId: string; steps: Step[] }): ReactElement | null {
  const { isOpen, after } = useOffer();
  if (!isOpen) return null;
  const previous = after === undefined ? steps.at(-1) : steps.find((step) => step.id === after);
  return (
    <Dialog title="Add a step" onClose={close}>
      <AddStepForm flowId={flowId} after={after} previous={previous} />
    </Dialog>
  );
}

function AddStepForm({ flowId, after, previous }: { flowId: string; after: After; previous?: Step }): ReactElement {
  const [step, setStep] = useState(() => blankStep('assert_has', previous));
  const [fault, setFault] = useState<Wrong | string>();
  const change = async (changed: Step): Promise<void> => {
    setStep(checkStep(changed));
    setFault(undefined);
  };
  const add = async (force: boolean): Promise<void> => {
    try {
      if (document.querySelector('dialog [aria-invalid=true]')) return;
      requireFields(step);
      const checked = isHas(step) || targetOf(step) ? await checkOnPage(step, force) : step;
      if ('kind' in checked) return setFault(checked);
      await edit(flowId, [{ op: 'insert', step: checked, after }]);
      // Closing gives the focus back to the list, and only then can it follow the new step.
      flushSync(close);
      useView.setState({ tab: 'steps', activeStep: step.id, openStep: undefined });
    } catch (error) {
      setFault(messageOf(error));
    }
  };

  return (
    <DraftScope value={undefined}>
      <div className="fields">
        <SelectField
          label="Step"
          value={step.type.replace('refute', 'assert') as StepType}
          options={TYPES}
          onChange={(type) => change(blankStep(type, previous))}
        />
        <StepFields key={step.id} flowId={flowId} step={step} onChange={change} />
      </div>
      {typeof fault === 'string' && (
        <Notice tone="error" role="alert">
          {fault}
        </Notice>
      )}
      {typeof fault === 'object' && (
        <WrongNotice wrong={fault}>
          <Button onClick={() => add(true)}>Add anyway</Button>
        </WrongNotice>
      )}
      <div className="buttons end">
        <Button onClick={close}>Cancel</Button>
        <Button variant="primary" onClick={() => add(false)}>
          Add
        </Button>
      </div>
    </DraftScope>
  );
}

function requireFields(step: Step): void {
  const targets = [targetOf(step), step.type === 'drag' ? step.to : undefined];
  if (targets.some((target) => target && !target.locator?.text.trim() && !target.locator?.selector)) {
    throw new UserError("Give the element's text or label, or a selector.");
  }
  if (isHas(step) && !step.selector) throw new UserError('Give a selector.');
  if (step.type === 'select' && !step.options.length) throw new UserError('Give the option to select.');
  if (step.type === 'upload' && !step.files.length) throw new UserError('Choose a file to upload.');
}
