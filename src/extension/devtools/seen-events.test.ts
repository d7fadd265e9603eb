import { expect, test } from 'vitest';
import { SeenEvents } from './seen-events';

test('a replay gives only what is new, even within one millisecond', () => {
  const history = [1, 2, 2, 2, 3].map((time, data) => ({ kind: 'frame', socket: 's', time, data, replayed: true }));
  const seen = new SeenEvents();
  const pass = (events) => {
    seen.expectReplay();
    return events.filter((event) => seen.isNew(event)).map(({ data }) => data);
  };
  expect(pass(history.slice(0, 3))).toEqual([0, 1, 2]);
  expect(pass(history)).toEqual([3, 4]);
  expect(pass(history)).toEqual([]);
});
