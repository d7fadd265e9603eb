import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { WATCH_MS } from '../../wire/trace/protocol';
import { editorUrl, findInProject } from './editor';
import { serveTrace } from './index';
import { fakeProbe } from './testing/probe';

const outer = realpathSync(mkdtempSync(path.join(tmpdir(), 'plume-')));
const folder = path.join(outer, 'my shop');
for (const file of ['my shop/lib/a.ex', 'my shop/apps/web/lib/b.ex', 'my shop-2/c.ex']) {
  mkdirSync(path.dirname(path.join(outer, file)), { recursive: true });
  writeFileSync(path.join(outer, file), '');
}
symlinkSync(path.join(outer, 'my shop-2'), path.join(folder, 'linked'), 'junction');
afterAll(() => rmSync(outer, { recursive: true }));
afterEach(() => void vi.useRealTimers().unstubAllEnvs());

function serve() {
  const app = fakeProbe();
  const batches = [];
  return { app, batches, ...serveTrace(app.probe, { folder, push: (batch) => batches.push(batch) }) };
}
const run = expect.any(String);
const begin = (trace) => ({ type: 'begin', trace, time: 1, cause: { kind: 'mount' }, module: 'V', hasAssigns: false });

test('assigns are collected, and batches pushed, only while a panel renews its watch', async () => {
  vi.useFakeTimers();
  const { app, batches, answer } = serve();
  app.post(begin(1));
  await vi.advanceTimersByTimeAsync(100);
  expect([app.collectsAssigns, batches]).toEqual([false, []]);

  expect(await answer({ do: 'watch', panel: 'a', history: true })).toEqual({ run, number: 1, events: [begin(1)] });
  await answer({ do: 'watch', panel: 'b', history: false });
  await answer({ do: 'leave', panel: 'a' });
  app.post(begin(2));
  app.post({ type: 'of a later version' });
  await vi.advanceTimersByTimeAsync(WATCH_MS - 1);
  expect([app.collectsAssigns, batches]).toEqual([
    true,
    [{ run, number: 2, events: [begin(2), { type: 'dropped', count: 1 }] }],
  ]);
  await vi.advanceTimersByTimeAsync(1);
  expect(app.collectsAssigns).toBe(false);
});

test('the rest of a value is masked too', async () => {
  const { app, answer } = serve();
  app.rest = { type: 'map', items: [['answer', { text: 'Rex' }]] };
  expect(await answer({ do: 'more', id: 1 })).toEqual({ type: 'map', items: [['answer', '[removed]']] });
});

test.each([null, { do: 'start' }, { do: 'edit', file: 'lib/a.ex', line: '1; ls' }])(
  'refuses the request %j',
  async (request) => {
    await expect(serve().answer(request)).rejects.toThrow('does not know this request');
  },
);

test.each(['../my shop-2/c.ex', path.join(outer, 'my shop-2/c.ex'), 'linked/c.ex', 'lib', 'lib/none.ex'])(
  'does not open %s',
  async (file) => {
    await expect(serve().answer({ do: 'edit', file, line: 1 })).rejects.toThrow('is not a file of the project');
  },
);

test("finds a file of an umbrella's application", async () => {
  expect(await findInProject(folder, 'lib/b.ex')).toBe(path.join(folder, 'apps/web/lib/b.ex'));
});

test.skipIf(process.platform === 'win32')(
  'gives the editor the file and the line, and says when there is none',
  async () => {
    const editor = path.join(outer, 'code');
    writeFileSync(editor, `#!/bin/sh\necho "$@" > "$0.args"\n`, { mode: 0o755 });
    const edit = () => serve().answer({ do: 'edit', file: 'lib/a.ex', line: 12 });
    vi.stubEnv('PLUG_EDITOR', '').stubEnv('LAUNCH_EDITOR', editor);
    await edit();
    await expect
      .poll(() => readFileSync(`${editor}.args`, 'utf8'), { timeout: 20_000 })
      .toContain(`${folder}/lib/a.ex:12`);
    vi.stubEnv('LAUNCH_EDITOR', path.join(outer, 'none'));
    await expect(edit()).rejects.toThrow('Set LAUNCH_EDITOR');
  },
);

test('fills in PLUG_EDITOR', () => {
  expect(editorUrl('vscode://file/__FILE__:__LINE__', '/my shop/a&b.ex', 3)).toBe(
    'vscode://file//my%20shop/a%26b.ex:3',
  );
});
