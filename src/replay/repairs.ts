import { attributeSelector } from '../common/css';
import { stepSentence } from '../flow/sentence';
import type { RecordSettings } from '../flow/settings';
import type { ActionStep, HasStep, Step } from '../flow/step';
import { isClick, isFieldStep, targetOf } from '../flow/step-kinds';
import type { Target } from '../flow/target';
import { offersFor } from '../effects/offers';
import { findByFacts } from '../locate/browser-facts';
import { describeTarget } from '../locate/describe-target';
import { isField, only, unique } from '../locate/dom';
import { elementText } from '../locate/phoenix-test/text';
import type { TestView } from '../locate/test-view';
import { whyUntrue } from './assertions';
import type { Repair } from './command';
import { describeSought, findElement } from './find-element';

const MAX_REPAIRS = 3;
const MAX_RANKED = 500;
/** The share of letter pairs that two names must have in common for one to pass as the other, renamed. */
const MIN_LIKENESS = 0.5;

/** The step with another element as its target. */
export function retarget(step: Step, element: Element, view: TestView, settings: RecordSettings): Step {
  const intent = isClick(step) || isFieldStep(step) ? step : undefined;
  return { ...step, target: describeTarget(element, view, settings, intent).target } as Step;
}

/** Ways to find an element that has only moved or been renamed, the surest first. Each is checked on this page. */
export function targetRepairs(step: ActionStep, near: Element[], view: TestView, settings: RecordSettings): Repair[] {
  const target = targetOf(step);
  if (!target) return [];
  const inBrowser = (element: Element): Element | undefined =>
    element.ownerDocument.defaultView ? element : view.inBrowser(element);
  const byLocator = (locator: Target['locator']): Element | undefined => {
    const other = { ...target, locator, awaits: undefined };
    const found = findElement({ ...step, target: other } as ActionStep, other, view);
    return 'element' in found ? found.element : undefined;
  };
  const name = target.locator?.text || target.name;
  const alike = byLikeness(near, name).filter((element) => likeness(nameOf(element), name) >= MIN_LIKENESS);
  const candidates = [
    ...(target.alternatives ?? []).map(byLocator),
    quietly(() => findByFacts(view.browser, target)),
    ...selectorsOf(step).map((selector) => quietly(() => only(view.browser.querySelectorAll(selector)))),
    ...alike.slice(0, MAX_REPAIRS).map(inBrowser),
  ];
  // Another row's button is not this one moved.
  const isInRow = (element: Element): boolean =>
    !target.row || (element.closest('tr, li, article') ?? view.browser.body).textContent.includes(target.row.text);

  return unique(candidates.filter((element) => element !== undefined))
    .filter(isInRow)
    .map((element) => retarget(step, element, view, settings) as ActionStep)
    .filter((repaired) => 'element' in findElement(repaired, targetOf(repaired) as Target, view))
    .slice(0, MAX_REPAIRS)
    .map((repaired) => ({ summary: describeSought(repaired) ?? stepSentence(repaired), step: repaired }));
}

/** For text that now stands in another element, or that reads a little differently in the same one. */
export function assertionRepairs(step: HasStep, near: Element[], view: TestView, settings: RecordSettings): Repair[] {
  const { text } = step;
  if (step.type !== 'assert_has' || !text || step.at !== undefined || step.count !== undefined) return [];
  const holder = only(innermostWith(view.page.root, text));
  const moved = holder && view.inBrowser(holder);
  const [offer] = moved ? offersFor(moved, view, settings, false) : [];
  const [closest] = byLikeness(near, text).map(elementText);
  const bare = { ...step, css: undefined, domText: undefined, shownText: undefined };
  const steps = [
    ...(offer?.assertions.flatMap((found) => ('path' in found ? [] : [{ ...bare, selector: found.selector }])) ?? []),
    ...(closest && likeness(closest, text) >= MIN_LIKENESS ? [{ ...bare, text: closest }] : []),
  ];
  return steps.filter((each) => !whyUntrue(each, view)).map((each) => ({ summary: stepSentence(each), step: each }));
}

export function byLikeness(elements: Element[], name: string): Element[] {
  return elements
    .slice(0, MAX_RANKED)
    .map((element) => ({ element, score: likeness(nameOf(element), name) }))
    .sort((one, other) => other.score - one.score)
    .map(({ element }) => element);
}

/** Dice's coefficient over pairs of letters. A name that only gained or lost words counts as alike. */
function likeness(one: string, other: string): number {
  const [a, b] = [one.toLowerCase().slice(0, 200), other.toLowerCase().slice(0, 200)];
  const pairsOf = (text: string): Set<string> => new Set([...text].slice(1).map((_, at) => text.slice(at, at + 2)));
  const [mine, theirs] = [pairsOf(a), pairsOf(b)];
  const dice = (2 * [...mine].filter((pair) => theirs.has(pair)).length) / (mine.size + theirs.size || 1);
  return a && b && (a.includes(b) || b.includes(a)) ? Math.max(dice, MIN_LIKENESS) : dice;
}

function nameOf(element: Element): string {
  return elementText((isField(element) && element.labels?.[0]) || element);
}

/** What the element does outlasts a new name: the field that it fills, the event that it sends, the page it leads to. */
function selectorsOf(step: ActionStep): string[] {
  const { name, value } = (isFieldStep(step) && step.field) || {};
  if (name) return [attributeSelector('name', name) + (value === undefined ? '' : attributeSelector('value', value))];
  return (isClick(step) ? (step.events ?? []) : []).flatMap((event) => {
    if (event.type === 'click') return [attributeSelector('phx-click', event.name)];
    if (event.type === 'submit') return [`${attributeSelector('phx-submit', event.name)} button:not([type=button])`];
    return 'path' in event && event.type !== 'fetch' ? [`a${attributeSelector('href', event.path)}`] : [];
  });
}

function innermostWith(element: Element, text: string): Element[] {
  if (!elementText(element).includes(text)) return [];
  const inner = [...element.children].flatMap((child) => innermostWith(child, text));
  return inner.length > 0 ? inner : [element];
}

/** A selector that the browser cannot read finds nothing. */
function quietly(find: () => Element | undefined): Element | undefined {
  try {
    return find();
  } catch {
    return undefined;
  }
}
