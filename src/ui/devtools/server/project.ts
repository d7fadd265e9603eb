// The panel's end of the way to the `plume` command, which has the server's side.
import { newId } from '../../../common/new-id';
import { messageOf } from '../../../common/user-error';
import { fromProject, toProject, watchProject } from '../../../extension/link/messages';
import { type Batch, readBatch, type TraceRequest, WATCH_MS } from '../../../wire/trace/protocol';
import { ServerLog } from '../../../wire/trace/server-log';
import { type Value, valueSchema } from '../../../wire/trace/value';
import { refreshSoon, setPanel, usePanel } from '../store';

const RENEW_MS = WATCH_MS / 4;

const panel = newId();
/** The last batch that was added. Undefined until a history has come. */
let last: Pick<Batch, 'run' | 'number'> | undefined;
/** While a history is on its way, the batches that come before it. */
let early: Batch[] | undefined;

function ask(request: TraceRequest): Promise<unknown> {
  return toProject.send('trace', request);
}

/** Feeds the store from the app, whenever `plume` runs one, for as long as the panel is open. */
export function watchServer(): void {
  let timer: ReturnType<typeof setInterval> | undefined;
  fromProject.listen({ trace: (data) => take(readBatch(data)) });
  watchProject((project) => {
    if ((project !== undefined) === usePanel.getState().hasProject) return;
    setPanel({ hasProject: project !== undefined });
    clearInterval(timer);
    last = undefined;
    if (!project) return;
    void renew();
    timer = setInterval(() => void renew(), RENEW_MS);
  }, new AbortController().signal);
  // If this never arrives, the watch runs out.
  addEventListener('pagehide', () => timer && void ask({ do: 'leave', panel }).catch(() => undefined));
}

async function renew(): Promise<void> {
  if (!last) return readHistory();
  // It fails while the app is being started anew.
  const run = await ask({ do: 'watch', panel, history: false }).catch(() => last?.run);
  if (run !== last?.run) await readHistory();
}

async function readHistory(): Promise<void> {
  if (early) return;
  const waiting: Batch[] = (early = []);
  const history = await ask({ do: 'watch', panel, history: true }).then(readBatch, (error: unknown) => {
    setPanel({ notice: { tone: 'error', text: `The server's side cannot be read. ${messageOf(error)}` } });
  });
  early = undefined;
  if (!history) return;
  last = { run: history.run, number: history.number };
  usePanel.getState().live.setServer(ServerLog.of(history.events));
  waiting.forEach(take);
  refreshSoon();
}

function take(batch: Batch | undefined): void {
  if (!batch) return;
  if (early) return void early.push(batch);
  if (batch.run !== last?.run || batch.number <= last.number) return;
  // The watch ran out for a while, as when the computer slept.
  if (batch.number > last.number + 1) return void readHistory();
  last.number = batch.number;
  const { server } = usePanel.getState().live;
  for (const event of batch.events) server.add(event);
  refreshSoon();
}

/** Null once the app has let the part go. */
export async function moreOf(id: number): Promise<Value | null> {
  return valueSchema.nullable().parse(await ask({ do: 'more', id }));
}

export async function editFile(file: string, line: number): Promise<void> {
  await ask({ do: 'edit', file, line }).catch((error: unknown) => {
    setPanel({ notice: { tone: 'error', text: messageOf(error) } });
  });
}
