import { isStandardCss } from '../common/css';
import type { About } from '../flow/assertion-steps';
import type { RecordSettings } from '../flow/settings';
import type { HasOptions, HasStep } from '../flow/step';
import type { Search } from '../locate/anchors';
import { browserFacts } from '../locate/browser-facts';
import type { Assertion } from '../locate/calls';
import { PLACE_PROBLEMS, searchIn, seeFromTop } from '../locate/describe-target';
import { ancestorsOf, chunksOf, isField, type Root } from '../locate/dom';
import { elementText } from '../locate/phoenix-test/text';
import { browserSearch, uniqueSelector } from '../locate/routes';
import { isRecord, listSelectors, rowKeys, rowsAround, streamFilter } from '../locate/rows';
import { isStableText, stableParts } from '../locate/stable-text';
import type { TestView } from '../locate/test-view';
import { pathOptions } from './path';
import { kindSelectors, neededRow } from './selectors';
import { isHeading, messageAround } from './phrases';
import { holds } from './holds';

const MAX_LIST = 50;
const NOT_RENDERED = {
  reason: "It holds in the browser, but the server's HTML does not show it.",
  fix: 'render the value back from the server, as phx-change with a form assign does',
};

/** One line of the menu that assert mode shows for an element. */
export interface Offer {
  label: string;
  assertions: Assertion[];
  /** It is false now, and takes its place in the flow after the step that makes it true. */
  later?: boolean;
}

type Wanted = HasOptions & Pick<HasStep, 'about'>;
type Options = [label: string, ...options: Wanted[]];

/** What can be asserted about the element that the user points at. A secret that it holds or shows is never offered. */
export function offersFor(element: Element, view: TestView, settings: RecordSettings, isSecret: boolean): Offer[] {
  const seen = seeFromTop(element, view);
  const { css, frames, hosts } = browserFacts(element, view.ids, settings);
  const subject = !seen.place && seen.element ? seen.element : element;
  const search =
    subject === element
      ? browserSearch(element.getRootNode() as Root, view.ids, settings)
      : searchIn(view.page, view, settings);
  const alone = uniqueSelector(subject, search) ?? css ?? '';
  const row = rowsAround(subject, search).find((item) => isRecord(item, search));

  const complete = (type: HasStep['type'], options: Wanted, later = false): Assertion => {
    const assertion: Assertion = { type, ...options, frames, hosts, place: seen.place };
    if (!isStandardCss(options.selector)) assertion.css = css;
    if (row && !later) assertion.row = neededRow(row, search);
    if (seen.place) assertion.problem = PLACE_PROBLEMS[seen.place];
    else if (!later && !holds(assertion, view)) assertion.problem = NOT_RENDERED;
    return assertion;
  };
  const present = isSecret
    ? []
    : isField(element)
      ? being(aboutField(element), fieldOptions(element, alone))
      : being(aboutText(subject), textOptions(subject, alone, search));
  const groups = [...present, ['Is on the page', { selector: alone }] as Options, ...groupOptions(subject, search)];
  const offers = groups.map(([label, ...all]) => ({
    label,
    assertions: all.map((options) => complete('assert_has', options)),
  }));
  const refutations = groups.flatMap(([label, options, ...more]): Offer[] => {
    if (!options || more.length > 0) return [];
    return [
      {
        label: `No longer: ${lowerFirst(label)}`,
        assertions: [complete('refute_has', options, true)],
        later: true,
      },
    ];
  });
  return [...offers, ...refutations];
}

export function pathOffers(view: TestView): Offer[] {
  const { path, query } = pathOptions(view.path, view.ids);
  const forms = [{ path }, ...(query ? [{ path, query }] : [])];
  const describe = (form: { query?: unknown }): string =>
    `path is ${path}${form.query ? ` with ?${view.path.split('?')[1]}` : ''}`;
  return [
    ...forms.map((form): Offer => ({ label: `The ${describe(form)}`, assertions: [{ type: 'assert_path', ...form }] })),
    ...forms.map((form): Offer => ({
      label: `No longer: the ${describe(form)}`,
      assertions: [{ type: 'refute_path', ...form }],
      later: true,
    })),
  ];
}

function being(about: About, all: Options[]): Options[] {
  return all.map(([label, ...options]) => [label, ...options.map((each) => ({ ...each, about }))]);
}

