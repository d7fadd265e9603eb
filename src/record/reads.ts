import { attributeSelector, tagOf } from '../common/css';
import { lastKey, nestFields } from '../flow/params';
import type { Fields, Read } from '../flow/sent-event';
import type { RecordSettings } from '../flow/settings';
import type { Search } from '../locate/anchors';
import { ancestorsOf } from '../locate/dom';
import { isCountKey, isIdKey, isToken } from '../locate/record-ids';
import { serverSearch, uniqueSelector } from '../locate/routes';
import type { TestView } from '../locate/test-view';

const MAX_READS = 100;
/** How an attribute can hold an id, the easiest to read first. */
const FITS = ['whole', 'part', 'command'] as const;
type Fit = (typeof FITS)[number];
type Accepts = (attribute: string, prefix: string, element: Element) => boolean;
const TYPED_IN = 'textarea, input:not([type=hidden], [type=checkbox], [type=radio])';
const SAYS_NOTHING =
  /^(?:class|style|d|viewBox|width|height|tabindex|min|max|step|data-phx-.*|phx-(?:debounce|throttle))$/;

/** Finds where on the page a test can read its own value for each record id that an event carries. */
export class Reader {
  constructor(
    private readonly view: TestView,
    private readonly settings: RecordSettings,
    /** Elements of the server's HTML that the step is about. The search starts there. */
    private readonly near: Element[],
    private readonly typed: string[],
  ) {}

