import { expect, test } from 'vitest';
import { Capture } from '../capture/capture';
import { CAPTURES, eventsOf, Script } from '../testing/captures';

const EXPECTED = { autosave: ['keystrokes'], 'large-list': ['resent'], crash: ['crash'], longpoll: ['longpoll'] };
const PAGE = { s: ['<p>', '</p>'], 0: '' };
const findingsOf = (events) => Capture.of(events).findings.list();
const kindsOf = (script) => findingsOf(script.events).map(({ kind }) => kind);

test.each(CAPTURES)('%s has only the findings that it should', (name) => {
  expect(findingsOf(eventsOf(name)).map(({ kind }) => kind)).toEqual(EXPECTED[name.split('/')[1]] ?? []);
});

test('findings name the field, the event and the cure', () => {
  expect(findingsOf(eventsOf('1.2.10/autosave'))).toMatchObject([
    {
      title: 'note[title] sends an event on every keystroke',
      evidence: expect.stringContaining('40 "autosave" events'),
      cure: expect.stringContaining('phx-debounce'),
    },
  ]);
  expect(findingsOf(eventsOf('1.2.10/crash'))[0].evidence).toBe('Its process went down after "boom" (message 9).');
});

function type(field, values) {
  const script = new Script().join({ s: [field] });
  for (const q of values) script.wait(400).change({ q });
  return kindsOf(script);
}

test('typing is told from a slider, and from a slow typist in a debounced field', () => {
  const typed = [...'keyboard'].map((_, index) => 'keyboard'.slice(0, index + 1));
  expect(type('<input name="q">', typed)).toEqual(['keystrokes']);
  expect(type('<input name="q" phx-debounce="200">', typed)).toEqual([]);
  expect(type('<input name="q" type="range">', [...'123456789'])).toEqual([]);
});

test('a list is re-sent only if its rows were there before', () => {
  const rows = (from) => Array.from({ length: 100 }, (_, index) => [`Customer number ${from + index}`]);
  const after = (from) =>
    kindsOf(
      new Script().join({ s: ['', ''], 0: { s: ['<li>', '</li>'], d: rows(0) } }).click('go', { 0: { d: rows(from) } }),
    );
  expect(after(1)).toEqual(['resent']);
  expect(after(100)).toEqual([]);
});

test('a reply is slow from one second', () => {
  const after = (ms) => new Script().join(PAGE).send('event', { type: 'click', event: 'report' }).wait(ms).reply({});
  expect(findingsOf(after(1490).events)).toMatchObject([
    { kind: 'slow', evidence: 'The slowest reply took 1.50 s (message 3).' },
  ]);
  expect(kindsOf(after(900))).toEqual([]);
});

test('a view that crashes after each join, or in each mount, is in a loop', () => {
  const [late, early] = [new Script(), new Script()];
  for (let mounts = 0; mounts < 4; mounts++) {
    late.join(PAGE, mounts).push('phx_error', {}).wait(1000);
    early.askToJoin().reply({ reason: 'join crashed' }, 'error').wait(5000);
  }
  expect(kindsOf(late)).toEqual(['crash', 'rejoin-loop']);
  expect(kindsOf(early)).toEqual(['crash', 'rejoin-loop']);
});

test('says when long poll followed a WebSocket', () => {
  const poll = {
    kind: 'open',
    socket: 'p',
    time: 1,
    url: 'http://localhost/live/longpoll?vsn=2.0.0',
    transport: 'longpoll',
  };
  expect(findingsOf([...new Script().events, poll])[0].evidence).toContain('tried a WebSocket, then');
});
