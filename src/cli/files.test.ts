import { lstatSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { MAX_FLOW_BYTES } from '../flow/limits';
import { readFlow, readParsed, writeWhole } from './files';

const folder = mkdtempSync(path.join(tmpdir(), 'plume files é '));
afterAll(() => rmSync(folder, { recursive: true }));
const at = (name) => path.join(folder, name);

test('a file past the limit is refused by its size', async () => {
  writeFileSync(at('large.json'), '');
  truncateSync(at('large.json'), MAX_FLOW_BYTES + 1);
  await expect(readFlow(at('large.json'))).rejects.toThrow(/large\.json: .* limit of 200 MB/);
});

test.skipIf(process.platform === 'win32')('a device that never ends is refused at the limit', async () => {
  await expect(readParsed('/dev/zero', 2 ** 20, String)).rejects.toThrow(/limit of 1 MB/);
});

test.each([
  ['missing.json', /missing\.json: There is no such file/],
  ['.', /It is a folder/],
])('reading %s names the cause', async (name, message) => {
  await expect(readFlow(at(name))).rejects.toThrow(message);
});

test.skipIf(process.platform === 'win32')('a write goes through a link, and keeps a private file private', async () => {
  writeFileSync(at('real.json'), 'old', { mode: 0o600 });
  symlinkSync('real.json', at('link.json'));
  await writeWhole(at('link.json'), 'new');
  expect(readFileSync(at('real.json'), 'utf8')).toBe('new');
  expect(lstatSync(at('link.json')).isSymbolicLink()).toBe(true);
  expect(statSync(at('real.json')).mode & 0o777).toBe(0o600);
});

test('a write that fails half way leaves the old content, and no temporary file', async () => {
  await writeWhole(at('whole/flow.json'), 'old');
  function* failing() {
    yield 'half';
    throw Object.assign(new Error(), { code: 'ENOSPC' });
  }
  await expect(writeWhole(at('whole/flow.json'), failing())).rejects.toThrow('The disk is full');
  expect(readFileSync(at('whole/flow.json'), 'utf8')).toBe('old');
  expect(readdirSync(at('whole'))).toEqual(['flow.json']);
});
