import { applyUpdate, updateBetween } from './apply-edits';
import type { Edit } from './edit';
import type { Step } from './step';

/** The edits that give each step as `change` would have it. */
export function updatesOf(steps: Step[], change: (step: Step) => Step): Edit[] {
  return steps.flatMap((step) => updateBetween(step, change(step)) ?? []);
}

/** The steps as the result of `updatesOf` leaves them. */
export function withUpdates(steps: Step[], edits: Edit[]): Step[] {
  const updates = new Map(edits.flatMap((edit) => (edit.op === 'update' ? [[edit.id, edit] as const] : [])));
  return steps.map((step) => {
    const update = updates.get(step.id);
    return update ? applyUpdate(step, update) : step;
  });
}
