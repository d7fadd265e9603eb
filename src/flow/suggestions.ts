import type { Edit } from './edit';
import type { Step } from './step';
import { isAction, isAssertion, isHas } from './step-kinds';

// A suggested assertion belongs to one action and would fail without it, so edits of the action take it along.

/** An action with its assertions: the guards that stand before it, and all that follows up to the next action's. */
export interface Group {
  /** Absent for what comes before a flow's first action. */
  action?: Step;
  steps: Step[];
}

export function isSuggested(step: Step): boolean {
  return isAssertion(step) && step.suggested === true;
}

/** Whether the step is a suggestion that only holds once the server has answered the action before it. */
export function showsEffect(step: Step): boolean {
  return isSuggested(step) && !(isHas(step) && step.guard);
}

/** Whether the step shows what the next action takes away, and so belongs to that action. */
export function standsBefore(step: Step): boolean {
  return isHas(step) && step.guard === 'before';
}

export function groupsOf(steps: Step[]): Group[] {
  const groups: Group[] = [{ steps: [] }];
  for (const step of steps) {
    const { steps: earlier } = groups.at(-1) as Group;
    if (!isAction(step)) earlier.push(step);
    else {
      const guards = earlier.splice(earlier.findLastIndex((each) => !standsBefore(each)) + 1);
      groups.push({ action: step, steps: [...guards, step] });
    }
  }
  return groups.filter((group) => group.steps.length > 0);
}

function withSuggestions(steps: Step[], id: string): Step[] {
  const group = groupsOf(steps).find(({ action }) => action?.id === id);
  return [...steps.filter((step) => step.id === id), ...(group?.steps.filter(isSuggested) ?? [])];
}

export function removeWithSuggestions(steps: Step[], stepId: string): Edit[] {
  return withSuggestions(steps, stepId).map(({ id }) => ({ op: 'remove', id }));
}

/** A suggestion that was off already is removed, so that enabling the step again does not turn it on. */
export function toggleWithSuggestions(steps: Step[], stepId: string): Edit[] {
  const changed = withSuggestions(steps, stepId);
  const isOff = changed[0]?.disabled;
  return changed.map(({ id, disabled }): Edit => {
    if (isOff) return { op: 'update', id, set: {}, unset: ['disabled'] };
    return disabled ? { op: 'remove', id } : { op: 'update', id, set: { disabled: true } };
  });
}

/** Moves the step at `from` past the one at `to`. An action takes its assertions along, and passes those of another. */
export function moveWithAssertions(steps: Step[], from: number, to: number): Edit[] {
  const [step, target] = [steps[from], steps[to]];
  if (!step || !target || from === to) return [];
  const groups = isAction(step) ? groupsOf(steps) : steps.map((each) => ({ steps: [each] }));
  const [own = 0, aimed = 0] = [step, target].map((each) => groups.findIndex((group) => group.steps.includes(each)));
  const passed = aimed === own ? own + Math.sign(to - from) : aimed;
  if (!groups[passed]) return [];
  const moved = groups[own]?.steps ?? [];
  const anchor = groups[passed > own ? passed : passed - 1]?.steps.at(-1);
  return moved.map(({ id }, index) => ({ op: 'move', id, after: (moved[index - 1] ?? anchor)?.id ?? null }));
}

/** Edits that turn an action's suggestions into the `wanted` ones. Guards go before the action `guardedId`. */
export function replaceSuggestions(old: Step[], wanted: Step[], actionId: string, guardedId: string): Edit[] {
  const removals = old.filter((step) => !wanted.includes(step)).map(({ id }): Edit => ({ op: 'remove', id }));
  const following = wanted.filter((step) => !standsBefore(step));
  const insertions = wanted.flatMap((step): Edit[] => {
    if (old.includes(step)) return [];
    if (!standsBefore(step))
      return [{ op: 'insert', step, after: following[following.indexOf(step) - 1]?.id ?? actionId }];
    // An edit can only name the step that another follows, so a guard goes after its action and the two change places.
    return [
      { op: 'insert', step, after: guardedId },
      { op: 'move', id: guardedId, after: step.id },
    ];
  });
  return [...removals, ...insertions];
}
