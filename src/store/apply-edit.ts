import { UserError } from '../common/user-error';
import { applyUpdate, checkStep, updateBetween } from '../flow/apply-edits';
import type { Edit } from '../flow/edit';
import { newFlow } from '../flow/flow';
import { checkFlow } from '../flow/flow-file';
import { MAX_STEPS } from '../flow/limits';
import { database, type FlowRow } from './database';
import type { StepList } from './step-list';

type EditOf<Op> = Extract<Edit, { op: Op }>;

export function namedSteps(edit: Edit): (string | null | undefined)[] {
  if (edit.op === 'insert') return [edit.step.id, edit.after];
  return 'id' in edit ? [edit.id, edit.op === 'move' ? edit.after : null] : [];
}

/** Applies one edit inside a transaction. Gives the edit that undoes it, or nothing if nothing changed. */
export function applyEdit(list: StepList, edit: Exclude<Edit, EditOf<'file'>>, revive: boolean): Edit | undefined {
  if (edit.op === 'meta') return setMeta(list.flow, edit);
  if (edit.op === 'insert') return insert(list, edit, revive);

  const row = list.row(edit.id);
  if (!row?.step) return undefined;
  const { id, step, previous } = row;
  if (edit.op === 'update') {
    const updated = applyUpdate(step, edit);
    list.change(row, { step: updated });
    return updateBetween(updated, step);
  }
  if (edit.op === 'remove') {
    list.unlink(row);
    return { op: 'insert', step, after: previous };
  }
  const next = list.follower(edit.after);
  if (next === id || next === row.next) return undefined;
  list.unlink(row);
  list.link(step, next);
  return { op: 'move', id, after: previous };
}

function insert(list: StepList, edit: EditOf<'insert'>, revive: boolean): Edit | undefined {
  const step = checkStep(edit.step);
  const known = list.row(step.id);
  if (known && (known.step || !revive)) return undefined;
  if (list.flow.stepCount >= MAX_STEPS)
    throw new UserError(`A flow can have ${MAX_STEPS} steps at most. Start another.`);
  list.link(step, list.follower(edit.after));
  return { op: 'remove', id: step.id };
}

function setMeta(flow: FlowRow, { set }: EditOf<'meta'>): Edit | undefined {
  const next = checkFlow({ ...newFlow(flow.name, flow.baseUrl), setup: flow.setup, ...set });
  const keys = (['name', 'baseUrl', 'setup'] as const).filter((key) => String(next[key]) !== String(flow[key]));
  const before = Object.fromEntries(keys.map((key) => [key, flow[key]]));
  Object.assign(flow, { name: next.name, baseUrl: next.baseUrl, setup: next.setup });
  return keys.length ? { op: 'meta', set: before } : undefined;
}

export async function putFile(flow: FlowRow, { name, file }: EditOf<'file'>): Promise<Edit | undefined> {
  checkFlow({ ...newFlow(flow.name, flow.baseUrl), files: { [name]: file } });
  const before = await database.files.get([flow.id, name]);
  if (before?.file.base64 === file.base64 && before.file.type === file.type) return undefined;
  await database.files.put({ flowId: flow.id, name, file, revision: flow.revision });
  // A file that no step names is left out of every export, so a new file needs no undoing.
  return before && { op: 'file', name, file: before.file };
}
