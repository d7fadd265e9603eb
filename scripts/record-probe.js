// Stands in for `plume` under the trial's judge, and keeps what the probe said for some cases in fixtures/probe.
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';

const FIXTURES = fileURLToPath(new URL('../fixtures/probe', import.meta.url));
const CASES = ['create_book', 'duplicate_isbn', 'edit_book', 'magic_link', 'overdue_loans', 'password_login'];

const [command, file] = process.argv.slice(2);
const flow = command === 'record' ? process.argv[process.argv.indexOf('--out') + 1] : file;
const name = path.join(FIXTURES, path.basename(flow, '.flow.json'));
const folder = mkdtempSync(path.join(os.tmpdir(), 'plume-probe-'));
process.env.PLUME_PROBE_LOG = path.join(folder, 'log');

await import('../lib/plume.js');

if (command !== 'replay' && CASES.includes(path.basename(name)) && !process.exitCode) {
  const messages = readFileSync(process.env.PLUME_PROBE_LOG, 'utf8').trimEnd().split('\n');
  // What comes before is about the machine: its database server, and the copy.
  const start = messages.findIndex((line) => /"op":"(start|start_tests)"/.test(line));
  const kept = messages
    .slice(start)
    .map((line) => line.replaceAll(process.argv[process.argv.indexOf('--repo') + 1], '.'));
  mkdirSync(FIXTURES, { recursive: true });
  writeFileSync(`${name}.${command}.jsonl.gz`, gzipSync(kept.join('\n')));
  if (command === 'record') copyFileSync(flow, `${name}.flow.json`);
}
rmSync(folder, { recursive: true });
