import 'fake-indexeddb/auto';
import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { exportFlows } from '../export';
import { parseFlow } from '../flow/flow-file';
import { editFlow, listFlows, loadFlow } from './flows';
import { loadSnapshot } from './snapshots';

const VERSION_1_STEP_TYPES = 26;

const read = (name) => readFileSync(`fixtures/v1/${name}`, 'utf8');
const withBytes = (_, value) => (value?.$base64 ? new Uint8Array(Buffer.from(value.$base64, 'base64')) : value);
const dump = JSON.parse(read('database.json'), withBytes);
const rowsOf = (store) => dump.stores.find(({ name }) => name === store).rows;

/** All that a file holds but its version, which a later release may raise. */
function contentOf(name) {
  const { version, ...content } = JSON.parse(read(name));
  return content;
}

/** Built with no code of Plume's, so that Plume finds it as it would after an update. */
beforeAll(async () => {
  const opening = indexedDB.open(dump.name, dump.version);
  opening.onupgradeneeded = () => {
    for (const { name, keyPath, indexes, rows } of dump.stores) {
      const store = opening.result.createObjectStore(name, { keyPath });
      for (const index of indexes) store.createIndex(index.name, index.keyPath, index);
      for (const row of rows) store.add(row);
    }
  };
  await new Promise((resolve, reject) => Object.assign(opening, { onsuccess: resolve, onerror: reject }));
  opening.result.close();
});

test('a version 1 flow file opens whole, and can be exported', () => {
  const flow = parseFlow(read('every-step.flow.json'));
  expect(flow).toMatchObject(contentOf('every-step.flow.json'));
  expect(new Set(flow.steps.map(({ type }) => type)).size).toBe(VERSION_1_STEP_TYPES);
  const enabled = flow.steps.filter((step) => !step.disabled).length;
  expect(exportFlows([flow]).verdicts.size).toBe(enabled);
});

test('a version 1 database gives its flows whole', async () => {
  const flows = await Promise.all((await listFlows()).map(({ id }) => loadFlow(id)));
  expect(flows).toMatchObject([contentOf('every-step.flow.json'), contentOf('recorded.flow.json')]);
});

test('its snapshots open with their styles', async () => {
  const snapshots = await Promise.all(rowsOf('snapshots').map((row) => loadSnapshot(row)));
  expect(snapshots.map(({ html }) => html).join()).toContain('Save Product');
  for (const { styles } of snapshots) expect(Object.values(styles).join()).toContain('color');
});

test('its flows can be edited, and a removed step still marks its place', async () => {
  const removed = rowsOf('steps').find((row) => !row.step);
  await editFlow(removed.flowId, [{ op: 'insert', step: { id: 'new', type: 'reload' }, after: removed.id }]);
  const ids = (await loadFlow(removed.flowId)).steps.map(({ id }) => id);
  expect(ids[ids.indexOf('new') + 1]).toBe(removed.next);
});
