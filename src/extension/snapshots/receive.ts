import browser from 'webextension-polyfill';
import { serial } from '../../common/async';
import { type Snapshot, snapshotDocument, type SnapshotKey } from '../../replay/snapshot/snapshot';
import { loadSnapshot, saveSnapshot } from '../../store/snapshots';
import { KEYS } from '../storage/run-state';

const inTurn = serial();

export function storeSnapshot({ snapshot, ...key }: SnapshotKey & { snapshot: Snapshot }): Promise<boolean> {
  return inTurn(() => saveSnapshot(key, snapshot));
}

export async function storeLeftSnapshots(): Promise<void> {
  const left = Object.entries(await browser.storage.session.get(null)).filter(([key]) =>
    key.startsWith(KEYS.leftSnapshot),
  );
  await Promise.allSettled(left.map(([, kept]) => storeSnapshot(kept as Parameters<typeof storeSnapshot>[0])));
  if (left.length > 0) await browser.storage.session.remove(left.map(([key]) => key));
}

/** Waits for the snapshots that are on their way into the store. */
export async function snapshotHtml(key: SnapshotKey): Promise<string | undefined> {
  await storeLeftSnapshots();
  const snapshot = await inTurn(() => loadSnapshot(key));
  return snapshot && snapshotDocument(snapshot);
}
