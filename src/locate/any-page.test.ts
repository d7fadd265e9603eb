import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEFAULT_RECORD_SETTINGS as settings } from '../flow/settings';
import { offersFor } from '../effects/offers';
import { holds } from '../effects/holds';
import { suggestAssertions } from '../effects/suggest';
import { clickTypeOf } from './calls';
import { describeTarget } from './describe-target';
import { isField } from './dom';
import { queryAll } from './phoenix-test/query';
import { livePage } from './testing/page';

const RUNS = 25;
const TAGS = 'div div span p li ul section form label a button select option textarea input input h1 o:p x-y'.split(
  ' ',
);
const NAMES = 'id class name type for href role value phx-click phx-submit phx-value-id data-role aria-label'.split(
  ' ',
);
const WORDS = [
  'Save',
  'Save all',
  'a',
  'row-7',
  '7',
  "it's",
  'a"b',
  'a\\b',
  'é',
  'a\nb',
  '/x/7',
  '#',
  '[["push"',
  'f[a][]',
  'checkbox',
  '',
];

const word = fc.constantFrom(...WORDS);
const attributes = fc.dictionary(fc.constantFrom(...NAMES), word, { maxKeys: 3 }).map((all) =>
  Object.entries(all)
    .map(([name, value]) => ` ${name}="${value.replaceAll('"', '&quot;')}"`)
    .join(''),
);
const { html } = fc.letrec((tie) => ({
  html: fc
    .array(fc.oneof({ maxDepth: 3 }, word, tie('element'), tie('element')), { maxLength: 3 })
    .map((parts) => parts.join('')),
  element: fc
    .tuple(fc.constantFrom(...TAGS), attributes, tie('html'))
    .map(([tag, own, inner]) => `<${tag}${own}>${inner}</${tag}>`),
}));

test('any element of any page can be described, by a selector that picks it alone', () => {
  const check = (markup) => {
    const view = livePage(markup);
    for (const element of view.browser.querySelectorAll('#phx-main, #phx-main *')) {
      const { target, seen } = describeTarget(element, view, settings, {
        type: isField(element) ? 'fill_in' : clickTypeOf(element),
      });
      offersFor(element, view, settings, false);
      if (seen.element === view.page.root || seen.place) continue;
      expect(queryAll(view.page.root, target.serverCss, 'live')).toEqual([seen.element]);
    }
  };
  fc.assert(fc.property(html, check), { seed: 7, numRuns: RUNS });
});

test('between any two pages, each suggestion holds where it stands, and one of them fails without the step', () => {
  const check = (shared, one, other) => {
    const [before, after] = [one, other].map((own) => livePage(shared + own));
    const assertions = suggestAssertions({ before, after, settings });
    for (const assertion of assertions) {
      const expected = { before: [true, false], after: [true, true], none: [false, true] }[assertion.guard ?? 'none'];
      expect([holds(assertion, before), holds(assertion, after)]).toEqual(expected);
    }
    if (assertions.length > 0) expect(assertions.some(({ guard }) => !guard)).toBe(true);
  };
  fc.assert(fc.property(html, html, html, check), { seed: 7, numRuns: RUNS });
});
