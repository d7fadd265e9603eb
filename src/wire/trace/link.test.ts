import { expect, test } from 'vitest';
import { Capture } from '../capture/capture';
import { liveReload, Script } from '../testing/captures';
import { ServerLog } from './server-log';

const PAGE = { s: ['<p>', '</p>'], 0: '' };

function work(trace, time, cause, process = 'here') {
  return [
    { type: 'begin', trace, time, cause, process, topic: 'lv:a', module: 'View', hasAssigns: false },
    { type: 'callback', trace, time, ms: 1, name: 'render', module: 'View' },
    { type: 'end', trace, time: time + 1 },
  ];
}
const INFO = { kind: 'info', callback: 'handle_info' };
const linesOf = (script, traces = []) => Capture.of(script.events, undefined, ServerLog.of(traces.flat())).lines();
const links = (script, traces) => linesOf(script, traces).map(({ name, trace }) => `${name} ${trace?.id ?? '-'}`);

test('the same topic and ref in another tab is not taken', () => {
  const script = new Script().join(PAGE).wait(1000);
  const start = script.time;
  script.click('go', {});
  const push = { kind: 'push', event: 'event', ref: '2' };
  const traces = [work(1, start - 500, push, 'there'), work(2, start + 12, push), work(3, start + 30, INFO, 'there')];
  expect(links(script, traces)).toEqual(['connect -', 'join -', 'go 2']);
});

test('diffs that arrive late keep their order, and a render that sent nothing takes none', () => {
  const script = new Script().join(PAGE).wait(2000);
  const start = script.time;
  script.push('diff', { 0: 'a' }).push('diff', { 0: 'b' });
  const traces = [work(1, start - 1000, INFO), work(2, start, INFO), work(3, start + 2, INFO)];
  expect(links(script, traces).slice(2)).toEqual(['handle_info 1', 'diff 2', 'diff 3']);
});

test('a view that is killed between messages does not blame the last one', () => {
  const script = new Script().join(PAGE);
  const crash = { message: { text: '** (exit) killed' }, stack: [] };
  const traces = [
    work(1, script.time - 5, { kind: 'mount' }),
    { type: 'exit', trace: 2, time: script.time + 5, process: 'here', crash },
  ];
  const [, join, crashed] = linesOf(script.push('phx_error', {}), traces);
  expect([join.trace.crash, crashed.trace.crash]).toEqual([undefined, crash]);
});

test('the repeats of a refused join fold into its line, until a join goes another way', () => {
  const script = new Script();
  const reload = liveReload(script);
  const refuse = () => reload.join('error', { message: 'live reload backend not running' });
  refuse();
  script.join(PAGE);
  [refuse, refuse, () => reload.join('ok', {}), refuse].forEach((join) => join());
  const refused = linesOf(script).filter(({ refusal }) => refusal);
  expect(refused.map(({ refusal, repeats }) => [refusal, repeats.length])).toEqual([
    ['live reload backend not running', 2],
    ['live reload backend not running', 0],
  ]);
});

test('log lines go under the message before them, masked, and not under one that is long over', () => {
  const script = new Script().join(PAGE);
  const { log } = liveReload(script);
  script.send('event', { type: 'click', event: 'save' });
  log('\u001b[36m[debug] Session: %{"user" => <<1, 2, 3, 4, 5, 6, 7, 8, 9>>}\n');
  script.push('phx_error', {});
  log('[error] password: "hunter22"');
  script.wait(5000);
  log('[debug] a job');
  const [join, save, crash] = linesOf(script).filter(({ topic }) => topic === 'lv:a');
  expect(join.log).toBeUndefined();
  expect(save.log.map(({ text }) => text)).toEqual([
    '[debug] Session: %{"user" => [removed]}',
    '[error] password: "[removed]"',
  ]);
  expect(crash.log).toEqual(save.log);
});
