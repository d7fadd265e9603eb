import 'fake-indexeddb/auto';
import { randomBytes } from 'node:crypto';
import { beforeEach, expect, test } from 'vitest';
import { newFlow } from '../flow/flow';
import { database, write } from './database';
import { createFlow, loadFlow, purgeFlow } from './flows';
import { clearSnapshots, loadSnapshot, saveSnapshot, snapshotBytes } from './snapshots';

const keyOf = (stepId: unknown, flowId = 'flow') => ({ flowId, stepId: String(stepId), kind: 'recorded' as const });
const page = (html: string, styles = {}) => ({
  path: '/',
  width: 1,
  scrollY: 0,
  isBefore: true,
  html,
  serverHtml: '',
  styles,
});
const noise = (bytes: number) => randomBytes(bytes).toString('base64');

beforeEach(clearSnapshots);

test('compresses pages, and stores a style once', async () => {
  const [html, css] = ['<p>row</p>'.repeat(10_000), noise(10_000)];
  expect(await saveSnapshot(keyOf(1), page(html, { a: css }))).toBe(true);
  expect(await saveSnapshot(keyOf(2), page(html, { a: null }))).toBe(true);
  expect(await saveSnapshot(keyOf(3), page('', { unknown: null }))).toBe(false);
  expect(await loadSnapshot(keyOf(2))).toEqual(page(html, { a: css }));
  expect(await snapshotBytes()).toBeLessThan(12_000);
});

test('past the cap, the oldest go with the styles that only they used, and steps stay', async () => {
  const steps = [{ id: 'step', type: 'visit' as const, path: '/' }];
  const flowId = await createFlow({ ...newFlow('a flow', 'http://localhost'), steps });
  for (let at = 10; at < 40; at++) {
    await saveSnapshot(keyOf(at, flowId), page(noise(1000), { shared: 'p {}', [at]: noise(500) }), 10_000);
    expect(await snapshotBytes()).toBeLessThanOrEqual(10_000);
  }
  expect(await loadSnapshot(keyOf(10, flowId))).toBeUndefined();
  expect(await database.styles.get('10')).toBeUndefined();
  expect((await loadSnapshot(keyOf(39, flowId)))?.styles.shared).toBe('p {}');
  expect((await loadFlow(flowId))?.steps).toEqual(steps);
  await purgeFlow(flowId);
  expect(await database.snapshots.count()).toBe(0);
});

test('snapshots give way to a write that finds storage full', async () => {
  await saveSnapshot(keyOf(1), page('<p>'));
  const needsRoom = async () => {
    if (await database.snapshots.count()) throw new DOMException('Full', 'QuotaExceededError');
    return 'written';
  };
  expect(await write(needsRoom)).toBe('written');
});
