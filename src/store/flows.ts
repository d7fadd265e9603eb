import { newId } from '../common/new-id';
import { UserError } from '../common/user-error';
import { dataSchema, type FlowData } from '../flow/data/data';
import type { Edit } from '../flow/edit';
import type { Flow } from '../flow/flow';
import { checkFlow } from '../flow/flow-file';
import { applyEdit, namedSteps, putFile } from './apply-edit';
import { database, FLOW_PARTS, type FlowRow, rowsSince, write } from './database';
import { flowReader } from './flow-reader';
import { StepList } from './step-list';

export type FlowSummary = Pick<FlowRow, 'id' | 'name' | 'baseUrl' | 'stepCount' | 'updatedAt'>;

export async function createFlow(flow: Flow): Promise<string> {
  const { name, baseUrl, setup, steps, files, data } = checkFlow(flow);
  const flowId = newId();
  const idAt = (index: number): string | null => steps[index]?.id ?? null;
  const ends = { first: idAt(0), last: idAt(steps.length - 1), stepCount: steps.length };
  await write(async () => {
    await database.flows.add({ id: flowId, name, baseUrl, setup, ...ends, revision: 0, updatedAt: Date.now() });
    await database.steps.bulkAdd(
      steps.map((step, at) => ({ flowId, id: step.id, step, previous: idAt(at - 1), next: idAt(at + 1), revision: 0 })),
    );
    await database.files.bulkAdd(Object.entries(files).map(([name, file]) => ({ flowId, name, file, revision: 0 })));
    if (data) await database.data.add({ flowId, revision: 0, data });
  });
  return flowId;
}

export function loadFlow(id: string): Promise<Flow | undefined> {
  return flowReader(id)();
}

export async function requireFlow(id: string): Promise<Flow> {
  const flow = await loadFlow(id);
  if (!flow) throw new UserError('That flow has been deleted.');
  return flow;
}

/** The step before this one: null for the first step, and undefined for one that is gone. It reads one row. */
export async function previousStepId(flowId: string, stepId: string): Promise<string | null | undefined> {
  const row = await database.steps.get([flowId, stepId]);
  return row?.step && row.previous;
}

/**
 * Applies all of the edits or, with a `UserError`, none. Gives the edits that undo them.
 * A removed step stays removed when its insert comes again, unless `revive` is set, as it is for undo and redo.
 */
export function editFlow(id: string, edits: Edit[], { revive = false } = {}): Promise<Edit[]> {
  return write(async () => {
    const flow = await database.flows.get(id);
    if (!flow) return [];
    const list = new StepList({ ...flow, revision: flow.revision + 1, updatedAt: Date.now() });
    await list.load(edits.flatMap(namedSteps));
    const inverse: Edit[] = [];
    for (const edit of edits) {
      const undo = edit.op === 'file' ? await putFile(list.flow, edit) : applyEdit(list, edit, revive);
      if (undo) inverse.push(undo);
    }
    for (const name of uploadedNames(list, edits)) {
      if (await database.files.where(':id').equals([id, name]).count()) continue;
      throw new UserError(`The flow holds no file named ${JSON.stringify(name)}. Choose the file again.`);
    }
    await list.save();
    await database.flows.put(list.flow);
    return inverse.reverse();
  });
}

/** Replaces what the flow holds of the server's side. */
export function setFlowData(id: string, given: FlowData): Promise<void> {
  const data = dataSchema.parse(given);
  return write(async () => {
    const flow = await database.flows.get(id);
    if (!flow) return;
    const revision = flow.revision + 1;
    await rowsSince(database.data, id, -1).delete();
    await database.data.add({ flowId: id, revision, data });
    await database.flows.put({ ...flow, revision, updatedAt: Date.now() });
  });
}

function uploadedNames(list: StepList, edits: Edit[]): string[] {
  return edits.flatMap((edit) => {
    const step = list.row(namedSteps(edit)[0] ?? '')?.step;
    return step?.type === 'upload' ? step.files : [];
  });
}

/** The last changed comes first. */
export async function listFlows(): Promise<FlowSummary[]> {
  const rows = await database.flows.toArray();
  return rows.filter((row) => !row.deletedAt).sort((a, b) => b.updatedAt - a.updatedAt);
}

export async function duplicateFlow(id: string): Promise<string> {
  const flow = await requireFlow(id);
  return createFlow({ ...flow, name: `${flow.name} copy` });
}

/** Hides the flow. `restoreFlow` brings it back until it is purged. */
export async function deleteFlow(id: string): Promise<void> {
  await write(() => database.flows.update(id, { deletedAt: Date.now() }));
}

export async function restoreFlow(id: string): Promise<void> {
  const found = await write(() => database.flows.update(id, { deletedAt: undefined }));
  if (!found) throw new UserError('That flow has been deleted for good.');
}

/** Frees the space of a flow, deleted or not. It writes nothing, so it works when storage is full. */
export async function purgeFlow(id: string): Promise<void> {
  await write(async () => {
    for (const table of FLOW_PARTS) await table.where(':id').between([id], [id, []]).delete();
    await database.flows.delete(id);
  });
}

/** Purges the flows that were deleted at or before `time`. */
export async function purgeDeleted(time: number): Promise<void> {
  const rows = await database.flows.toArray();
  for (const { id, deletedAt } of rows) if (deletedAt && deletedAt <= time) await purgeFlow(id);
}
