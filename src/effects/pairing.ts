import type { Search } from '../locate/anchors';
import { collapse } from '../locate/dom';
import { nameOf } from './items';

/** What marks an element as the same one on both pages. Undefined where the rule has no say. */
type Rule = (element: Element, side: Search) => string | undefined;

const writtenId = (element: Element): string => (element.id.startsWith('phx-') ? '' : element.id);
export const textOf = (element: Element): string => collapse(element.textContent);

const sameIdAndText: Rule = (element) => `${writtenId(element)} ${textOf(element)}`;
const sameText: Rule = (element) => textOf(element) || undefined;
const sameId: Rule = (element) => writtenId(element) || undefined;
const sameName: Rule = (element, side) =>
  nameOf(element, side)?.replace(/\d+$/, (number) => (element.id ? number : ''));
const sameClass: Rule = (element, side) =>
  side.ids.isStable(element, 'id') ? undefined : (element.getAttribute('class') ?? '');
const sameTag: Rule = (element, side) => (side.ids.isStable(element, 'id') ? undefined : '');

/** A row's text comes before its id, since ids that count positions stay in place through a sort. */
const ROW_RULES = [sameIdAndText, sameText, sameId, sameName];
const BOX_RULES = [sameIdAndText, sameId, sameText, sameClass, sameTag];

type Children = [Element[], Search];

/** For each row of a list after the step, the row that it was. */
export function pairRows(before: Children, after: Children): Map<Element, Element> {
  return pairUp(before, after, ROW_RULES);
}

/** The same for other children. Where the markup around the texts is as it was, each has kept its place. */
export function pairBoxes(before: Children, after: Children): Map<Element, Element> {
  const [[olds], [nows]] = [before, after];
  const isInPlace = (now: Element, index: number): boolean =>
    now.localName === olds[index]?.localName && writtenId(now) === writtenId(olds[index]);
  if (olds.length !== nows.length || !nows.every(isInPlace)) return pairUp(before, after, BOX_RULES);
  return new Map(nows.map((now, index) => [now, olds[index] as Element]));
}

/** Each rule pairs, in order, what those before it have left. */
function pairUp([olds, before]: Children, [nows, after]: Children, rules: Rule[]): Map<Element, Element> {
  const pairs = new Map<Element, Element>();
  const unpaired = new Set(olds);
  for (const rule of rules) {
    if (unpaired.size === 0 || pairs.size === nows.length) break;
    const keyOf = (element: Element, side: Search): string | undefined => {
      const mark = rule(element, side);
      return mark === undefined ? undefined : `${element.localName} ${mark}`;
    };
    const waiting = new Map<string | undefined, Element[]>();
    for (const old of [...unpaired].reverse()) {
      const key = keyOf(old, before);
      if (key !== undefined && !waiting.get(key)?.push(old)) waiting.set(key, [old]);
    }
    for (const now of nows) {
      const old = pairs.has(now) ? undefined : waiting.get(keyOf(now, after))?.pop();
      if (old && unpaired.delete(old)) pairs.set(now, old);
    }
  }
  return pairs;
}
