import type { KeyboardEvent } from 'react';
import type { Step } from '../../flow/step';
import { attempt } from '../state/toast';
import { useView } from '../state/view';
import { moveStep, removeStep, toggleStep } from './step-actions';

const PAGE = 10;

/** The keys of the step list, with the focus on the row at `index`. Says whether the key was one of them. */
export function onStepKey(event: KeyboardEvent, flowId: string, steps: Step[], index: number): boolean {
  const step = steps[index];
  if (!step || event.ctrlKey || event.metaKey || !(event.target instanceof Element)) return false;
  if (event.key === 'Escape' && useView.getState().openStep === step.id) {
    event.target.closest('.step')?.querySelector<HTMLElement>('.step-main')?.focus();
    useView.setState({ openStep: undefined });
    return true;
  }
  if (!event.target.closest('.step-line')) return false;

  const by = { ArrowUp: -1, ArrowDown: 1, PageUp: -PAGE, PageDown: PAGE, Home: -Infinity, End: Infinity }[event.key];
  if (by !== undefined) {
    const position = (from: number): number => Math.min(Math.max(from + by, 0), steps.length - 1);
    if (event.altKey) void attempt(() => moveStep(flowId, step.id, position));
    else useView.setState({ activeStep: steps[position(index)]?.id });
  } else if (event.key === 'Delete' || event.key === 'Backspace') void attempt(() => removeStep(flowId, step));
  else if (event.key === 'd' && !event.altKey) void attempt(() => toggleStep(flowId, step));
  else return false;
  return true;
}
