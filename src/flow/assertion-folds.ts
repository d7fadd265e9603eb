import { outcomeParts } from './assertion-sentence';
import type { Step } from './step';
import { isAction } from './step-kinds';
import { type Group, groupsOf, isSuggested } from './suggestions';

/** One line of the editor's list of steps. */
export interface ListRow {
  step: Step;
  /** Its place in the flow, from 0. A guard shows under its action, though it runs before that. */
  index: number;
  /** The id of the action that an assertion shows under. */
  under?: string;
  /** For an action that has assertions: how many, and whether they are hidden. */
  fold?: { count: number; isFolded: boolean };
}

export interface Folding {
  /** The user's own choices, by the action's id. */
  folded: Record<string, boolean>;
  /** Whether an assertion shows even under a folded action, as the one that is being edited or played does. */
  isPinned: (step: Step) => boolean;
  /** The action that is unfolded unless the user has chosen otherwise: the latest one of a recording. */
  latest?: string;
}

/** The actions, and under each its assertions. Those that Plume suggested are folded away until the user asks. */
export function listRows(steps: Step[], folding: Folding): ListRow[] {
  const indexes = new Map(steps.map((step, index) => [step, index]));
  return groupsOf(steps).flatMap((group) =>
    rowsOf(group, folding).map((row) => ({ ...row, index: indexes.get(row.step) ?? 0 })),
  );
}

function rowsOf({ action, steps }: Group, { folded, isPinned, latest }: Folding): Omit<ListRow, 'index'>[] {
  if (!action || !isAction(action)) return steps.map((step) => ({ step }));
  const assertions = steps.filter((step) => step !== action);
  const count = assertions.length + outcomeParts(action).length;
  const isFolded = folded[action.id] ?? (action.id !== latest && assertions.every(isSuggested));
  const shown = isFolded ? assertions.filter(isPinned) : assertions;
  return [
    { step: action, fold: count > 0 ? { count, isFolded } : undefined },
    ...shown.map((step) => ({ step, under: action.id })),
  ];
}
