import { getCssSelector } from 'css-selector-generator';
import { isStandardCss, joinSelectors, tagOf } from '../common/css';
import type { RecordSettings } from '../flow/settings';
import type { Locator } from '../flow/target';
import { byForm, byLandmark, byOwnAttributes, byTestAttribute, byWrittenId, scopeNames, type Search } from './anchors';
import { ancestorsOf, childrenOf, only, type Root } from './dom';
import { queryAll } from './phoenix-test/query';
import type { Driver } from './phoenix-test/types';
import type { RecordIds } from './record-ids';
import { attributeRowSelectors, rowsAround, rowSelectors, streamFilter } from './rows';
import { cardsAround, ownTextSelectors } from './cards';

const MAX_SCOPES = 4;
const MAX_ROWS = 3;
const MAX_OWN = 6;
/** The generator's defaults try every mix of classes and attributes, which takes seconds on a large page. */
const STRUCTURE = {
  selectors: ['tag', 'nthchild'] as ['tag', 'nthchild'],
  includeTag: true,
  maxCombinations: 20,
  maxCandidates: 20,
};

/** One way to narrow the page down to an element. Without `self`, the element is just its tag inside `scope`. */
export interface Route {
  kind: Locator['kind'];
  scope?: string;
  self?: string;
}

export function serverSearch(root: Element, driver: Driver, ids: RecordIds, settings: RecordSettings): Search {
  return { root, ids, settings, byText: true, query: (selector) => queryAll(root, selector, driver) };
}

export function browserSearch(root: Root, ids: RecordIds, settings: RecordSettings): Search {
  return { root, ids, settings, byText: false, query: (selector) => [...root.querySelectorAll(selector)] };
}

export function selectorOf({ scope, self }: Route, element: Element): string {
  return joinSelectors(scope, self ?? tagOf(element));
}

/** The plainest selector that picks the element alone, with no help from a text argument. */
export function uniqueSelector(element: Element, search: Search): string | undefined {
  const inRow = rowsAround(element, search).length > 0;
  const groups = [stableRoutes(element, search, false), inRow ? [] : [{ kind: 'text' as const }]];
  for (const routes of [...groups, ...placedRoutes(element, search)]) {
    for (const route of routes) {
      const selector = selectorOf(route, element);
      if (picksAlone(selector, element, search)) return selector;
    }
  }
  return undefined;
}

function picksAlone(selector: string, element: Element, search: Search): boolean {
  // Most misses show in the first native match, which is far cheaper than a whole search.
  if (isStandardCss(selector) && !selector.includes(':') && search.root.querySelector(selector) !== element)
    return false;
  return only(search.query(selector)) === element;
}

/** Routes through names that a developer wrote. An element with no text is better known by its own attributes. */
export function* stableRoutes(element: Element, search: Search, hasText: boolean): Generator<Route> {
  const ancestors = ancestorsOf(element, search.root);
  const own = byOwnAttributes(element, search).slice(0, MAX_OWN);
  const scopesBy = (by: typeof byForm): string[] => ancestors.flatMap((at) => by(at, search)).slice(0, MAX_SCOPES);
  const selves = (names: string[]): Route[] => names.map((self) => ({ kind: 'scope', self }));
  const scopes = (names: string[]): Route[] => names.map((scope) => ({ kind: 'scope', scope }));
  const [tested = [], written = [], ...others] = [byTestAttribute, byWrittenId, byForm, byLandmark].map(scopesBy);
  const all = [...tested, ...written, ...others.flat()];

  yield* selves(byTestAttribute(element, search));
  if (hasText) yield* scopes(tested);
  yield* selves(byWrittenId(element, search));
  if (hasText) yield* scopes([...written, ...others.flat()]);
  yield* selves([...own, ...byForm(element, search), ...byLandmark(element, search)]);
  if (!hasText) yield* scopes(all);
  const marks = [...byTestAttribute(element, search), ...own].slice(0, MAX_OWN / 2);
  for (const scope of all.slice(0, MAX_SCOPES)) for (const self of marks) yield { kind: 'scope', scope, self };
}

/** Routes for an element that has twins: by its row's text and by position, in the user's order, then by structure. */
export function placedRoutes(element: Element, search: Search): Iterable<Route>[] {
  const placed = [rowRoutes(element, search), positionRoutes(element, search)];
  return [...(search.settings.rows === 'text' ? placed : placed.reverse()), structureRoutes(element, search)];
}

function* rowRoutes(element: Element, search: Search): Generator<Route> {
  for (const [outer, selector] of namedBoxes(element, search)) {
    if (search.query(selector).includes(outer)) yield* into('row', selector, outer, element, search);
  }
}

