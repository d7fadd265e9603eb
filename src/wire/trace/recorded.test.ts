import { describe, expect, test } from 'vitest';
import { Capture } from '../capture/capture';
import { markOf } from '../capture/exchange';
import { readHarFile } from '../capture/har-read';
import { writeHar } from '../capture/har-write';
import { SERVED, servedFile } from '../testing/captures';
import { heldAt } from './held-at';
import { ServerLog } from './server-log';
import { changedAssigns, crashText, paramsOf } from './trace';
import { preview } from './value';
import { waterfall } from './waterfall';

const captureOf = ({ events, traces }) => Capture.of(events, undefined, ServerLog.of(traces));
const ran = ({ trace }) => waterfall(trace).map(({ depth, name }) => ' '.repeat(depth) + name);
const changes = ({ trace }) =>
  trace
    ? changedAssigns(trace).flatMap(({ cid, differences }) =>
        differences.map(({ path, before = '', after = '' }) => `${cid} ${path} ${preview(before)} ${preview(after)}`),
      )
    : [];

describe.each(SERVED)('on LiveView %s', (version) => {
  const file = servedFile(version);
  const capture = captureOf(file);
  const lines = capture.lines();
  const line = (name) => lines.find((each) => each.name === name);
  const after = (name) => lines[lines.indexOf(line(name)) + 1];

  test('every join, event and push has its own work', () => {
    const own = lines.filter(({ kind }) => ['join', 'event', 'push'].includes(kind));
    expect(own.filter(({ trace }) => !trace)).toEqual([]);
    expect(new Set(own.map(({ trace }) => trace)).size).toBe(own.length);
    for (const { name, trace } of own.filter(({ kind }) => kind === 'event'))
      expect(trace.callbacks[0].detail).toBe(name);
  });

  test('queries stand inside the callback that ran them, and a patch with its event', () => {
    expect(ran(line('filter'))).toEqual([
      'handle_event "filter"',
      'handle_params',
      ' SELECT books',
      ' SELECT books',
      ' SELECT authors',
      'render',
    ]);
    expect(line('live_patch').trace).toBe(line('filter').trace);
  });

  test('work without telemetry is on the diff that it sent, or on a line of its own', () => {
    expect([after('tick').name, ...ran(after('tick')), ...changes(after('tick'))]).toEqual([
      'diff',
      'handle_info',
      'render',
      '0 ticks 0 1',
    ]);
    expect(after('quiet')).toMatchObject({ kind: 'server', name: 'handle_info', summary: ':quiet' });
    expect(changes(line('add'))).toEqual(['1 count 0 1']);
    expect(changes(after('note'))).toEqual(['1 note "" "noted"']);
  });

  test('a crash has its exception, its params and the assigns before it', () => {
    const { trace } = line('share');
    expect(crashText(trace.crash)).toContain('ArithmeticError');
    expect(trace.crash.stack.find(({ inProject }) => inProject).file).toBe('lib/library_web/live/lab_live.ex');
    expect(preview(paramsOf(trace))).toContain('"among" => "0"');
    expect(trace.before.get(0).assigns.get('ticks').value).toBe('1');
    const crashes = lines.filter(({ kind }) => kind === 'crash');
    expect(crashes[0].trace).toBe(trace);
    expect(crashText(crashes[1].trace.crash)).toContain('LabLive.handle_info/2');
  });

  test('the assigns are those of the message that is asked for', () => {
    const { topic, number } = after('tick');
    const ticksAt = (at) => heldAt(lines, capture.server, topic, at).get(0).assigns.get('ticks').value;
    expect([number - 1, number, Infinity].map(ticksAt)).toEqual(['0', '1', '0']);
  });

  test('the faults are found, and the healthy pages have none', () => {
    const findings = capture.allFindings();
    expect(findings.map(({ title }) => title)).toEqual([
      'q sends an event on every keystroke',
      'LibraryWeb.LabLive crashed',
      'SELECT books runs in a loop (N+1) in LibraryWeb.AuthorController',
      'SELECT is slow in LibraryWeb.LabLive',
      '@rows is very large in LibraryWeb.LabLive',
      'A GET request crashed in LibraryWeb.BookLive.Index',
      'q runs a query on every keystroke',
    ]);
    expect(findings[2].evidence).toContain('7 times from lib/library_web/controllers/author_controller.ex:15');
    expect(findings[2].serverLines).toEqual([markOf(lines.find(({ summary }) => summary === '/authors'))]);
  });

  test('a saved capture opens with the same lines, even one whose beginning was let go', () => {
    const saved = (from) => captureOf(readHarFile(writeHar(from.events(), '1', from.traceEvents())));
    const outline = (each) => each.lines().map((one) => [markOf(one), one.trace?.id, changes(one)]);
    expect(outline(saved(capture))).toEqual(outline(capture));

    const short = Capture.of(file.events, undefined, ServerLog.of(file.traces, { traces: 12, size: Infinity }));
    const share = saved(short)
      .lines()
      .find(({ name }) => name === 'share');
    expect(short.server.forgotten).toBeGreaterThan(30);
    expect(share.trace.before.get(0).assigns.get('ticks').value).toBe('1');
  });

  test('without refs, events are still matched by name and order', () => {
    const traces = file.traces.map((event) =>
      event.cause?.kind === 'push' ? { ...event, cause: { ...event.cause, ref: undefined } } : event,
    );
    const ids = (each) => each.lines().flatMap(({ kind, trace }) => (kind === 'event' ? [trace?.id] : []));
    expect(ids(captureOf({ ...file, traces }))).toEqual(ids(capture));
  });
});

test("requests of an earlier page or another host are not this page's", () => {
  const capture = captureOf(servedFile());
  const requests = () => capture.lines().filter(({ kind }) => kind === 'request');
  capture.limitTo({ since: requests().at(-2).time, host: '127.0.0.1:5601' });
  expect(requests().map(({ labels }) => labels[0])).toEqual(['404', '500']);
  capture.limitTo({ host: '127.0.0.1:4000' });
  expect(requests()).toEqual([]);
});
