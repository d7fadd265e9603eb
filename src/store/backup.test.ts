import 'fake-indexeddb/auto';
import { expect, test } from 'vitest';
import { newFlow } from '../flow/flow';
import { addFlows, backUpLibrary, flowsInBackup } from './backup';
import { createFlow, listFlows, loadFlow, purgeFlow } from './flows';

const flow = {
  ...newFlow('Upload', 'http://localhost:4000'),
  steps: [{ id: 'a', type: 'upload', target: { name: 'Photo' }, files: ['a.png'] }],
  files: { 'a.png': { type: 'image/png', base64: 'AAEC' } },
};

test('a backup brings back what is missing, with its files, and repeats nothing', async () => {
  const [lost] = [await createFlow(flow), await createFlow(flow), await createFlow({ ...flow, name: 'Other' })];
  const backup = flowsInBackup(JSON.parse(await backUpLibrary()));
  await purgeFlow(lost);
  const added = (await addFlows(backup)).filter(({ isNew }) => isNew);
  expect(added).toHaveLength(1);
  expect(await loadFlow(added[0].id)).toEqual(flow);
  expect(await listFlows()).toHaveLength(3);
});

test('a faulty or newer backup is refused with the place', () => {
  const backup = { format: 'plume-library', version: 1, flows: [flow, { ...flow, files: {} }] };
  expect(() => flowsInBackup(backup)).toThrow(/^Flow 2 of the backup: Step 1/);
  expect(() => flowsInBackup({ ...backup, version: 2 })).toThrow('Update Plume');
});
