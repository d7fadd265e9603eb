import { expect, test } from 'vitest';
import { Capture } from '../../wire/capture/capture';
import { eventsOf, Script } from '../../wire/testing/captures';
import { GROUPS, matcher, withSteps } from './rows';

test('a step heads the messages that follow it, until a silence', () => {
  const script = new Script().join({ s: [''] }).wait(100);
  const steps = ['no traffic', 'click'].map((sentence, index) => ({
    stepId: sentence,
    sentence,
    time: script.time + index,
  }));
  script.click('save', {}).wait(500).push('diff', {}).wait(5000).click('later', {});
  const { items, grouped } = withSteps(Capture.of(script.events).timeline.exchanges, steps);
  expect(items.map((row) => row.sentence ?? row.name)).toEqual(['connect', 'join', 'click', 'save', 'diff', 'later']);
  expect([...grouped].map(({ name }) => name)).toEqual(['save', 'diff']);
});

test('the search reads frames as plain text, and Errors keeps a failed event', () => {
  const names = (query, hidden) =>
    Capture.of(eventsOf('1.2.10/crash'))
      .timeline.exchanges.filter(matcher(query, hidden))
      .map(({ name }) => name);
  expect(names('[["ROWS-2"', [])).toEqual(['inc']);
  expect(
    names(
      '',
      Object.keys(GROUPS).filter((group) => group !== 'Errors'),
    ),
  ).toEqual(['boom', 'crash']);
});
