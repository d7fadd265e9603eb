import { liveQuery } from 'dexie';
import { type Flow, newFlow } from '../flow/flow';
import type { Step } from '../flow/step';
import { database, rowsSince, type StepRow } from './database';

/** Gives a function that reads the flow. Each call fetches only the rows that changed since the call before. */
export function flowReader(id: string): () => Promise<Flow | undefined> {
  const rows = new Map<string, StepRow>();
  let files: Flow['files'] = {};
  let data: Flow['data'];
  let seen = -1;

  return () =>
    database.transaction('r', [database.flows, database.steps, database.files, database.data], async () => {
      const flow = await database.flows.get(id);
      if (!flow || flow.deletedAt) return undefined;
      for (const row of await rowsSince(database.steps, id, seen).toArray()) rows.set(row.id, row);
      const added = await rowsSince(database.files, id, seen).toArray();
      if (added.length) files = { ...files, ...Object.fromEntries(added.map(({ name, file }) => [name, file])) };
      data = (await rowsSince(database.data, id, seen).last())?.data ?? data;
      seen = flow.revision;

      const steps: Step[] = [];
      for (let row = rows.get(flow.first ?? ''); row?.step; row = rows.get(row.next ?? '')) steps.push(row.step);
      return { ...newFlow(flow.name, flow.baseUrl), setup: flow.setup, steps, files, ...(data && { data }) };
    });
}

/**
 * Calls back with the flow now, and after each change from any window. Untouched steps keep their identity.
 * Gives a function that answers once the listener has seen all that is stored.
 */
export function watchFlow(
  id: string,
  listener: (flow: Flow | undefined) => void,
  onError: (error: unknown) => void,
  signal: AbortSignal,
): () => Promise<void> {
  const read = flowReader(id);
  let queue = Promise.resolve();
  let waiting = false;
  const refresh = (): Promise<void> => {
    if (waiting) return queue;
    waiting = true;
    queue = queue
      .then(async () => {
        waiting = false;
        const flow = await read();
        if (!signal.aborted) listener(flow);
      })
      .catch(onError);
    return queue;
  };
  const subscription = liveQuery(() => database.flows.get(id)).subscribe(refresh, onError);
  signal.addEventListener('abort', () => subscription.unsubscribe());
  return refresh;
}
