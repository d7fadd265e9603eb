import { expect, test } from 'vitest';
import { Capture } from './capture';
import { readHar } from './har-read';
import { writeHar } from './har-write';
import { isSecretName } from '../../secrets/names';
import { CAPTURES, eventsOf, Script } from '../testing/captures';

const save = (script) => writeHar(script.events, '1.0.0');
const lastHtml = (har) => Capture.of(readHar(har)).viewsAt(Infinity).html('lv:a');

test.each(CAPTURES)('%s is saved with no token or password', (name) => {
  const events = eventsOf(name);
  const har = writeHar(events, '1.0.0');
  const csrfTokens = events.flatMap((event) => /_csrf_token=([\w-]+)/.exec(event.url ?? '')?.[1] ?? []);
  expect(csrfTokens).not.toEqual([]);
  for (const token of csrfTokens) expect(har).not.toContain(token);
  expect(har).not.toMatch(/SFMyNTY|XCP\.|not-a-real-password|4f0fb6c4/);
  const names = (list) => Capture.of(list).timeline.exchanges.map(({ name, view }) => `${name} ${view}`);
  expect(names(readHar(har))).toEqual(names(events));
});

test.each(['type="password"', 'autocomplete="one-time-code"', 'autocomplete="cc-csc"'])(
  'a field with %s loses its value and each echo, from the first keystroke',
  (attribute) => {
    const script = new Script().join({
      s: [`<input name="x" ${attribute}`, '><p>', '</p><b>', '</b>'],
      0: '',
      1: '',
      2: 'Z',
    });
    const typed = ['Z', 'Zq', 'Zq&', 'Zq&9', 'Zq&9 w', 'Zq&9 wé'];
    for (const x of typed) script.change({ x, name: 'Ada' }, { 0: ` value="${x.replace('&', '&amp;')}"` });
    const har = save(script.push('diff', { 1: 'You typed Zq&amp;9 wé!' }));
    expect(har).not.toMatch(/Zq|=Z|=\W*Z/);
    expect(har).toContain('name=Ada');
    expect(lastHtml(har)).toBe(`<input name="x" ${attribute} value="[removed]"><p>You typed [removed]!</p><b>Z</b>`);
  },
);

test('the password "password" leaves the markup alone', () => {
  const script = new Script().join({ s: ['<label>password</label><input', '', '>'], 0: ' type="password"', 1: '' });
  const har = save(script.change({ 'user[password]': 'password' }, { 1: ' value="password"' }));
  expect(lastHtml(har)).toBe('<label>password</label><input type="password" value="[removed]">');
  expect(har).toContain('user%5Bpassword%5D=%5Bremoved%5D');
});

test.each([
  [
    'a card number under any name',
    '4242',
    (script) => script.change({ n: '4242 4' }).change({ n: '4242 4242 4242 4242' }),
  ],
  [
    "a hook's payload",
    'hunter2',
    (script) => script.send('event', { type: 'hook', event: 'go', value: { user: { newPassword: 'hunter2' } } }),
  ],
  [
    'a key event on a secret field',
    '§',
    (script) => script.send('event', { type: 'keyup', event: 'strength', value: { key: '§', value: 'a§' } }),
  ],
  ['a value that the server filled in', 'prefilled', (script) => script.push('diff', { 0: ' value="prefilled"' })],
  ["a link's CSRF token", 'AbC123', (script) => script.push('diff', { 1: '<a data-csrf="AbC123">Out</a>' })],
  ['a pushed event', 'sk_live', (script) => script.push('diff', { e: [['pay', { client_secret: 'sk_live' }]] })],
  [
    'a token in a path',
    'Ab1Ab1',
    (script) => script.push('live_redirect', { to: `/users/log-in/${'Ab1'.repeat(15)}` }),
  ],
  [
    'a token in a query',
    'opensesame',
    (script) => script.send('live_patch', { url: 'http://localhost/?a=1&api_key=opensesame' }),
  ],
  [
    'a frame that is cut short',
    'hunter2',
    (script) => script.raw('sent', '["1","2","lv:a","event",{"value":"user%5Bpassword%5D=hunter2&'),
  ],
  [
    'an inspected map',
    'AbC123',
    (script) => script.push('diff', { 1: '%{&quot;user_token&quot; =&gt; &quot;AbC123&quot;}' }),
  ],
  [
    "the server's log",
    '<<1, 2',
    (script) => script.raw('received', '["1",null,"phoenix:live_reload","log",{"msg":"Session: <<1, 2>>"}]'),
  ],
  [
    'a v1 frame',
    'hunter2',
    (script) => script.raw('sent', '{"topic":"t","event":"login","payload":{"password":"hunter2"},"ref":"9"}'),
  ],
])('removes %s', (_, secret, act) => {
  const script = new Script().join({ s: ['<input type="password" phx-keyup="strength"', '>', ''], 0: '', 1: '' });
  act(script);
  const frames = (events) => events.map(({ data }) => data).join();
  expect(frames(script.events)).toContain(secret);
  expect(frames(readHar(save(script)))).not.toContain(secret);
});

test("an uploaded file's bytes are zeroed", () => {
  const chunks = (events) => events.flatMap(({ data }) => (typeof data === 'object' ? [data] : []));
  const events = eventsOf('1.2.10/upload');
  const saved = chunks(readHar(writeHar(events, '1.0.0')));
  expect(saved.map(({ length }) => length)).toEqual(chunks(events).map(({ length }) => length));
  expect(new Set(saved.flatMap((chunk) => [...chunk.subarray(30)]))).toEqual(new Set([0]));
});

test('a frame of megabytes that looks like one token is saved', () => {
  const script = new Script().join({ s: ['', ''], 0: `SFMyNTY.${'aA'.repeat(4e6)}` });
  expect(lastHtml(save(script))).toBe('[removed]');
});

test('secret names go by whole words', () => {
  const secret = ['user[current_password]', 'cardNumber', 'payment[cvc]', '_csrf_token', 'otp', 'verification-code'];
  expect([...secret, 'passenger', 'shipping', 'zip_code', 'card_title', 'secretary'].filter(isSecretName)).toEqual(
    secret,
  );
});
