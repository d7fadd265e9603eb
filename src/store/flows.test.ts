import 'fake-indexeddb/auto';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { newFlow } from '../flow/flow';
import { database } from './database';
import { flowReader, watchFlow } from './flow-reader';
import {
  createFlow,
  deleteFlow,
  duplicateFlow,
  editFlow,
  listFlows,
  loadFlow,
  purgeDeleted,
  restoreFlow,
} from './flows';

const visit = (id) => ({ id, type: 'visit', path: `/${id}` });
const create = (ids) => createFlow({ ...newFlow('flow', 'http://localhost:4000'), steps: [...ids].map(visit) });
const order = async (id) => (await loadFlow(id)).steps.map((step) => step.id).join('');

test('inserts at the start, at the end and after a step', async () => {
  const id = await create('ab');
  await editFlow(id, [
    { op: 'insert', step: visit('c') },
    { op: 'insert', step: visit('d'), after: null },
    { op: 'insert', step: visit('e'), after: 'a' },
    { op: 'insert', step: visit('f'), after: 'unknown' },
  ]);
  expect(await order(id)).toBe('daebcf');
});

test('a journal that is drained twice neither repeats a step nor brings back a removed one', async () => {
  const id = await create('');
  const journal = [
    { op: 'insert', step: visit('a') },
    { op: 'insert', step: visit('b'), after: 'a' },
    { op: 'update', id: 'b', set: { path: '/new' } },
  ];
  await editFlow(id, journal);
  await editFlow(id, [{ op: 'remove', id: 'b' }]);
  expect(await editFlow(id, journal)).toEqual([]);
  expect(await order(id)).toBe('a');
});

test('recording in mid-flow keeps its place when its last step is removed', async () => {
  const id = await create('abcd');
  await editFlow(
    id,
    [...'bc'].map((id) => ({ op: 'remove', id })),
  );
  await editFlow(id, [{ op: 'insert', step: visit('x'), after: 'b' }]);
  expect(await order(id)).toBe('axd');
});

test.each([
  [{ op: 'update', id: 'a', set: { path: 'javascript:alert(1)' } }, /"path": must start with/],
  [{ op: 'update', id: 'a', set: {}, unset: ['path'] }, /"path"/],
  [
    { op: 'insert', step: { id: 'u', type: 'upload', target: { name: '' }, files: ['a.png'] } },
    /no file named "a.png"/,
  ],
  [{ op: 'meta', set: { setup: ['Not valid'] } }, /name of an Elixir function/],
  [{ op: 'file', name: '../a', file: { type: '', base64: '' } }, /stays inside/],
])('refuses invalid edit %# and the edits beside it', async (edit, message) => {
  const id = await create('ab');
  const before = await loadFlow(id);
  await expect(editFlow(id, [{ op: 'remove', id: 'b' }, edit])).rejects.toThrow(message);
  expect(await loadFlow(id)).toEqual(before);
});

test('any edits can be undone and redone, and a reader that follows along agrees', async () => {
  const stepId = fc.constantFrom(...'abcdefg');
  const after = fc.option(stepId);
  const edit = fc.oneof(
    fc.record({ op: fc.constant('insert'), step: stepId.map(visit), after }),
    fc.record({ op: fc.constant('remove'), id: stepId }),
    fc.record({ op: fc.constant('move'), id: stepId, after }),
    fc.record({ op: fc.constant('update'), id: stepId, set: fc.record({ disabled: fc.boolean() }) }),
    fc.record({ op: fc.constant('meta'), set: fc.record({ name: fc.string() }) }),
  );
  const property = fc.asyncProperty(fc.array(edit), fc.array(edit, { maxLength: 5 }), async (earlier, edits) => {
    const id = await create('0a1bc23d4');
    await editFlow(id, earlier);
    const read = flowReader(id);
    const before = await read();
    const undo = await editFlow(id, edits);
    const edited = await loadFlow(id);
    expect(await read()).toEqual(edited);
    expect((await database.flows.get(id)).stepCount).toBe(edited.steps.length);
    const redo = await editFlow(id, undo, { revive: true });
    expect(await read()).toEqual(before);
    await editFlow(id, redo, { revive: true });
    expect(await read()).toEqual(edited);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a long batch is one transaction, and one later edit writes three rows', async () => {
  const id = await create('a');
  const inserts = Array.from({ length: 500 }, (_, index) => ({ op: 'insert', step: visit(`s${index}`) }));
  const updates = inserts.map(({ step }) => ({ op: 'update', id: step.id, set: { disabled: true } }));
  await expect(editFlow(id, [...inserts, ...updates, { op: 'meta', set: { baseUrl: '' } }])).rejects.toThrow('baseUrl');
  expect(await order(id)).toBe('a');
  await editFlow(id, [...inserts, ...updates]);
  await editFlow(id, [{ op: 'remove', id: 's250' }]);
  expect(await database.steps.where('[flowId+revision]').equals([id, 2]).count()).toBe(3);
});

test('a watcher sees each change', async () => {
  const id = await create('a');
  const listener = vi.fn();
  const watch = new AbortController();
  watchFlow(id, listener, listener, watch.signal);
  await editFlow(id, [{ op: 'insert', step: visit('b') }]);
  await vi.waitFor(() => expect(listener.mock.lastCall[0].steps).toHaveLength(2));
  await deleteFlow(id);
  await vi.waitFor(() => expect(listener).toHaveBeenLastCalledWith(undefined));
  watch.abort();
});

test('a deleted flow can be restored until it is purged, and its copy stays', async () => {
  const id = await create('ab');
  const copy = await duplicateFlow(id);
  await deleteFlow(id);
  expect((await listFlows()).map((flow) => flow.id)).not.toContain(id);
  await restoreFlow(id);
  expect(await order(id)).toBe('ab');
  await deleteFlow(id);
  await purgeDeleted(Date.now());
  await expect(restoreFlow(id)).rejects.toThrow('for good');
  expect(await database.steps.filter((row) => row.flowId === id).count()).toBe(0);
  expect(await order(copy)).toBe('ab');
});
