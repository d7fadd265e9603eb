import type { KeyboardEvent } from 'react';
import { attempt } from '../state/toast';
import { setFolded, useView } from '../state/view';
import type { ListRow } from '../../flow/assertion-folds';
import { moveStep, removeStep, toggleStep } from './step-actions';

const PAGE = 10;
const MOVES: Record<string, number> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -PAGE,
  PageDown: PAGE,
  Home: -Infinity,
  End: Infinity,
};

/** The keys of the step list, with the focus on the row at `index`. Says whether the key was one of them. */
export function onStepKey(event: KeyboardEvent, flowId: string, rows: ListRow[], index: number): boolean {
  const row = rows[index];
  if (!row || event.ctrlKey || event.metaKey || !(event.target instanceof Element)) return false;
  if (event.key === 'Escape' && useView.getState().openStep === row.step.id) {
    event.target.closest('.step')?.querySelector<HTMLElement>('.step-main')?.focus();
    useView.setState({ openStep: undefined });
    return true;
  }
  if (!event.target.closest('.step-line')) return false;

  const by = MOVES[event.key];
  if (by === undefined) return onCommandKey(event, flowId, row);
  if (event.altKey) void attempt(() => moveStep(flowId, row.step.id, (from) => from + by));
  else useView.setState({ activeStep: rows[Math.min(Math.max(index + by, 0), rows.length - 1)]?.step.id });
  return true;
}

function onCommandKey({ key, altKey }: KeyboardEvent, flowId: string, { step, under, fold }: ListRow): boolean {
  if (key === 'Delete' || key === 'Backspace') void attempt(() => removeStep(flowId, step));
  else if (altKey) return false;
  else if (key === 'd') void attempt(() => toggleStep(flowId, step));
  else if (key === 'ArrowRight' && fold) setFolded(step.id, false);
  else if (key === 'ArrowLeft' && (under ?? fold)) setFolded(under ?? step.id, true);
  else return false;
  return true;
}
