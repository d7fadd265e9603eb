import { TEXT_NODE } from '../dom';
import { nativeSelector } from './native-selector';
import { PSEUDO_CLASSES } from './pseudo-classes';
import type { Combinator, Complex, Compound, Simple } from './selector-parser';
import { remembered } from './snapshots';
import type { Driver } from './types';

/** The HTML that a test sees. Nothing above or beside `root` exists in it. */
export interface Tree {
  root: Element;
  driver: Driver;
}

type Test = (element: Element) => boolean;
type Part<Type> = Extract<Simple, { type: Type }>;

const ATTRIBUTE_OPERATORS: Record<string, (actual: string, value: string) => boolean> = {
  '': () => true,
  '=': (actual, value) => actual === value,
  '~=': (actual, value) => value !== '' && actual.split(/[ \t\n\r\f]/).includes(value),
  '|=': (actual, value) => actual === value || actual.startsWith(`${value}-`),
  '^=': (actual, value) => value !== '' && actual.startsWith(value),
  '$=': (actual, value) => value !== '' && actual.endsWith(value),
  '*=': (actual, value) => value !== '' && actual.includes(value),
};

/** The matches in and under `scopes`, which are in document order. Each test remembers its work, so this is linear. */
export function findMatches(tree: Tree, scopes: Element[], list: Complex[]): Element[] {
  const test = listTest(tree, list);
  const whole = nativeSelector(list);
  // Not every engine lets a search under an element match that element's ancestors.
  const rightmost = nativeSelector(list.map((complex) => complex.slice(-1)));
  const matches: Element[] = [];
  let searched: Element | undefined;
  for (const scope of scopes) {
    if (searched?.contains(scope)) continue;
    searched = scope;
    if (test(scope)) matches.push(scope);
    const candidates = scope.querySelectorAll(scope === tree.root ? whole : rightmost);
    for (let index = 0, { length } = candidates; index < length; index++) {
      const candidate = candidates[index] as Element;
      if (test(candidate)) matches.push(candidate);
    }
  }
  return matches;
}

function listTest(tree: Tree, list: Complex[]): Test {
  const tests = list.map((complex) => complexTest(tree, complex));
  return tests.length === 1 ? (tests[0] as Test) : (element) => tests.some((test) => test(element));
}

function complexTest(tree: Tree, complex: Complex): Test {
  const { combinator, parts } = complex.at(-1) as Compound;
  const own = partsTest(tree, parts);
  const previous = complex.at(-2);
  if (!previous) return own;
  const left = complexTest(tree, complex.slice(0, -1));
  const searches = isOpenEnded(combinator) && !startsWithNestedList(previous);
  const related = searches ? searchTest(tree, combinator, left) : left;
  return (element) => {
    const next = own(element) && stepBack(tree, combinator, element);
    return next ? related(next) : false;
  };
}

/** True of an element when it, or any further ancestor (or earlier sibling), passes. */
function searchTest(tree: Tree, combinator: Combinator, test: Test): Test {
  const known = new Map<Element, boolean>();
  return (start) => {
    const visited: Element[] = [];
    let result: boolean | undefined;
    for (let at: Element | null = start; at && result === undefined; at = stepBack(tree, combinator, at)) {
      visited.push(at);
      result = known.get(at) ?? (test(at) || undefined);
    }
    for (const element of visited) known.set(element, result ?? false);
    return result ?? false;
  };
}

function isOpenEnded(combinator: Combinator): boolean {
  return combinator === ' ' || combinator === '~';
}

/** For such a compound lexbor tries the nearest element and gives up: `:is(nav) a` reads as `:is(nav) > a`. */
function startsWithNestedList({ parts: [first] }: Compound): boolean {
  return first !== undefined && ('list' in first || (first.type === 'nth' && first.of !== undefined));
}

function stepBack(tree: Tree, combinator: Combinator, element: Element): Element | null {
  if (element === tree.root) return null;
  return combinator === ' ' || combinator === '>' ? element.parentElement : element.previousElementSibling;
}

function partsTest(tree: Tree, parts: Simple[]): Test {
  return parts.map((part) => partTest(tree, part)).reduce((a, b) => (element) => a(element) && b(element));
}