/** The boxes around an element that a person could name, with a selector for each: rows, then cards, then its own text. */
function* namedBoxes(element: Element, search: Search): Generator<[Element, string]> {
  for (const row of rowsAround(element, search).slice(0, MAX_ROWS)) {
    for (const selector of search.byText ? rowSelectors(row, search) : []) yield [row, selector];
    yield* attributeRowSelectors(row, element, search);
  }
  if (!search.byText) return;
  yield* cardsAround(element, search);
  for (const selector of ownTextSelectors(element, search)) yield [element, selector];
}

function* positionRoutes(element: Element, search: Search): Generator<Route> {
  const chain = [element, ...ancestorsOf(element, search.root)];
  const rows = rowsAround(element, search);
  const repeated = [...rows, ...chain.filter((link) => !rows.includes(link) && hasTwinTag(link))];
  for (const link of repeated.slice(0, MAX_SCOPES)) {
    const named = ancestorsOf(link, search.root).find((ancestor) => scopeNames(ancestor, search).length > 0);
    const name = named && scopeNames(named, search)[0];
    const parent = link.parentElement && link.parentElement !== search.root ? link.parentElement : undefined;
    const direct = parent && (parent === named ? name : joinSelectors(name, tagOf(parent)));
    const position = nthRow(link, search);
    const selectors = [joinSelectors(name, position), ...(direct ? [`${direct} > ${position}`] : [])];
    for (const selector of selectors) yield* into('position', selector, link, element, search);
  }
}

/** From a selector for `outer` to the element inside it. */
function* into(kind: Route['kind'], scope: string, outer: Element, element: Element, search: Search): Generator<Route> {
  if (outer === element) return yield { kind, self: scope };
  yield { kind, scope };
  for (const self of innerSelectors(outer, element, search)) yield { kind, scope, self };
}

/** Selectors other than the bare tag that pick the element alone inside `outer`. */
export function innerSelectors(outer: Element, element: Element, search: Search): string[] {
  const between = ancestorsOf(element, outer).filter(hasTwinTag);
  const placed = [
    nth(element),
    ...between.slice(0, 2).flatMap((link) => [tagOf(element), nth(element)].map((self) => `${nth(link)} ${self}`)),
  ];
  const last = [
    `${tagOf(element)}:nth-child(${childrenOf(element.parentNode).indexOf(element) + 1})`,
    pathDown(outer, element),
  ];
  const all = [...byTestAttribute(element, search), ...byOwnAttributes(element, search), ...placed, ...last];
  const found = all.find((self) => only(outer.querySelectorAll(self)) === element);
  return found ? [found] : [];
}

function* structureRoutes(element: Element, search: Search): Generator<Route> {
  if (element === search.root) return;
  const isAnchor = (ancestor: Element): boolean =>
    scopeNames(ancestor, search).some((name) => only(search.query(name)) === ancestor);
  const anchor = ancestorsOf(element, search.root).find(isAnchor);
  const scope = anchor && scopeNames(anchor, search).find((name) => search.query(name).length === 1);
  const generated = getCssSelector(element, { ...STRUCTURE, root: anchor ?? search.root });
  // lexbor loses matches for a compound that starts with a pseudo-class, and knows no `:scope`.
  const self = generated.replace(/^:(?:scope|root) > /, '').replace(/(^| )(?=:)/g, '$1*');
  yield { kind: 'structure', self: joinSelectors(scope, self) };
  const path = pathDown(anchor ?? search.root, element);
  yield { kind: 'structure', self: scope ? `${scope} > ${path}` : path };
  // A path from a LiveView's top can match further down as well, and its first link can match the container.
  const mark = ['[data-phx-main]', '[data-phx-session]'].find((each) =>
    (search.root as Partial<Element>).matches?.(each),
  );
  if (mark && !scope) yield { kind: 'structure', self: `${mark} > ${path}` };
}

function pathDown(top: Root, element: Element): string {
  return [element, ...ancestorsOf(element, top)].reverse().map(nth).join(' > ');
}

function nthRow(row: Element, search: Search): string {
  const filter = streamFilter(row, search);
  if (!filter) return nth(row);
  const rows = [...(row.parentElement?.children ?? [])].filter((child) => child.matches(filter));
  return `${tagOf(row)}:nth-child(${rows.indexOf(row) + 1} of ${filter})`;
}

/** `:nth-of-type` where the siblings are mixed, since a flash or a banner among them comes and goes. */
function nth(element: Element): string {
  const siblings = element.parentNode ? childrenOf(element.parentNode) : [element];
  const sameTag = siblings.filter((sibling) => sibling.localName === element.localName);
  const pseudo = sameTag.length === siblings.length || tagOf(element) === '*' ? 'child' : 'of-type';
  return `${tagOf(element)}:nth-${pseudo}(${(pseudo === 'child' ? siblings : sameTag).indexOf(element) + 1})`;
}

function hasTwinTag(element: Element): boolean {
  return element.matches(':not(:only-of-type)');
}
