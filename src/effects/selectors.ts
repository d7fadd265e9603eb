import { attributeSelector, joinSelectors, tagOf } from '../common/css';
import type { Row } from '../flow/target';
import { byTestAttribute, byWrittenId, scopeNames, type Search } from '../locate/anchors';
import { ancestorsOf, unique } from '../locate/dom';
import { elementText } from '../locate/phoenix-test/text';
import { uniqueSelector } from '../locate/routes';
import { isRow, ITEM, listSelectors, recordName } from '../locate/rows';
import type { Attempt } from './prover';

const NAMING_ROLES = /^(?:alert|status|dialog|alertdialog|heading|tab|row|listitem|option)$/;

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
    ...(NAMING_ROLES.test(role) ? [attributeSelector('role', role)] : []),
    ...(isRow(element) && element.matches(ITEM) ? listSelectors(element, search).slice(0, 1) : []),
    joinSelectors(scope, tagOf(row ?? element)),
  ]);
}

/** `kindSelectors`, then the selector for this element alone. */
function* narrowingSelectors(element: Element, search: Search): Generator<string> {
  const kinds = kindSelectors(element, search);
  yield* kinds;
  const alone = uniqueSelector(element, search);
  if (alone && !kinds.includes(alone)) yield alone;
}

/** A text in the element, by ever narrower selectors. */
export function* withText(element: Element, text: string, search: Search): Generator<Attempt> {
  const isWhole = elementText(element) === text;
  for (const selector of narrowingSelectors(element, search)) {
    // "Total: 1" would pass on "Total: 10".
    if (!isWhole || !/^\d|\d$/.test(text)) yield { selector, text, element };
    if (isWhole) yield { selector, text, exact: true, element };
  }
}

/** The row as one that the test's database must hold, if it stands for a record. */
export function neededRow(row: Element, search: Search): Row | undefined {
  const text = recordName(row, search);
  return text ? { css: listSelectors(row, search)[0] ?? '', text, record: true } : undefined;
}
