import { expect, test } from 'vitest';
import { SocketWatch } from './socket-watch';

function watching() {
  const watch = new SocketWatch(() => undefined);
  const frame =
    (direction) =>
    (ref, event, payload, time = 0, joinRef = '1') =>
      watch.take({
        kind: 'frame',
        socket: 's',
        time,
        direction,
        data: JSON.stringify([joinRef, ref, 'lv:a', event, payload]),
      });
  const receive = frame('received');
  const reply = (ref, response = {}) => receive(ref, 'phx_reply', { status: 'ok', response });
  return { watch, send: frame('sent'), receive, reply };
}

test('an upload is awaited between its messages too', () => {
  const { watch, send, reply } = watching();
  send('2', 'allow_upload', {});
  reply('2', { entries: { 0: 'token' } });
  send('3', 'progress', { entry_ref: '0', progress: 50 });
  reply('3');
  expect(watch.awaited(1)).toBe('the upload');
  send('4', 'progress', { entry_ref: '0', progress: 100 });
  expect(watch.awaited(1)).toBe('"progress"');
  reply('4');
  expect(watch.awaited(1)).toBeUndefined();
});

test("the old view's closing does not end the wait for the new one's join", () => {
  const { watch, send, receive } = watching();
  send('5', 'phx_join', { redirect: 'http://localhost/next' }, 0, '5');
  receive('1', 'phx_close', {});
  expect(watch.awaited(1)).toBe('the join');
});

test('a hook that keeps pushing does not hold a step for ever', () => {
  const { watch, send } = watching();
  send('2', 'event', { type: 'hook', event: 'tick', value: {} }, 2000);
  expect([watch.awaited(3000), watch.awaited(1000)]).toEqual(['"tick"', undefined]);
});

test('the log holds no password', () => {
  const { watch, send } = watching();
  send('2', 'event', { type: 'form', event: 'log_in', value: 'user%5Bemail%5D=ada&user%5Bpassword%5D=hunter2' });
  expect(watch.lines()).toEqual([expect.stringMatching(/log_in.*ada/)]);
  expect(watch.lines()[0]).not.toContain('hunter2');
});
