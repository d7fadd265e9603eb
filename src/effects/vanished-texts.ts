import { joinSelectors, tagOf } from '../common/css';
import type { HasOptions } from '../flow/step';
import type { Search } from '../locate/anchors';
import { unique } from '../locate/dom';
import { withText } from '../locate/phoenix-test/text';
import { listSelectors, rowKeys } from '../locate/rows';
import { isCode, stableParts } from '../locate/stable-text';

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
