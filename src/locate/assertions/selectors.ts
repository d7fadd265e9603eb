import { attributeSelector, joinSelectors, tagOf } from '../../common/css';
import { byTestAttribute, byWrittenId, scopeNames, type Search } from '../anchors';
import { ancestorsOf, unique } from '../dom';
import { uniqueSelector } from '../routes';
import { isRow, ITEM, listSelectors } from '../rows';

const TELLING_ROLES = /^(?:alert|status|dialog|alertdialog|heading|tab|row|listitem|option)$/;

/** Selectors for the element and its like, plainest first. An assertion's text does the rest, so they need not be unique. */
export function kindSelectors(element: Element, search: Search): string[] {
  const role = element.getAttribute('role') ?? '';
  const scope = ancestorsOf(element, search.root)
    .flatMap((ancestor) => scopeNames(ancestor, search))
    .find((name) => /^[#[]|^form/.test(name));
  const isHeading = /^h[1-6]$/.test(element.localName);
  const isCrowd = element.matches('span, div, strong, b, em, i, small');
  const row = isCrowd
    ? ancestorsOf(element, search.root).find((ancestor) => ancestor.matches('li, td, dd'))
    : undefined;
  return unique([
    ...byTestAttribute(element, search),
    ...(isHeading ? [element.localName] : byWrittenId(element, search)),
    ...(TELLING_ROLES.test(role) ? [attributeSelector('role', role)] : []),
    ...(isRow(element) && element.matches(ITEM) ? listSelectors(element, search).slice(0, 1) : []),
    joinSelectors(scope, tagOf(row ?? element)),
  ]);
}

/** `kindSelectors`, then the selector for this element alone. */
export function* narrowingSelectors(element: Element, search: Search): Generator<string> {
  const kinds = kindSelectors(element, search);
  yield* kinds;
  const alone = uniqueSelector(element, search);
  if (alone && !kinds.includes(alone)) yield alone;
}
