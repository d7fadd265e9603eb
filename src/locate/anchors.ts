import { attributeSelector, idSelector, isPlainName, tagOf } from '../common/css';
import type { RecordSettings } from '../flow/settings';
import type { Root } from './dom';
import { jsCommands } from './phoenix-test/bindings';
import { isToken, type RecordIds } from './record-ids';

const LANDMARKS = [
  'nav',
  'header',
  'footer',
  'aside',
  'main',
  'dialog',
  'search',
  'section',
  'thead',
  'tfoot',
  'table',
];
const REGION_ROLES =
  /^(?:navigation|banner|contentinfo|complementary|main|search|region|(?:alert)?dialog|menu(?:bar)?|toolbar|tab(?:list|panel)|listbox|alert|status)$/;
const BINDINGS = ['phx-click', 'phx-submit', 'phx-change', 'phx-blur', 'phx-focus', 'phx-keydown', 'phx-keyup'];
const WINDOW_BINDINGS = ['phx-window-keydown', 'phx-window-keyup'];
const NAMING_ATTRIBUTES = ['aria-label', 'name', 'href', 'title', 'placeholder', 'alt'];

/** Where selectors are sought, and what they may be made of. */
export interface Search {
  root: Root;
  ids: RecordIds;
  settings: RecordSettings;
  query: (selector: string) => Element[];
  /** The engine knows `:lexbor-contains`. */
  byText: boolean;
}

// Each function gives the stable ways to name one element, or none.

export function byTestAttribute(element: Element, { ids, settings }: Search): string[] {
  return settings.testAttributes
    .filter((name) => isPlainName(name) && ids.isStable(element, name))
    .map((name) => attributeSelector(name, element.getAttribute(name) ?? ''));
}

export function byWrittenId(element: Element, { ids }: Search): string[] {
  return ids.isStable(element, 'id') ? [idSelector(element.getAttribute('id') ?? '')] : [];
}

export function byForm(element: Element, search: Search): string[] {
  if (element.localName !== 'form') return [];
  const named = ['phx-submit', 'phx-change', 'action', 'name', 'aria-label'].flatMap((name) =>
    byAttribute(element, name, search),
  );
  return named.length > 0 ? named.slice(0, 2).map((part) => `form${part}`) : ['form'];
}

export function byLandmark(element: Element, search: Search): string[] {
  const role = element.getAttribute('role') ?? '';
  const base = REGION_ROLES.test(role) ? attributeSelector('role', role) : undefined;
  const landmark = base ?? (LANDMARKS.includes(element.localName) ? element.localName : undefined);
  if (!landmark) return [];
  return [...byAttribute(element, 'aria-label', search).map((label) => landmark + label), landmark];
}

/** What the element does or is called: single attributes first, then the pairs that tell twins apart. */
export function byOwnAttributes(element: Element, search: Search): string[] {
  const named = (names: string[]): string[] => names.flatMap((name) => byAttribute(element, name, search));
  const singles = named([...NAMING_ATTRIBUTES, ...BINDINGS, ...WINDOW_BINDINGS, 'phx-hook']);
  const hasFixedValue = element.matches('button, [type=checkbox], [type=radio], [type=submit], option');
  const values = named([
    ...element.getAttributeNames().filter((name) => /^phx-(?:value-[\w-]+|key)$/.test(name)),
    ...(hasFixedValue ? ['value'] : []),
    ...['data-value', 'data-action', 'data-method', 'type'],
  ]);
  const pairs = singles.slice(0, 2).flatMap((single) => values.map((value) => single + value));
  return [...singles, ...values, ...pairs].map((part) => tagOf(element) + part);
}

/** The element's name on its own, if it has one that marks it as a part of the page. */
export function scopeNames(element: Element, search: Search): string[] {
  return [byTestAttribute, byWrittenId, byForm, byLandmark].flatMap((by) => by(element, search));
}

function byAttribute(element: Element, name: string, { ids }: Search): string[] {
  const value = element.getAttribute(name) ?? '';
  if (name.startsWith('phx-') && value.startsWith('[')) return byPushedEvent(name, value);
  const part = name === 'href' ? byPartOfAddress(element, ids.pattern(value) ?? '') : undefined;
  if (part) return [part];
  return ids.isStable(element, name) && value !== '#' ? [attributeSelector(name, value)] : [];
}

function byPushedEvent(binding: string, commands: string): string[] {
  const event = jsCommands(commands).find(([command]) => command === 'push')?.[1].event;
  return typeof event === 'string' && /^[a-z_:-]+$/i.test(event) ? [attributeSelector(`${binding}*`, event)] : [];
}

/**
 * An address with a record id in it still ends in a word that says what it does, such as `/edit`.
 * A link that shows only a token is known by how its address starts.
 */
function byPartOfAddress(link: Element, pattern: string): string | undefined {
  const ending = /\*(\/[a-z/_-]+)$/i.exec(pattern)?.[1];
  if (ending) return attributeSelector('href$', ending);
  const start = /^(\/[a-z/_-]+\/)\*$/i.exec(pattern)?.[1];
  return start && isToken(link.textContent) ? attributeSelector('href^', start) : undefined;
}
