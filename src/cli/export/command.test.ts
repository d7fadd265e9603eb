import { mkdir, mkdtemp, readdir, readFile, rm, symlink, writeFile } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { flowOf, written } from '../../export/testing/flows';
import type { Flow } from '../../flow/flow';
import { serializeFlow } from '../../flow/flow-file';
import { exportCommand } from './command';

const TEST = 'shop/test/shop_web/features/add_a_photo_test.exs';
const photo = flowOf(
  [
    { type: 'visit', path: '/' },
    { type: 'upload', target: written('Photo'), files: ['cat.txt'] },
  ],
  { name: 'Add a photo', files: { 'cat.txt': { type: 'text/plain', base64: btoa('meow') } } },
);

let root: string;
let printed: string[];
const at = (name: string) => path.join(root, name);
const read = (name: string) => readFile(at(name), 'utf8');

async function run(flows: Flow[], ...flags: string[]) {
  const files = flows.map((_, index) => at(`${index}.flow.json`));
  await Promise.all(flows.map((flow, index) => writeFile(files[index], serializeFlow(flow))));
  await exportCommand().parseAsync([...files, '--target', 'wallaby', ...flags], { from: 'user' });
  return printed.splice(0).join('\n');
}

beforeEach(async () => {
  root = await mkdtemp(path.join(os.tmpdir(), 'plume exporté '));
  printed = [];
  const print = (text: unknown) => printed.push(String(text)) > 0;
  for (const method of ['log', 'error'] as const) vi.spyOn(console, method).mockImplementation(print);
  vi.spyOn(process.stdout, 'write').mockImplementation(print);
  await mkdir(at('shop'));
  await writeFile(at('shop/mix.exs'), 'defmodule Shop.MixProject do\n  use Mix.Project\nend\n');
});

afterEach(async () => {
  vi.restoreAllMocks();
  await rm(root, { recursive: true });
});

test('prints several flows as one module, and says which fixtures it needs', async () => {
  const output = await run([photo, photo], '--app', 'my_shop');
  expect(output.match(/defmodule \S+|feature "[^"]+"/g)).toEqual([
    'defmodule MyShopWeb.AddAPhotoTest',
    'feature "add a photo"',
    'feature "add a photo (2)"',
  ]);
  expect(output).toContain('The test needs test/fixtures/cat.txt.');
});

test('warns, apart from the test, when nothing checks the last action', async () => {
  const save: Parameters<typeof flowOf>[0] = [
    { type: 'visit', path: '/' },
    { type: 'click_button', target: written('Save'), events: [{ type: 'click', name: 'save', params: {} }] },
  ];
  await run([flowOf([...save, { type: 'assert_has', selector: 'p', text: 'Saved' }])]);
  expect(console.error).not.toHaveBeenCalled();
  await run([flowOf(save)]);
  expect(console.error).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('"Sample" asserts nothing after'));
});

test('writes the fixtures beside a file under test/', async () => {
  await run([photo], '--out', at(TEST));
  expect(await read('shop/test/fixtures/cat.txt')).toBe('meow');
});

test('names a step that cannot run, and writes nothing', async () => {
  const failure = run([photo], '--target', 'htmldriver', '--out', at(TEST));
  await expect(failure).rejects.toThrow(/Add a photo: Step 2 \(Upload.*cannot upload a file.*wallaby/);
  expect(await readdir(at('shop'))).toEqual(['mix.exs']);
});

test('saves into a project, and replaces an edited test only with --force', async () => {
  const output = await run([photo], '--repo', at('shop'));
  expect(output).toContain('{:wallaby, ');
  expect(output).toContain('Run it with: mix test test/shop_web/features/add_a_photo_test.exs');
  const code = await read(TEST);
  await writeFile(at(TEST), `${code}# mine\n`);
  await expect(run([photo], '--repo', at('shop'))).rejects.toThrow(/^-# mine$[^]*--force/m);
  await run([photo], '--repo', at('shop'), '--force');
  expect(await read(TEST)).toBe(code);
});

test('does not follow a link out of the project', async () => {
  await mkdir(at('elsewhere'));
  await symlink(at('elsewhere'), at('shop/test'));
  await expect(run([photo], '--repo', at('shop'))).rejects.toThrow('leads out of the project');
  expect(await readdir(at('elsewhere'))).toEqual([]);
});
