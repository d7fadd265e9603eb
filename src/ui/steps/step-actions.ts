import { sleep } from '../../common/async';
import { newId } from '../../common/new-id';
import { counted } from '../../common/units';
import { UserError } from '../../common/user-error';
import { type Check, toPage } from '../../extension/messages';
import { applyUpdate, updateBetween } from '../../flow/apply-edits';
import type { Edit } from '../../flow/edit';
import { withUpdates } from '../../flow/map-steps';
import { replaceMentions } from '../../flow/mentions';
import { carryValue } from '../../flow/replace-values';
import { asUnchecked, isCheckable, needsCheck, withoutStaleFacts } from '../../flow/retype';
import { stepSentence } from '../../flow/sentence';
import type { Step } from '../../flow/step';
import { isAction } from '../../flow/step-kinds';
import { groupsOf, moveWithAssertions, removeWithSuggestions, toggleWithSuggestions } from '../../flow/suggestions';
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
  if (force || tabId === undefined || !isCheckable(step)) return asUnchecked(step);
  const silence = sleep(CHECK_TIMEOUT_MS);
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
    const typed = withoutStaleFacts(
      before,
      applyUpdate(before, { ...update, unset: [...(update.unset ?? []), 'suggested'] }),
    );
    const after = needsCheck(before, typed) ? await checkOnPage(typed, force) : typed;
    if ('kind' in after) {
      wrong = after;
      return [];
    }
    const carried = carryValue(before, [after, ...later]);
    // Both change `events`, so the second has to start from the result of the first.
    const mentions = mentionEdits(before, after, withUpdates(later, carried), true);
    return [updateBetween(before, after) ?? [], carried, mentions].flat();
  });
  if (!wrong) offerMentions(flowId, base, edited);
  return wrong;
}

/** Later steps often look for the text that this one types. */
function mentionEdits(before: Step, after: Step, later: Step[], sure: boolean): Edit[] {
  const [from, to] = [before, after].map((step) => step.type === 'fill_in' && step.value);
  return typeof from === 'string' && typeof to === 'string' ? replaceMentions(later, from, to, sure) : [];
}

function offerMentions(flowId: string, before: Step, after: Step): void {
  const edits = (): Edit[] => mentionEdits(before, after, stepsFrom(flowId, before.id).slice(1), false);
  const count = edits().length;
  if (!count) return;
  const text = `The old value is still looked for in ${counted(count, 'later step')}.`;
  showToast({ text, action: { label: 'Update', run: () => edit(flowId, edits) } });
}

export async function removeStep(flowId: string, step: Step): Promise<void> {
  let others = 0;
  await edit(flowId, () => {
    const { steps } = openFlow(flowId);
    const edits = removeWithSuggestions(steps, step.id);
    const at = steps.findIndex(({ id }) => id === step.id);
    const stays = (other: Step): boolean =>
      !edits.some((removal) => 'id' in removal && removal.id === other.id) && (isAction(other) || !isAction(step));
    useView.setState({ activeStep: (steps.slice(at).find(stays) ?? steps.slice(0, at).findLast(stays))?.id });
    others = edits.length - 1;
    return edits;
  });
  offerUndo(flowId, `Deleted${others > 0 ? ` with its ${counted(others, 'suggestion')}` : ''}: ${stepSentence(step)}`);
}

export function toggleStep(flowId: string, { id }: Step): Promise<void> {
  return edit(flowId, () => toggleWithSuggestions(openFlow(flowId).steps, id));
}

export function duplicateStep(flowId: string, step: Step): Promise<void> {
  const group = groupsOf(openFlow(flowId).steps).find(({ action }) => action?.id === step.id);
  return edit(flowId, [{ op: 'insert', step: { ...step, id: newId() }, after: (group?.steps.at(-1) ?? step).id }]);
}

/** `position` gives the step's new index from its present one. */
export function moveStep(flowId: string, id: string, position: (index: number) => number): Promise<void> {
  return edit(flowId, () => {
    const { steps } = openFlow(flowId);
    const from = steps.findIndex((step) => step.id === id);
    const edits = moveWithAssertions(steps, from, Math.min(Math.max(position(from), 0), steps.length - 1));
    if (edits.length > 0) announce(position(from) < from ? 'Moved up' : 'Moved down');
    return edits;
  });
}

function stepsFrom(flowId: string, id: string): Step[] {
  const { steps } = openFlow(flowId);
  const index = steps.findIndex((step) => step.id === id);
  return index < 0 ? [] : steps.slice(index);
}
