import { type Check, toPage } from '../../extension/messages';
import { applyUpdate, updateBetween } from '../../flow/apply-edits';
import type { Edit } from '../../flow/edit';
import { carryValue, replaceMentions } from '../../flow/replace-values';
import { asUnchecked, needsCheck } from '../../flow/retype';
import { stepSentence } from '../../flow/sentence';
import type { Step } from '../../flow/step';
import { newId } from '../../flow/step-kinds';
import { UserError } from '../../flow/user-error';
import { plural } from '../shared/plural';
import { useBrowser } from '../state/browser-state';
import { edit, travel } from '../state/history';
import { openFlow } from '../state/open-flow';
import { announce, showToast } from '../state/toast';
import { useView } from '../state/view';

/** A page that is held by a dialog or a debugger never answers. */
const CHECK_TIMEOUT_MS = 3000;

export type Wrong = Extract<Check, { kind: 'wrong' }>;

export function offerUndo(flowId: string, text: string): void {
  showToast({ text, action: { label: 'Undo', run: () => travel(flowId, 'undo') } });
}

/** Asks the open page about a locator that the user wrote. Gives the step to store, or what is wrong with it. */
export async function checkOnPage(step: Step, force: boolean): Promise<Step | Wrong> {
  const tabId = useBrowser.getState().tab?.id;
  if (force || tabId === undefined) return asUnchecked(step);
  const silence = new Promise<undefined>((resolve) => setTimeout(resolve, CHECK_TIMEOUT_MS));
  const check = await Promise.race([toPage.send('check', { step }, { tabId }).catch(() => undefined), silence]);
  if (check?.kind === 'wrong') return check;
  return check?.kind === 'ok' ? check.step : asUnchecked(step);
}

/** Stores what differs between `base` and `edited`, unless the page says that it is wrong and `force` is not set. */
export async function saveStep(flowId: string, base: Step, edited: Step, force: boolean): Promise<Wrong | undefined> {
  const update = updateBetween(base, edited);
  if (!update) return undefined;
  let wrong: Wrong | undefined;
  await edit(flowId, async () => {
    const [before, ...later] = stepsFrom(flowId, base.id);
    if (!before) throw new UserError('That step has been deleted.');
    const typed = applyUpdate(before, { ...update, unset: [...(update.unset ?? []), 'suggested'] });
    const after = needsCheck(before, typed) ? await checkOnPage(typed, force) : typed;
    if (!('kind' in after)) return [updateBetween(before, after) ?? [], carryValue(before, [after, ...later])].flat();
    wrong = after;
    return [];
  });
  if (!wrong) offerMentions(flowId, base, edited);
  return wrong;
}

/** Later steps often look for the text that this one types. */
function offerMentions(flowId: string, before: Step, after: Step): void {
  if (before.type !== 'fill_in' || after.type !== 'fill_in') return;
  const [from, to] = [before.value, after.value];
  if (typeof from !== 'string' || typeof to !== 'string' || from === to) return;
  const edits = (): Edit[] => replaceMentions(stepsFrom(flowId, before.id).slice(1), from, to);
  const count = edits().length;
  if (!count) return;
  const text = `"${from}" is still expected in ${plural(count, 'later step')}.`;
  showToast({ text, action: { label: 'Update', run: () => edit(flowId, edits) } });
}

export async function removeStep(flowId: string, step: Step): Promise<void> {
  await edit(flowId, () => {
    const { steps } = openFlow(flowId);
    const index = steps.findIndex(({ id }) => id === step.id);
    useView.setState({ activeStep: (steps[index + 1] ?? steps[index - 1])?.id });
    return [{ op: 'remove', id: step.id }];
  });
  offerUndo(flowId, `Deleted: ${stepSentence(step)}`);
}

export function toggleStep(flowId: string, { id, disabled }: Step): Promise<void> {
  return edit(flowId, [
    disabled ? { op: 'update', id, set: {}, unset: ['disabled'] } : { op: 'update', id, set: { disabled: true } },
  ]);
}

export function duplicateStep(flowId: string, step: Step): Promise<void> {
  return edit(flowId, [{ op: 'insert', step: { ...step, id: newId() }, after: step.id }]);
}

/** `position` gives the step's new index from its present one. */
export function moveStep(flowId: string, id: string, position: (index: number) => number): Promise<void> {
  return edit(flowId, () => {
    const { steps } = openFlow(flowId);
    const from = steps.findIndex((step) => step.id === id);
    const to = position(from);
    if (from < 0 || to === from || to < 0 || to >= steps.length) return [];
    announce(`Moved to position ${to + 1} of ${steps.length}`);
    return [{ op: 'move', id, after: steps[to > from ? to : to - 1]?.id ?? null }];
  });
}

function stepsFrom(flowId: string, id: string): Step[] {
  const { steps } = openFlow(flowId);
  const index = steps.findIndex((step) => step.id === id);
  return index < 0 ? [] : steps.slice(index);
}
