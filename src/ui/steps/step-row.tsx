import { useDraggable, useDroppable } from '@dnd-kit/core';
import {
  ChevronDown,
  ChevronRight,
  CircleX,
  Crosshair,
  GripVertical,
  Sparkles,
  Trash2,
  TriangleAlert,
} from 'lucide-react';
import { memo, type ReactElement } from 'react';
import { counted } from '../../common/units';
import type { Verdict } from '../../export';
import { outcomeParts } from '../../flow/assertion-sentence';
import { flatten } from '../../flow/phrases';
import { isUnchecked } from '../../flow/retype';
import type { Step } from '../../flow/step';
import { isAction, isAssertion } from '../../flow/step-kinds';
import { isSuggested } from '../../flow/suggestions';
import { StepMarks } from '../replay/marks';
import { IconButton } from '../shared/button';
import { attempt } from '../state/toast';
import { setFolded, useView } from '../state/view';
import { highlight } from './highlight';
import { Phrases, Sentence } from './sentence';
import { removeStep } from './step-actions';
import { StepDetails } from './step-details';
import { STEP_ICONS } from './step-icons';
import { StepMenu } from './step-menu';

interface StepRowProps {
  flowId: string;
  step: Step;
  index: number;
  /** Absent when the step runs as it is. */
  verdict?: Verdict;
  /** Only the active row is in the tab order. Arrow keys reach the others. */
  isActive: boolean;
  isOpen: boolean;
  /** It is an assertion under its action. */
  isNested: boolean;
  /** How many assertions an action has, if any, and whether they are hidden. */
  assertions?: number;
  isFolded?: boolean;
}

/** From left to right: the gutter (number and drag handle), the marker, the sentence, badges, and actions. */
export const StepRow = memo(function StepRow({
  flowId,
  step,
  index,
  verdict,
  isActive,
  isOpen,
  isNested,
  assertions,
  isFolded,
}: StepRowProps): ReactElement {
  const drag = useDraggable({ id: step.id, data: { index } });
  const drop = useDroppable({ id: step.id, data: { index } });
  const draggedFrom = drop.active?.data.current?.index as number;
  const dropSide = drop.isOver && !drag.isDragging ? (draggedFrom < index ? 'below' : 'above') : undefined;
  const Icon = STEP_ICONS[step.type];
  const tabIndex = isActive ? 0 : -1;

  return (
    <div
      ref={drop.setNodeRef}
      className="step"
      data-open={isOpen}
      data-assertion={isAssertion(step)}
      data-nested={isNested}
      data-disabled={step.disabled}
      data-dragging={drag.isDragging}
      data-drop={dropSide}
      onFocus={() => useView.setState({ activeStep: step.id })}
    >
      <div
        ref={drag.setNodeRef}
        className="step-line"
        onPointerEnter={() => highlight(step)}
        onPointerLeave={() => highlight(null)}
      >
        <span className="step-gutter" title="Drag to reorder" aria-hidden {...drag.listeners}>
          <span>{index + 1}</span>
          <GripVertical size={14} />
        </span>
        <button
          type="button"
          className="step-main"
          tabIndex={tabIndex}
          aria-expanded={isOpen}
          onClick={() => useView.setState({ activeStep: step.id, openStep: isOpen ? undefined : step.id })}
          onFocus={() => highlight(step)}
          onBlur={() => highlight(null)}
        >
          <span className="step-marker">
            <Icon size={13} aria-hidden />
          </span>
          <span>
            <Sentence step={step} /> <Badges step={step} verdict={verdict} />
          </span>
        </button>
        {isSuggested(step) && (
          <IconButton
            icon={Trash2}
            label={`Remove suggested step ${index + 1}`}
            tabIndex={tabIndex}
            onClick={() => attempt(() => removeStep(flowId, step))}
          />
        )}
        {assertions !== undefined && (
          <button
            type="button"
            className="step-fold"
            tabIndex={tabIndex}
            aria-expanded={!isFolded}
            aria-label={`${counted(assertions, 'assertion')} of step ${index + 1}`}
            title={`${isFolded ? 'Show' : 'Hide'} ${counted(assertions, 'assertion')}`}
            onClick={() => setFolded(step.id, !isFolded)}
          >
            <Crosshair size={12} aria-hidden />
            {assertions}
            {isFolded ? <ChevronRight size={12} aria-hidden /> : <ChevronDown size={12} aria-hidden />}
          </button>
        )}
        <StepMarks flowId={flowId} stepId={step.id} />
        <StepMenu flowId={flowId} step={step} index={index} tabIndex={tabIndex} />
      </div>
      {isOpen && <StepDetails flowId={flowId} step={step} verdict={verdict} />}
      {isFolded === false && <Outcomes step={step} />}
    </div>
  );
});

/** What the action's test checks beyond the page. These are part of the action, and no steps of their own. */
function Outcomes({ step }: { step: Step }): ReactElement[] {
  return (isAction(step) ? outcomeParts(step) : []).map((part, index) => (
    <p key={index} className="step-outcome">
      <span className="step-marker">
        <Crosshair size={13} aria-hidden />
      </span>
      <Phrases phrases={flatten(part)} />
    </p>
  ));
}

function Badges({ step, verdict }: Pick<StepRowProps, 'step' | 'verdict'>): ReactElement {
  if (step.disabled) return <span className="badge">Disabled</span>;
  return (
    <span className="step-badges">
      {isSuggested(step) && (
        <span className="badge accent">
          <Sparkles size={11} aria-hidden /> Suggested
        </span>
      )}
      {isAction(step) && step.failure && (
        <span className="badge error">
          <CircleX size={11} aria-hidden /> {step.failure.kind === 'crash' ? 'App crashed' : 'Error page'}
        </span>
      )}
      {isUnchecked(step) && <span className="badge">Unchecked</span>}
      {verdict?.kind === 'workaround' && (
        <span className="badge warning" title={verdict.reason}>
          <TriangleAlert size={11} aria-hidden /> Workaround
        </span>
      )}
      {verdict?.kind === 'refused' && (
        <span className="badge error" title={verdict.reason}>
          <CircleX size={11} aria-hidden /> Cannot run
        </span>
      )}
    </span>
  );
}
