import { deflateSync, inflateSync, strFromU8, strToU8 } from 'fflate';
import type { Snapshot, SnapshotKey } from '../replay/snapshot/snapshot';
import { database } from './database';

export const MAX_SNAPSHOT_BYTES = 50 * 2 ** 20;
/** Past the cap, this share of it is kept, so that room is not made anew for each snapshot. */
const KEPT_SHARE = 0.8;
/** Never less than the bytes in use. It is counted anew when it passes the cap. */
const TOTAL_KEY = 'snapshotBytes';

const { snapshots, styles, values } = database;

/** Stores a snapshot in place of the step's last one of its kind. Says whether every style that it left out is stored. */
export async function saveSnapshot(key: SnapshotKey, snapshot: Snapshot, cap = MAX_SNAPSHOT_BYTES): Promise<boolean> {
  const { flowId, stepId, kind } = key;
  const { styles: given, ...page } = snapshot;
  const data = pack(JSON.stringify(page));
  const keys = Object.keys(given);
  return database.transaction('rw', [snapshots, styles, values], async () => {
    const known = await styles.where(':id').anyOf(keys).primaryKeys();
    const missing = keys.filter((each) => !known.includes(each));
    const added = missing.flatMap((each) => {
      const text = given[each];
      const packed = typeof text === 'string' ? pack(text) : undefined;
      return packed ? [{ key: each, size: packed.length, data: packed }] : [];
    });
    await styles.bulkPut(added);
    await snapshots.put({ flowId, stepId, kind, time: Date.now(), size: data.length, styles: keys, data });
    const before = Number((await values.get(TOTAL_KEY))?.value ?? 0);
    const total = added.reduce((sum, { size }) => sum + size, before + data.length);
    await values.put({ key: TOTAL_KEY, value: total > cap ? await makeRoom(cap * KEPT_SHARE) : total });
    return added.length === missing.length;
  });
}

export async function loadSnapshot({ flowId, stepId, kind }: SnapshotKey): Promise<Snapshot | undefined> {
  const row = await snapshots.get([flowId, stepId, kind]);
  if (!row) return undefined;
  const found = (await styles.bulkGet(row.styles)).filter((style) => style !== undefined);
  const page = JSON.parse(unpack(row.data)) as Omit<Snapshot, 'styles'>;
  return { ...page, styles: Object.fromEntries(found.map(({ key, data }) => [key, unpack(data)])) };
}

export async function snapshotKinds(flowId: string, stepId: string): Promise<SnapshotKey['kind'][]> {
  const keys = await snapshots.where(':id').between([flowId, stepId], [flowId, stepId, []]).primaryKeys();
  return keys.map(([, , kind]) => kind as SnapshotKey['kind']);
}

export async function snapshotBytes(): Promise<number> {
  const sizes = [...(await agesAndSizes()).map(([, size]) => size), ...(await styles.orderBy('size').keys())];
  return sizes.reduce<number>((sum, size) => sum + Number(size), 0);
}

export async function clearSnapshots(): Promise<void> {
  await Promise.all([snapshots.clear(), styles.clear(), values.delete(TOTAL_KEY)]);
}

/** Deletes the oldest snapshots, and the styles that only they used. Gives the bytes that are left. */
async function makeRoom(room: number): Promise<number> {
  for (;;) {
    const used = new Set(await snapshots.orderBy('styles').uniqueKeys());
    await styles.bulkDelete((await styles.toCollection().primaryKeys()).filter((key) => !used.has(key)));
    const total = await snapshotBytes();
    if (total <= room) return total;
    let excess = total - room;
    const oldest = (await agesAndSizes()).filter(([, size]) => (excess -= size) + size > 0);
    await snapshots.orderBy('[time+size]').limit(oldest.length).delete();
  }
}

async function agesAndSizes(): Promise<[time: number, size: number][]> {
  return (await snapshots.orderBy('[time+size]').keys()) as unknown as [number, number][];
}

function pack(text: string): Uint8Array {
  return deflateSync(strToU8(text), { level: 3 });
}

function unpack(data: Uint8Array): string {
  return strFromU8(inflateSync(data));
}
