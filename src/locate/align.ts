import { attributeSelector } from '../common/css';
import { ancestorsOf, childrenOf, collapse, only } from './dom';

/** Attributes that say what an element is, and that scripts seldom change. */
const IDENTITY = /^(?:id|name|type|href|for|role|aria-label|placeholder|phx-.*|data-(?!phx-).*)$/;
const SAME_TEXT_SCORE = 2;

/**
 * Finds an element's counterpart in another rendering of the same page. The browser's DOM and the server's HTML
 * differ wherever a script added, moved or wrapped nodes. Gives undefined when the other side has no such element.
 */
export function counterpart(element: Element, from: Element, to: Element): Element | undefined {
  if (element === from) return to;
  const chain = [element, ...ancestorsOf(element, from)];
  let anchor = to;
  let below = chain;
  for (const [index, link] of chain.entries()) {
    const twin = byId(link, to);
    if (!twin) continue;
    anchor = twin;
    below = chain.slice(0, index);
    break;
  }
  const found = below.reduceRight<Element | undefined>((parent, link) => parent && childLike(link, parent), anchor);
  return found ?? movedTwin(element, anchor);
}

function byId(element: Element, root: Element): Element | undefined {
  const id = element.getAttribute('id');
  if (!id) return undefined;
  const twin = root.getAttribute('id') === id ? root : only(root.querySelectorAll(attributeSelector('id', id)));
  return twin?.localName === element.localName ? twin : undefined;
}

function childLike(element: Element, parent: Element): Element | undefined {
  const sameTag = (of: Element | null): Element[] =>
    childrenOf(of).filter((child) => child.localName === element.localName);
  const mine = sameTag(element.parentElement);
  const theirs = sameTag(parent);
  const inPlace = mine.length === theirs.length ? theirs[mine.indexOf(element)] : undefined;
  if (inPlace && agrees(inPlace, element) && (mine.length === 1 || textOf(inPlace) === textOf(element))) return inPlace;

  const alike = theirs.filter((child) => isAlike(child, element));
  const rivals = mine.filter((child) => isAlike(child, element));
  if (alike.length > 0) return alike[rivals.indexOf(element)];
  if (inPlace && agrees(inPlace, element)) return inPlace;

  // A script changed the text and the siblings: take the best fit, if no sibling fits it better.
  const best = bestFit(element, theirs);
  return best && bestFit(best, mine) === element ? best : undefined;
}

function movedTwin(element: Element, anchor: Element): Element | undefined {
  return only([...anchor.getElementsByTagName(element.localName)].filter((other) => isAlike(other, element)));
}

function bestFit(element: Element, candidates: Element[]): Element | undefined {
  const scores = candidates.map((candidate) => (agrees(candidate, element) ? likeness(candidate, element) : 0));
  const top = scores.reduce((highest, score) => Math.max(highest, score), 0);
  return top > 0 ? candidates[scores.indexOf(top)] : undefined;
}

function likeness(one: Element, other: Element): number {
  const shared = one.getAttributeNames().filter((name) => one.getAttribute(name) === other.getAttribute(name));
  const start = (element: Element): string => textOf(element).slice(0, 20);
  return shared.length + (start(one) === start(other) ? SAME_TEXT_SCORE : 0);
}

function isAlike(one: Element, other: Element): boolean {
  return agrees(one, other) && textOf(one) === textOf(other);
}

/** No identifying attribute that both have differs. An input's type may, as with "show password". */
function agrees(one: Element, other: Element): boolean {
  return one.getAttributeNames().every((name) => {
    if (!IDENTITY.test(name) || !other.hasAttribute(name) || one.getAttribute(name) === other.getAttribute(name)) {
      return true;
    }
    return name === 'type' ? one.hasAttribute('name') : name.startsWith('data-') && !/id$/.test(name);
  });
}

function textOf(element: Element): string {
  return collapse(element.textContent ?? '');
}
