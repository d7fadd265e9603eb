import { expect, test } from 'vitest';
import { markupFaultIn } from './markup-faults';
import { livePage } from './testing/page';

test.each([
  ['<canvas phx-update="ignore"></canvas>', /<canvas phx-update="ignore">, which has no id/],
  ['<ul id="l" phx-update="stream"><li>None</li></ul>', /<li> with no id in the stream #l/],
  ['<ul id="l" phx-update="append"></ul>', /phx-update="append"/],
  ['<p id="a"></p><b id="a"></b>', /id="a" twice/],
])('%s is named', (html, reason) => {
  expect(markupFaultIn(livePage(html)).reason).toMatch(reason);
});

test('sound markup has no fault', () => {
  const html = '<p id="a" phx-update="ignore"></p><ul id="l" phx-update="stream"><li id="b"></li></ul>';
  expect(markupFaultIn(livePage(html))).toBeUndefined();
});
