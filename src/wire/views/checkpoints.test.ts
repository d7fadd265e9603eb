import { expect, test } from 'vitest';
import { Capture } from '../capture/capture';
import { readHar } from '../capture/har-read';
import { writeHar } from '../capture/har-write';
import { Prologue } from '../capture/prologue';
import { CAPTURES, checkpointsOf, comparable, eventsOf } from '../testing/captures';

test('there are 655 checkpoints', () => {
  expect(CAPTURES.flatMap(checkpointsOf)).toHaveLength(655);
});

test.each(CAPTURES)('%s rebuilds at every checkpoint, also once saved and opened', (name) => {
  const events = eventsOf(name);
  for (const capture of [Capture.of(events), Capture.of(readHar(writeHar(events, '1.0.0')))]) {
    expect(capture.timeline.exchanges.filter(({ problem }) => problem)).toEqual([]);
    for (const { after, topic, html } of checkpointsOf(name)) {
      expect(comparable(capture.viewsAt(after).html(topic)), `${topic} after ${after}`).toEqual(comparable(html));
    }
  }
});

test.each(CAPTURES)('%s rebuilds when the frames up to any checkpoint are dropped', (name) => {
  const events = eventsOf(name);
  const frames = events.filter(({ kind }) => kind === 'frame');
  const checkpoints = checkpointsOf(name);
  checkpoints.slice(1).forEach(({ after, topic, html }, index) => {
    const [cut, end] = [checkpoints[index].after, after].map((number) => events.indexOf(frames[number - 1]) + 1);
    const prologue = new Prologue();
    events.slice(0, cut).forEach((event) => prologue.add(event));
    const capture = Capture.of([...prologue.events(), ...events.slice(cut, end)]);
    expect(capture.dropped).toBe(checkpoints[index].after);
    expect(comparable(capture.viewsAt(Infinity).html(topic)), `${topic} after ${after}`).toEqual(comparable(html));
  });
});
