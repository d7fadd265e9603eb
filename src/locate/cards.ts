// Names for an element that is in no list of like rows.

import { containsSelector, tagOf } from '../common/css';
import type { Search } from './anchors';
import { ancestorsOf, type Chunk, chunksOf, isField } from './dom';
import { asWritten, pathBetween, TITLES } from './rows';
import { stableParts } from './stable-text';

const MAX_CARDS = 2;

/** The nearest boxes around the element that have a title, each with a selector that finds it by that. */
export function* cardsAround(element: Element, search: Search): Generator<[Element, string]> {
  const titles = new Set<Element>();
  for (const card of [element, ...ancestorsOf(element, search.root)]) {
    const title = card.querySelector(TITLES);
    if (!title || titles.has(title)) continue;
    if (titles.add(title).size > MAX_CARDS) return;
    // The title above a list names none of its rows.
    const row = element.closest('tr, li, [phx-update=stream] > *');
    const selector = row && row !== card && card.contains(row) ? undefined : holding(card, title, search);
    if (selector) yield [card, selector];
  }
}

/** Finds the element by the text that the person clicked on. */
export function ownTextSelectors(element: Element, search: Search): string[] {
  const selector = isField(element) || element.localName === 'form' ? undefined : holding(element, element, search);
  return selector ? [selector] : [];
}

/** Selects `box` by the first lasting text of `part`, which is the box or stands in it. */
function holding(box: Element, part: Element, { ids }: Search): string | undefined {
  const lasting = ({ element, text }: Chunk): Chunk[] =>
    stableParts(text, ids, 'all')
      .slice(0, 1)
      .flatMap((words) => (/\p{L}{2}/u.test(words) ? asWritten({ element, text: words }) : []));
  const [key] = chunksOf(part).slice(0, 3).flatMap(lasting);
  if (!key) return undefined;
  const contains = containsSelector(key.text);
  return tagOf(box) + (key.element === box ? contains : `:has(> ${pathBetween(box, key.element)}${contains})`);
}