function aboutField({ labels }: Pick<HTMLInputElement, 'labels'>): About {
  return { kind: 'field', name: labels?.[0] && chunksOf(labels[0])[0]?.text };
}

function aboutText(element: Element): About {
  return { kind: messageAround(element) ? 'message' : isHeading({ element, text: '' }) ? 'heading' : 'text' };
}

function textOptions(element: Element, alone: string, search: Search): Options[] {
  const whole = elementText(element);
  const [text] = stableParts(whole, search.ids);
  if (!text) return [];
  const matches = (selector: string): number =>
    search.query(selector).filter((other) => elementText(other).includes(text)).length;
  const selector = kindSelectors(element, search).find((kind) => matches(kind) === 1) ?? alone;
  const exact: Options[] = [[`Has exactly the text “${text}”`, { selector, text, exact: true }]];
  return [[`Has the text “${text}”`, { selector, text }], ...(isStableText(whole, search.ids) ? exact : [])];
}

function fieldOptions(field: HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement, selector: string): Options[] {
  if (field.type === 'file') return [];
  if ('selectedOptions' in field) {
    return [...field.selectedOptions]
      .map(elementText)
      .map((selected) => [`Has “${selected}” selected`, { selector, selected }]);
  }
  if (field.localName === 'textarea') {
    const text = field.value.replace(/[ \t\n\r]+/g, ' ').trim();
    return [[`Has the text “${text}”`, { selector, text, exact: true }]];
  }
  const { type, checked, value } = field as HTMLInputElement;
  if (type === 'checkbox' || type === 'radio')
    return [[checked ? 'Is checked' : 'Is not checked', { selector, checked }]];
  return [[`Has the value “${value}”`, { selector, value }]];
}

/** For a row, a cell or the list itself: the count, this row's position, and the whole order. */
function groupOptions(element: Element, search: Search): Options[] {
  const inside = firstRowIn(element, search);
  const row = inside ?? rowsAround(element, search)[0];
  const selector = row ? rowsSelector(row, search) : (kindSelectors(element, search).at(-1) ?? '');
  const items = search.query(selector);
  const count: Options = [
    `There ${items.length === 1 ? 'is 1' : `are ${items.length}`} like this (${selector})`,
    { selector, count: items.length },
  ];
  if (!row) return items.length > 1 ? [count] : [];

  const placed = items.slice(0, MAX_LIST).map((item, index) => ({
    selector,
    at: index + 1,
    text: keyOf(item, items, search),
    about: { kind: 'row' as const },
  }));
  const own = inside ? undefined : placed[items.indexOf(row)];
  const position: Options[] = own ? [[`“${own.text}” is number ${own.at} in its list`, own]] : [];
  return [count, ...position, ...(items.length > 1 ? [['This list, in this order', ...placed] as Options] : [])];
}

function firstRowIn(list: Element, { ids }: Search): Element | undefined {
  if (!list.matches('table, tbody, ul, ol, [phx-update=stream]')) return undefined;
  return [...list.querySelectorAll('tbody > tr, li, [phx-update=stream] > *')].find(
    (item) => item.matches(':not([phx-update=stream] > *)') || !ids.isStable(item, 'id'),
  );
}

/** Picks the rows of this row's list, and those of no other. */
function rowsSelector(row: Element, search: Search): string {
  const isList = (selector: string): boolean =>
    search.query(selector).every((other) => other.parentElement === row.parentElement);
  const [parent] = ancestorsOf(row, search.root);
  const kind =
    listSelectors(row, search).find(isList) ??
    `${(parent && uniqueSelector(parent, search)) ?? '*'} > ${row.localName}`;
  return kind + streamFilter(row, search);
}

function keyOf(item: Element, items: Element[], search: Search): string {
  const keys = rowKeys(item, search).map(({ text }) => text);
  const others = items.slice(0, MAX_LIST).filter((other) => other !== item);
  const isOwn = (key: string): boolean =>
    !others.some((other) => rowKeys(other, search).some(({ text }) => text === key));
  return keys.slice(0, 3).find(isOwn) ?? keys[0] ?? '';
}

function lowerFirst(text: string): string {
  return text.charAt(0).toLowerCase() + text.slice(1);
}
