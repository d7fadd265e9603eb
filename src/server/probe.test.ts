import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { lacksElixir } from '../export/testing/elixir';

const PROBE = 'src/server/probe';

const RUN_TESTS = `
  Code.put_compiler_option(:no_warn_undefined, :all)
  "*.ex" |> Path.wildcard() |> Enum.map_join("\\n", &File.read!/1) |> Code.compile_string()
  ExUnit.start(assert_receive_timeout: 5000)
  "test/*_test.exs" |> Path.wildcard() |> Enum.each(&Code.require_file/1)`;

function run(command, args, cwd) {
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, LC_ALL: 'C.UTF-8' },
  });
  return { status, output: stdout + stderr };
}

describe.skipIf(lacksElixir())("the probe's Elixir", () => {
  test('compiles with no warning, and passes its ExUnit tests', () => {
    const copy = mkdtempSync(path.join(os.tmpdir(), 'plume-probe-'));
    onTestFinished(() => rmSync(copy, { recursive: true }));
    cpSync(PROBE, copy, { recursive: true });
    const { status, output } = run('elixir', ['-e', RUN_TESTS], copy);
    expect(output).toMatch(/[1-9]\d* tests, 0 failures/);
    expect(output).not.toContain('warning');
    expect(status).toBe(0);
  });

  test('is formatted', () => {
    expect(run('mix', ['format', '--check-formatted'], PROBE)).toEqual({ status: 0, output: '' });
  });
});

test.each(readdirSync(PROBE).filter((name) => name.endsWith('.ex')))(
  'each public function of %s has a @spec',
  (name) => {
    const source = readFileSync(path.join(PROBE, name), 'utf8');
    const namesAfter = (start) =>
      [...source.matchAll(new RegExp(`^ +${start} ([\\w?!]+)`, 'gm'))].map((match) => match[1]);
    const specified = [...namesAfter('@spec'), ...namesAfter('@impl \\S+\\n +def')];
    expect(namesAfter('def').filter((each) => !specified.includes(each))).toEqual([]);
  },
);