function partTest(tree: Tree, part: Simple): Test {
  switch (part.type) {
    case 'any':
      return () => true;
    case 'tag': {
      const name = lower(part.name);
      return ({ localName }) => localName === name || localName.toLowerCase() === name;
    }
    case 'attribute':
      return attributeTest(part);
    case 'state': {
      const test = PSEUDO_CLASSES.get(part.name);
      return (element) => test?.(element, tree.driver) ?? false;
    }
    case 'contains':
      return containsTest(part);
    case 'is':
      return listTest(tree, part.list);
    case 'not': {
      const test = listTest(tree, part.list);
      return (element) => !test(element);
    }
    case 'has': {
      let subjects: Set<Element>[] | undefined;
      const search = (item: Complex): Set<Element> =>
        remembered(tree.root, `has ${tree.driver} ${JSON.stringify(item)}`, () => subjectsOf(tree, item));
      return (element) => (subjects ??= part.list.map(search)).some((set) => set.has(element));
    }
    case 'nth':
      return nthTest(tree, part);
  }
}

function attributeTest({ name, operator, value, ignoreCase }: Part<'attribute'>): Test {
  const compare = ATTRIBUTE_OPERATORS[operator];
  const wanted = ignoreCase ? lower(value) : value;
  return (element) => {
    const actual = element.getAttribute(name);
    return actual !== null && compare?.(ignoreCase ? lower(actual) : actual, wanted) === true;
  };
}

/** Looks in each of the element's own text nodes, with whitespace as written. */
function containsTest({ text, ignoreCase }: Part<'contains'>): Test {
  const wanted = ignoreCase ? lower(text) : text;
  return (element) => {
    for (let node = element.firstChild; node; node = node.nextSibling) {
      if (node.nodeType !== TEXT_NODE) continue;
      const { data } = node as Text;
      if ((ignoreCase ? lower(data) : data).includes(wanted)) return true;
    }
    return false;
  };
}

/** Every element that `:has(relative)` is true of, found in one pass back from the rightmost matches. */
function subjectsOf(tree: Tree, relative: Complex): Set<Element> {
  let reached: Set<Element> | undefined;
  for (const compound of relative.toReversed()) {
    const { combinator, parts } = compound;
    const matches = reached
      ? [...reached].filter(partsTest(tree, parts))
      : findMatches(tree, [tree.root], [[compound]]);
    const nearestOnly = startsWithNestedList(compound);
    reached = new Set();
    for (const match of matches) {
      if (nearestOnly && (combinator === ' ' || combinator === '>') && match.previousElementSibling) continue;
      for (let at = stepBack(tree, combinator, match); at && !reached.has(at); at = stepBack(tree, combinator, at)) {
        reached.add(at);
        if (nearestOnly || !isOpenEnded(combinator)) break;
      }
    }
  }
  return reached ?? new Set();
}

function nthTest(tree: Tree, { step, offset, fromEnd, ofType, of }: Part<'nth'>): Test {
  const isSubject = of && listTest(tree, of);
  // With `of p.x`, lexbor counts the siblings by the last simple selector alone.
  const isCounted = of && listTest(tree, of.map(lastSimpleOf));
  const positions = new Map<Element, number>();

  const numberSiblings = (element: Element): void => {
    const counts = new Map<string, number>();
    const parent = element === tree.root ? null : element.parentElement;
    let at = (fromEnd ? parent?.lastElementChild : parent?.firstElementChild) ?? null;
    for (; at; at = fromEnd ? at.previousElementSibling : at.nextElementSibling) {
      const group = ofType ? at.localName : '';
      const position = (counts.get(group) ?? 0) + 1;
      positions.set(at, position);
      if (!isCounted || isCounted(at)) counts.set(group, position);
    }
  };

  return (element) => {
    if (isSubject && !isSubject(element)) return false;
    if (!positions.has(element)) numberSiblings(element);
    const distance = (positions.get(element) ?? 1) - offset;
    return step === 0 ? distance === 0 : distance % step === 0 && distance / step >= 0;
  };
}

function lastSimpleOf(complex: Complex): Complex {
  return complex.slice(-1).map(({ combinator, parts }) => ({ combinator, parts: parts.slice(-1) }));
}

/** lexbor folds ASCII letters only. */
function lower(text: string): string {
  return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}
