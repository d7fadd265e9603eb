import { attributeSelector, idSelector } from '../common/css';
import type { About } from '../flow/assertion-steps';
import { scopeNames } from '../locate/anchors';
import { chunksOf, isField } from '../locate/dom';
import { uniqueSelector } from '../locate/routes';
import { isStableText, stableParts } from '../locate/stable-text';
import type { State } from './effect';
import { itemAround, nameOf, TEXT_FIELD } from './items';
import { isHeading, isHidden, isLabel, messageAround, type Phrase, phrasesIn } from './phrases';
import { type Attempt, being, each, type Tools } from './prover';
import type { Side } from './scene';
import { kindSelectors, withText } from './selectors';
import { isFlag } from './states';

// The ways to write an assertion about a text, a state or a part of the page.

const PARTS = 'form, dialog, [role=dialog]';
const MAX_LANDMARKS = 20;
const FIELDS = 'input:not([type=hidden]), select, textarea';

/** The steady text of a phrase, in an element around it. */
export function textsIn(element: Element, phrase: Phrase, { wording, scene }: Tools): Iterable<Attempt> {
  const attempts = each(wording.partsOf(phrase).slice(0, 2), (text) => withText(element, text, scene.after));
  return being({ kind: isHeading(phrase) ? 'heading' : 'text' }, attempts);
}

export function texts(phrases: Phrase[], tools: Tools): Iterable<Attempt> {
  return each(phrases, (phrase) => textsIn(phrase.element, phrase, tools));
}

export function goneText({ element, text }: Phrase, before: Side): Iterable<Attempt> {
  const box = messageAround(element);
  const attempts = each(stableParts(text, before.ids, 'all').slice(0, 1), (part) =>
    withText(box ?? element, part, before),
  );
  return being({ kind: box ? 'message' : 'text' }, attempts);
}

export function* inState({ element, name, value }: State, after: Side): Generator<Attempt> {
  const selector = uniqueSelector(element, after);
  const present = isFlag(name) || !value ? `[${name}]` : attributeSelector(name, value);
  const suffix = value === null ? `:not(${present})` : present;
  const row = itemAround(element, after);
  const rowName = row && nameOf(row, after);
  const about: About = {
    kind: 'state',
    name: element === row ? undefined : labelOf(element, after),
    rows: rowName ? [{ name: rowName }] : undefined,
    state: stateWords(name, value),
  };
  if (!selector) return;
  if (name === 'checked') yield { selector, checked: value !== null, element, about };
  else yield { selector: selector.endsWith(suffix) ? selector : selector + suffix, element, suffix, about };
}

/** `pressed` for `aria-pressed="true"`, `not open` for an `open` that has gone, `done` for `data-state="done"`. */
function stateWords(name: string, value: string | null): string {
  const word = name.replace(/^(?:aria|data)-/, '');
  if (value === null || value === 'false') return `not ${word}`;
  return isFlag(name) || value === '' || value === 'true' ? word : `marked "${value}"`;
}

function labelOf(element: Element, side: Side): string | undefined {
  const label = isField(element) ? element.labels?.[0] : element;
  const text = (label && chunksOf(label)[0]?.text) ?? element.getAttribute('aria-label') ?? '';
  return stableParts(text, side.ids, 'known')[0];
}

function within(part: Element, selector: string): Element[] {
  return [...(part.matches(selector) ? [part] : []), ...part.querySelectorAll(selector)];
}

/** The forms and dialogs in a part of the page, by their names. */
export function* formsIn(part: Element, side: Side): Generator<Attempt> {
  for (const element of within(part, PARTS)) {
    const [selector] = scopeNames(element, side);
    if (selector) yield { selector, about: { kind: 'part', name: element.localName === 'form' ? 'form' : 'dialog' } };
  }
}

/** Its fields, as one more line of a nested form has. Those lines share their labels, but not their ids. */
export function* fieldsIn(part: Element, side: Side): Generator<Attempt> {
  for (const element of within(part, FIELDS)) {
    const selector = side.ids.isStable(element, 'id') ? idSelector(element.id) : uniqueSelector(element, side);
    const about: About = { kind: 'field', name: labelOf(element, side) };
    if (selector && !selector.includes(':nth')) yield { selector, element, about };
  }
}

/** Its text fields by what they hold. The lines after a removed one take over its ids, so only that tells which went. */
export function* filledFieldsIn(part: Element, side: Side): Generator<Attempt> {
  for (const element of within(part, TEXT_FIELD)) {
    const value = element.getAttribute('value') ?? '';
    if (/\p{L}/u.test(value) && isStableText(value, side.ids, 'known'))
      yield { selector: 'input', value, about: { kind: 'field' } };
  }
}

/** What a page has whatever its database holds and whoever is logged in: a heading, a label, or a named element. */
export function* landmarksOf(side: Side): Generator<Attempt> {
  const phrases = phrasesIn(side.root).filter(
    (phrase) =>
      !isHidden(phrase) && !messageAround(phrase.element) && !phrase.element.closest('nav, tbody, li, article'),
  );
  const headings = phrases.filter(isHeading);
  const titles = headings.filter(({ element }) => element.localName === 'h1');
  for (const phrase of [...titles, ...headings, ...phrases.filter(isLabel)].slice(0, MAX_LANDMARKS)) {
    const [text] = stableParts(phrase.text, side.ids, 'all');
    const [selector] = kindSelectors(phrase.element, side);
    if (text && selector) yield { selector, text, about: { kind: isHeading(phrase) ? 'heading' : 'text' } };
  }
  for (const element of side.root.querySelectorAll(':is(table, tbody, ul, ol, form, main)[id]'))
    if (side.ids.isStable(element, 'id')) yield { selector: idSelector(element.id) };
}
