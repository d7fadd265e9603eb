// What watching the server and verifying cost, on the trial's app. Needs lib/, Elixir, PostgreSQL and that app's deps.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { WebSocket } from 'ws';
import { sleep } from '../src/common/async';
import type { Step } from '../src/flow/step';
import { type App, startApp } from '../src/server/app/app';
import { startCapture } from '../src/server/capture/capture';

const SOURCE = process.env.PLUME_BENCH_APP ?? 'fixtures/trial/library';
const FLOWS = 'fixtures/probe';
const [PLAIN_PORT, WATCHED_PORT] = [5040, 5041];
const EVENTS = 1500;
const SEARCHES = 9;

if (!existsSync(path.join(SOURCE, 'deps'))) {
  console.log(`Not run: it needs "mix deps.get" in ${SOURCE}, and PostgreSQL.`);
  process.exit(0);
}

const folder = mkdtempSync(path.join(os.tmpdir(), 'plume-bench-'));
cpSync(SOURCE, folder, { recursive: true });
Object.assign(process.env, {
  DEV_DATABASE: `plume_bench_${process.pid}_dev`,
  TEST_DATABASE: `plume_bench_${process.pid}_test`,
});
const mix = (env: string, ...args: string[]) =>
  execFileSync('mix', args, { cwd: folder, env: { ...process.env, MIX_ENV: env }, stdio: 'pipe' });
const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];
const round = (value: number) => Number(value.toFixed(2));

async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

async function verifying() {
  const rows = [];
  for (const file of readdirSync(FLOWS).filter((name) => name.endsWith('.flow.json'))) {
    const name = path.basename(file, '.flow.json');
    let provingFrom = 0;
    const verify = await timed(async () => {
      const child = spawn(process.execPath, [
        'lib/plume.js',
        'export',
        path.join(FLOWS, file),
        '--repo',
        folder,
        '--verify',
      ]);
      child.stderr.on('data', (text) => String(text).includes('against faults') && (provingFrom = performance.now()));
      if ((await once(child, 'exit'))[0] !== 0) throw new Error(`${name} did not verify.`);
    });
    const proving = performance.now() - provingFrom;
    const plain = await timed(() => mix('test', 'test', `test/library_web/features/${name}_test.exs`));
    rows.push({
      name,
      'mix test, ms': Math.round(plain),
      'verify and prove': round(verify / plain),
      'of that, proving': round(proving / plain),
    });
  }
  const medianOf = (key: string) => median(rows.map((row) => row[key]));
  console.table([
    ...rows,
    {
      name: 'median',
      'verify and prove': medianOf('verify and prove'),
      'of that, proving': medianOf('of that, proving'),
    },
  ]);
}

/** Joins the catalog as a browser would, and gives a function that filters it and waits for the reply. */
async function catalog(port: number) {
  const response = await fetch(`http://127.0.0.1:${port}/books`);
  const html = await response.text();
  const [csrf, id, session, token] = ['csrf-token" content', '<div id', 'data-phx-session', 'data-phx-static'].map(
    (name) => new RegExp(`${name}="([^"]+)`).exec(html)[1],
  );
  const headers = { cookie: response.headers.get('set-cookie').split(';')[0] };
  const socket = new WebSocket(`ws://127.0.0.1:${port}/live/websocket?vsn=2.0.0&_csrf_token=${csrf}`, { headers });
  await once(socket, 'open');
  socket.on('message', (frame) => String(frame).includes('"phx_reply"') && socket.emit('reply', frame));
  const push = async (event: string, payload: object) => {
    socket.send(JSON.stringify(['1', '1', `lv:${id}`, event, payload]));
    const [reply] = await once(socket, 'reply');
    if (!String(reply).includes('"status":"ok"')) throw new Error(`The app answered ${reply}`);
  };
  await push('phx_join', { url: response.url, params: { _csrf_token: csrf }, session, static: token });
  return {
    filter: (genre: string) => push('event', { type: 'form', event: 'filter', value: `genre=${genre}` }),
    socket,
  };
}

async function roundTrips(app: App) {
  const plain = spawn('mix', ['phx.server'], { cwd: folder, env: { ...process.env, PORT: String(PLAIN_PORT) } });
  try {
    plain.stdout.resume();
    while (!(await fetch(`http://127.0.0.1:${PLAIN_PORT}/books`).catch(() => undefined))) await sleep(200);
    const capture = await startCapture(app);
    const tabs = [await catalog(PLAIN_PORT), await catalog(WATCHED_PORT)];
    const times: number[][] = [[], []];
    for (let turn = 0; turn < EVENTS; turn++) {
      for (const side of turn % 4 < 2 ? [0, 1] : [1, 0]) {
        times[side].push(await timed(() => tabs[side].filter(turn % 2 ? 'poetry' : 'history')));
        await sleep(3);
      }
    }
    tabs.forEach(({ socket }) => socket.close());
    await capture.cancel();
    const [without, watched] = times.map(median);
    console.table([
      {
        events: EVENTS,
        'plain, ms': round(without),
        'recording, ms': round(watched),
        ratio: Number((watched / without).toFixed(3)),
      },
    ]);
  } finally {
    plain.kill('SIGKILL');
  }
}

async function findingRows(app: App) {
  const paths = ['/books', '/books?genre=poetry&page=1', '/books/23'];
  const steps = paths.map((path, id): Step => ({
    id: String(id),
    type: 'visit',
    path,
    lands: { path, live: true, by: 'load' },
  }));
  const search = async () => {
    const capture = await startCapture(app);
    for (const path of paths) await (await fetch(new URL(path, app.url))).text();
    let data;
    const ms = await timed(async () => (data = await capture.finish(steps)));
    return { ms, data };
  };
  const measure = async (books: number) => {
    const runs = [];
    for (let run = 0; run < SEARCHES; run++) runs.push(await search());
    const { data } = runs[0];
    return {
      books,
      'rows found': data.rows.length,
      ms: Math.round(median(runs.map(({ ms }) => ms))),
      'data, kB': Math.round(JSON.stringify(data).length / 1000),
      'peak RSS, MB': Math.round(process.resourceUsage().maxRSS / 1000),
    };
  };
  const results = [await measure(40)];
  await app.probe.ask('connect', {
    connection: 'bench',
    repo: app.database.repos[0],
    database: app.database.name,
    label: 'bench',
  });
  const columns = 'price, genre, lendable, author_id, inserted_at, updated_at';
  for (const copies of [99, 99]) {
    const sql = `INSERT INTO books (title, isbn, ${columns}) SELECT title || n, gen_random_uuid(), ${columns} FROM books, generate_series(1, ${copies}) AS n`;
    for (const each of [sql, 'ANALYZE']) await app.probe.ask('query', { connection: 'bench', sql: each });
    results.push(await measure(results.at(-1).books * (copies + 1)));
  }
  console.table(results);
}

try {
  mix('dev', 'do', 'ecto.create', '+', 'ecto.migrate', '+', 'run', 'priv/repo/seeds.exs');
  mix('test', 'test');
  await verifying();
  const app = await startApp({ folder, webModule: 'LibraryWeb', port: WATCHED_PORT });
  await roundTrips(app)
    .then(() => findingRows(app))
    .finally(app.stop);
} finally {
  for (const env of ['dev', 'test']) mix(env, 'ecto.drop', '--force-drop');
  rmSync(folder, { recursive: true });
}
