// The benchmarks' half that runs in the browser, as the global `bench`.
import { getCssSelector } from 'css-selector-generator';
import { DEFAULT_RECORD_SETTINGS, type RecordSettings } from '../../src/flow/settings';
import type { Locator } from '../../src/flow/target';
import { callOf, type Intent } from '../../src/locate/calls';
import { chooseLocators } from '../../src/locate/choose-locator';
import { describeTarget, searchIn } from '../../src/locate/describe-target';
import { predict } from '../../src/locate/phoenix-test/predict';
import { PageHistory, TestView } from '../../src/locate/test-view';
import { layout, STYLES } from './components';
import { Data, NAMES } from './data';
import { insertSiblings, restyle, reword, wrap } from './edits';
import { invoice, settings, subscribers, team, thread } from './form-pages';
import { board, catalogue, inbox, orders, products, productTable } from './list-pages';
import { seeded } from './random';

const PAGES = { products, orders, catalogue, board, inbox, invoice, settings, subscribers, team, thread };
const TARGETS = ':is(a, button, input:not([type=hidden]), select, textarea, [phx-click]):not([data-new])';
/** For each seed. After a small shift, an old id belongs to another record. */
const FIRST_IDS = [8200, 103, 57_031];
const ELEMENTS_PER_ROW = 10;

export type PageName = keyof typeof PAGES;
export type Edit = 'classes' | 'wrappers' | 'siblings' | 'rows' | 'ids' | 'text';
export type Outcome = 'right' | 'not found' | 'wrong';
export interface Made {
  key: string;
  intent: Intent;
  /** Plume's, by the setting for rows. */
  text?: Locator;
  position?: Locator;
  css: string;
}

export const pageNames = Object.keys(PAGES) as PageName[];

let root: Element;
let html = '';
let view: TestView;
let history: PageHistory;
let targets = new Map<string, Element>();

/** Shows a page after some edits, and notes which element each target now is. */
export function show(name: PageName, edits: Edit[] = [], seed = 0) {
  const random = (edit: Edit) => seeded(`${seed} ${edit} ${name}`);
  const firstId = edits.includes('ids') ? FIRST_IDS[seed % FIRST_IDS.length] : undefined;
  const data = new Data(firstId, edits.includes('rows') ? random('rows') : undefined);
  mount(data, PAGES[name](data));
  const changes = { text: reword, siblings: insertSiblings, wrappers: wrap, classes: restyle };
  for (const [edit, change] of Object.entries(changes) as [Edit, typeof wrap][]) {
    if (edits.includes(edit)) change(root, random(edit));
  }
  noteTargets();
}

/** Shows the generated table with enough rows for that many elements, and gives their number. */
export function showLarge(elements: number) {
  const word = (n: number) =>
    [...n.toString(26)].map((digit) => String.fromCharCode(97 + parseInt(digit, 26))).join('');
  const names = Array.from({ length: elements / ELEMENTS_PER_ROW }, (_, n) => {
    return `${NAMES.products[n % NAMES.products.length]} ${word(n + 26 ** 2)}`;
  });
  const data = new Data();
  mount(data, productTable(data.rows(names, names.length)));
  noteTargets();
  document.body.getBoundingClientRect();
  return document.querySelectorAll('*').length;
}

/** Plume's and css-selector-generator's locators for each visible target, with an XPath to hand it to Playwright. */
export function makeAll(): (Made & { xpath: string })[] {
  buildView();
  const all = [...document.querySelectorAll('*')];
  return [...targets]
    .filter(([, element]) => element.checkVisibility())
    .map(([key, element]) => ({
      key,
      intent: intentOf(element),
      text: plume(element, 'text'),
      position: plume(element, 'position'),
      css: peer(element),
      xpath: `(//*)[${all.indexOf(element) + 1}]`,
    }));
}

export function resolveAll(made: Made[]) {
  buildView();
  const [seen, shown] = [view.page.root, root].map((top) => [...top.querySelectorAll('*')]);
  if (seen.some((element, index) => element.localName !== shown[index]?.localName)) {
    throw new Error('An edit made markup that does not survive parsing.');
  }
  return made.map(({ key, intent, text, position, css }) => {
    const found = (locator?: Locator) => {
      const prediction = locator && predict(view.page, callOf(intent, locator));
      return prediction?.kind === 'hit' ? [shown[seen.indexOf(prediction.element)]] : [];
    };
    return {
      text: judge(key, found(text)),
      position: judge(key, found(position)),
      css: judge(key, [...document.querySelectorAll(css)]),
    };
  });
}

/** One rule for all tools: several matches are as good as none. */
export function judge(key: string, found: Element[]): Outcome {
  if (!targets.has(key)) throw new Error(`An edit lost the target ${key}.`);
  if (found.length !== 1) return 'not found';
  return found[0] === targets.get(key) ? 'right' : 'wrong';
}

/** Parses the server's HTML and reads its record ids, as the recorder does for the first state of a page. */
export function buildView() {
  history = new PageHistory();
  rebuildView();
}

/** The same for a later state, which can copy from the one before. */
export function rebuildView() {
  const rendered = html;
  view = new TestView(document, { documentHtml: undefined, viewHtml: () => rendered, path: '/', history });
  view.prepare();
}

/** Changes the page in three places that lie far apart: the heading, a cell of an early row, and one of a late row. */
export function smallDiff() {
  const rows = root.querySelectorAll('tbody > tr');
  const cells = [3, rows.length - 3].map((index) => rows[index].children[1]);
  for (const element of [root.querySelector('h1')!, ...cells]) element.append('!');
  html = root.innerHTML;
}

export function plume(element: Element, rows: RecordSettings['rows'] = 'text') {
  return describeTarget(element, view, { ...DEFAULT_RECORD_SETTINGS, rows }, intentOf(element)).target.locator;
}

/** The PhoenixTest locator and its alternatives, each checked, without the selectors for other targets. */
export function phoenixTestLocator(element: Element) {
  const seen = view.see(element).element!;
  const search = searchIn(view.page, view, DEFAULT_RECORD_SETTINGS);
  return chooseLocators(seen, intentOf(element), view.page, search)[0]?.locator;
}

export function peer(element: Element) {
  return getCssSelector(element);
}

function mount(data: Data, content: string) {
  document.head.innerHTML = `<style>${STYLES}</style>`;
  document.body.innerHTML = `<div id="${data.viewId}" data-phx-main data-phx-session="s" class="phx-connected">${layout(content)}</div>`;
  root = document.body.firstElementChild!;
}

/** A target is known by its row's name and its place in that row, or in the rest of the page. */
function noteTargets() {
  const rows = Map.groupBy(root.querySelectorAll(TARGETS), (target) =>
    target.closest('[data-key]')?.getAttribute('data-key'),
  );
  targets = new Map([...rows].flatMap(([row, all]) => all.map((target, index) => [`${row ?? ''} ${index}`, target])));
  for (const mark of ['data-key', 'data-new']) {
    for (const element of root.querySelectorAll(`[${mark}]`)) element.removeAttribute(mark);
  }
  html = root.innerHTML;
}

function intentOf(element: Element): Intent {
  if (element instanceof HTMLSelectElement) return { type: 'select', options: [{ text: element.options[1].text }] };
  if (element.matches('[type=checkbox]')) return { type: 'check' };
  if (element.matches('[type=radio]')) return { type: 'choose' };
  if (element.matches('input, textarea')) return { type: 'fill_in' };
  return { type: element.matches('a') ? 'click_link' : element.matches('button') ? 'click_button' : 'click' };
}