  inParams(params: unknown): Read[] | undefined {
    const ids = new Map(
      [...leavesOf(params, '')]
        .filter((leaf) => this.#isId(...leaf))
        .map((leaf) => [leaf.slice(0, 2).join('\0'), leaf]),
    );
    const leaves = [...ids.values()].slice(0, MAX_READS);
    // Two tables can have the same number. A key such as `list_id` says which it means, so it chooses first.
    const named = new Map(leaves.map((leaf) => [leaf, subjectOf(leaf[0]) ? this.#find(leaf[0], leaf[1]) : undefined]));
    const taken = [...named.values()].filter((read) => read && isNamedBy(read.key, read.attribute, read.prefix));
    const reads = leaves.flatMap((leaf) => named.get(leaf) ?? this.#find(leaf[0], leaf[1], taken as Read[]) ?? []);
    return reads.length > 0 ? reads : undefined;
  }

  inFields(fields: Fields): Read[] | undefined {
    return this.inParams(nestFields(fields));
  }

  /** The link, button or form that holds a whole path. */
  ofPath(path: string): Read | undefined {
    return this.#find('', path);
  }

  /** Reads one attribute of an element, wherever in the server's HTML that is. */
  at(element: Element, attribute: string): Pick<Read, 'css' | 'attribute' | 'place'> | undefined {
    const { root, driver } = this.view.page;
    const top = ancestorsOf(element).at(-1) ?? element;
    const search = (within: Element): Search => serverSearch(within, driver, this.view.ids, this.settings);
    const inner = uniqueSelector(element, search(top)) ?? (top === element ? element.localName : undefined);
    if (!inner || top === root) return inner ? { css: inner, attribute } : undefined;
    if (top === this.view.layout) return { css: inner, attribute, place: 'layout' };
    const template = [...root.querySelectorAll('template')].find(({ content }) => content.contains(top));
    if (template && this.view.ids.isStable(template, 'id'))
      return {
        css: `${attributeSelector('id', template.id)} ${top === element ? '> *' : inner}`,
        attribute,
        place: 'portal',
      };
    // Each row may have a portal of its own. The test opens them all, and must then find this row's.
    const opened = root.cloneNode() as Element;
    opened.innerHTML = root.innerHTML.replace(/(<\/?)template/g, '$1div');
    const twin = opened.querySelector(
      `[data-phx-portal] ${tagOf(element)}${attributeSelector(attribute, element.getAttribute(attribute) ?? '')}`,
    );
    const css = twin && uniqueSelector(twin, search(opened));
    return css ? { css, attribute, place: 'portal' } : undefined;
  }

  #isId(key: string, value: string, isName = false): boolean {
    if ((!isName && this.#wasTyped(key, value)) || key === '_persistent_id' || key === '$secret') return false;
    const { ids } = this.view;
    if (ids.isChoice(key, value) || isToken(value)) return true;
    if (isIdKey(key)) return /\d/.test(value) || ids.has(value);
    return (isName || !isCountKey(key)) && this.#looksMadeUp(value);
  }

  /** Whether a value under a key that says nothing is an id, or a number of one run such as a `unique_integer`. */
  #looksMadeUp(value: string): boolean {
    const { ids } = this.view;
    const isNear = (selector: string): boolean => this.near.some((element) => element.closest(selector));
    if (/^\d{1,2}$/.test(value)) return ids.has(value) && isNear(attributeSelector('id$', `-${value}`));
    if (ids.has(value) ? /^\d+$/.test(value) : /^[\w-]+[-_]\d+$/.test(value) && ids.isIdWord(value, true)) return true;
    const holds = (element: Element): boolean =>
      [...element.attributes].some(({ name, value: text }) => /^(?:data|phx)-/.test(name) && text.includes(value));
    return (
      /^[\w-]*\d{3}[\w-]*$/.test(value) && this.near.some((element) => [element, ...ancestorsOf(element)].some(holds))
    );
  }

  /** A typed "1" does not make the record 1 a literal, unless it was typed under this very key. */
  #wasTyped(key: string, value: string): boolean {
    if (!this.typed.includes(value)) return false;
    if (!isIdKey(key) && !this.view.ids.isChoice(key, value)) return true;
    const fields = [...this.view.page.root.querySelectorAll(TYPED_IN)];
    return fields.some((field) => lastKey(field.getAttribute('name') ?? '') === key);
  }

  /** `taken` are places that hold another record's id, which happens to be the same number. */
  #find(key: string, value: string, taken: Read[] = []): Read | undefined {
    const circles = this.#circles(key);
    // An id inside a JS command is awkward to cut out. A short id must still come from the nearest place, since
    // another table can have the same number.
    const tries = circles.flatMap((elements) => FITS.map((fit) => ({ elements, fit })));
    if (value.length > 2) tries.sort((one, other) => Number(one.fit === 'command') - Number(other.fit === 'command'));
    const first = (accepts: Accepts): Read | undefined => {
      for (const { elements, fit } of tries) {
        for (const element of elements) {
          const read = this.#readFrom(element, value, fit, accepts);
          if (read) return { key, value, ...read };
        }
      }
      return undefined;
    };
    if (!/^\d+$/.test(value)) return first(() => true);
    const others = taken.filter((read) => read.value === value);
    const isFree: Accepts = (attribute, prefix) => !others.some((read) => isNamedBy(read.key, attribute, prefix));
    const isNamed: Accepts = (attribute, prefix, element) =>
      isNamedBy(key, attribute, prefix) || element.closest('[name]')?.getAttribute('name')?.includes(key) === true;
    return (subjectOf(key) ? first(isNamed) : undefined) ?? first(isFree) ?? first(() => true);
  }

  /** Where to look, nearest first. */
  #circles(key: string): Element[][] {
    const { root } = this.view.page;
    const around = this.near.flatMap((element) => [element, ...ancestorsOf(element).slice(0, -1)]);
    const inside = this.near.flatMap((element) => [...element.querySelectorAll('*')]);
    const named = inside.filter((element) => element.closest('[name]')?.getAttribute('name')?.includes(key));
    const portals = [...root.querySelectorAll('template')].flatMap(({ content }) => [...content.querySelectorAll('*')]);
    return [key ? named : [], around, inside, [...root.querySelectorAll('*')], portals];
  }

  #readFrom(element: Element, value: string, fit: Fit, accepts: Accepts): Omit<Read, 'key' | 'value'> | undefined {
    for (const { name, value: text } of element.attributes) {
      const index = text.indexOf(value);
      if (index < 0 || SAYS_NOTHING.test(name) || fit !== fitOf(value, text)) continue;
      const [prefix, suffix] = [text.slice(0, index), text.slice(index + value.length)];
      if (!standsApart(prefix, suffix) || !accepts(name, prefix, element)) continue;
      const place = this.at(element, name);
      if (place) return { ...place, prefix: prefix || undefined, suffix: suffix || undefined };
    }
    return undefined;
  }
}

function fitOf(value: string, text: string): Fit {
  if (text === value) return 'whole';
  return text.startsWith('[') ? 'command' : 'part';
}

/** The id is no part of a longer word, and has no other id beside it, which would differ in the test too. */
function standsApart(prefix: string, suffix: string): boolean {
  return !/[a-z\d]$/i.test(prefix) && !/^[a-z\d]/i.test(suffix) && !/\d/.test(prefix + suffix);
}

/** What a key says that its id is of: `list` for `list_id` and `listId`, and nothing for `id`. */
function subjectOf(key: string): string | undefined {
  return /([A-Za-z][a-z]+)(?:[-_]ids?|Ids?)$/.exec(key)?.[1]?.toLowerCase();
}

/** Whether an attribute, or what stands before the id in it, names the key's subject: `data-list`, or `id="lists-3"`. */
function isNamedBy(key: string, attribute: string, prefix = ''): boolean {
  const subject = subjectOf(key);
  return subject !== undefined && `${attribute} ${prefix.slice(-subject.length - 8)}`.toLowerCase().includes(subject);
}

/** Each scalar with the key that it stands under. A map's keys count too, as in `quantity[17]`. */
function* leavesOf(data: unknown, key: string): Generator<[key: string, value: string, isName?: true]> {
  if (typeof data === 'string' || typeof data === 'number') yield [key, String(data)];
  else if (Array.isArray(data)) for (const item of data) yield* leavesOf(item, key);
  else if (typeof data === 'object' && data !== null) {
    for (const [name, item] of Object.entries(data)) {
      if (/\d/.test(name)) yield [key, name, true];
      yield* leavesOf(item, name);
    }
  }
}
