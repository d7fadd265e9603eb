import { joinSelectors, tagOf } from '../common/css';
import type { HasOptions } from '../flow/step';
import type { Search } from '../locate/anchors';
import { chunksOf, unique } from '../locate/dom';
import { withText } from '../locate/phoenix-test/text';
import { ITEM, listSelectors, rowKeys, rowsAround } from '../locate/rows';
import { isCode, stableParts } from '../locate/stable-text';
import { type Attempt, type Change, type Comparison, MAX_LISTS, SCORE } from './change';
import { withTexts } from './selectors';
import { ERROR, flashAround, surplus } from './texts';

/**
 * Refutations for a row, made while it is still there. The exact form is for "Acme" beside "Acme Ltd".
 * One that held a word which differs in a test could never fail, so they go without codes, and without ids if they can.
 */
export function rowRefutations(row: Element, search: Search): HasOptions[] {
  const [list = tagOf(row)] = listSelectors(row, search);
  return rowKeys(row, search)
    .slice(0, 2)
    .flatMap(({ element, text }) => {
      const whole = text.split(' ').some((word) => isCode(word)) ? [] : [text];
      return unique([...stableParts(text, search.ids, 'known').slice(0, 1), ...whole]).map((part) => ({
        element,
        text: part,
      }));
    })
    .flatMap(({ element, text }) => [
      { selector: list, text },
      { selector: element === row ? list : joinSelectors(list, tagOf(element)), text, exact: true },
    ])
    .filter(({ selector, text, exact }) => withText(search.query(selector), text, exact).length > 0);
}

export function vanishedTexts({ before, after, moved }: Comparison, rowsOnly: boolean): Change[] {
  if (!before || moved) return [];
  return surplus(chunksOf(before.root as Element), after)
    .slice(0, MAX_LISTS)
    .flatMap(({ element, text }): Change[] => {
      const [row] = rowsAround(element, before).filter((item) => item.matches(ITEM));
      if (row)
        return [
          {
            type: 'refute_has',
            score: SCORE.rowGone,
            subject: 'gone',
            backsFlash: true,
            attempts: () => rowRefutations(row, before),
          },
        ];
      // A test shows errors on untouched fields too, so one that left the browser may still be there.
      if (rowsOnly || element.closest(ERROR)) return [];
      const attempts = (): Iterable<Attempt> =>
        withTexts(flashAround(element, false) ?? element, stableParts(text, before.ids, 'all'), before, false);
      return [{ type: 'refute_has', score: SCORE.textGone, subject: 'gone', attempts }];
    });
}
