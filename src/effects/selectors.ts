import { attributeSelector, joinSelectors, tagOf } from '../common/css';
import type { Row } from '../flow/target';
import { byTestAttribute, byWrittenId, scopeNames, type Search } from '../locate/anchors';
import { ancestorsOf, type Chunk, only, unique } from '../locate/dom';
import { elementText } from '../locate/phoenix-test/text';
import { uniqueSelector } from '../locate/routes';
import { isRow, ITEM, listSelectors, recordName, rowSelectors } from '../locate/rows';
import type { Attempt } from './change';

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
function* narrowingSelectors(element: Element, search: Search): Generator<string> {
  const kinds = kindSelectors(element, search);
  yield* kinds;
  const alone = uniqueSelector(element, search);
  if (alone && !kinds.includes(alone)) yield alone;
}

/** A number needs `exact`, or "Total: 1" would pass on "Total: 10". */
export function* withTexts(element: Element, texts: string[], search: Search, hasNumber: boolean): Generator<Attempt> {
  const [text] = texts;
  if (text === undefined) return;
  const isWhole = elementText(element) === text;
  for (const selector of narrowingSelectors(element, search)) {
    if (!(hasNumber && isWhole && /\d$/.test(text))) yield { selector, text, element };
    if (isWhole) yield { selector, text, exact: true, element };
  }
}

/** The text inside its own row, so that the same text in another row will not do. */
export function* inItsRow({ element, text }: Chunk, row: Element, search: Search): Generator<Attempt> {
  for (const scope of rowSelectors(row, search)) {
    if (only(search.query(scope)) !== row) continue;
    const selector = element === row ? scope : joinSelectors(scope, tagOf(element));
    // "Active" is a part of "Inactive" too.
    return yield { selector, text, exact: elementText(element) === text || undefined, element };
  }
}

/** The row as one that the test's database must hold, if it stands for a record. */
export function neededRow(row: Element, search: Search): Row | undefined {
  const text = recordName(row, search);
  return text ? { css: listSelectors(row, search)[0] ?? '', text, record: true } : undefined;
}
