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
    const reads = [...ids.values()].slice(0, MAX_READS).flatMap(([key, value]) => this.#find(key, value) ?? []);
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
    if (this.view.ids.isChoice(key, value)) return true;
    if (isToken(value) || (isIdKey(key) && (/\d/.test(value) || this.view.ids.has(value)))) return true;
    const inRowId = this.near.some((element) => element.closest(attributeSelector('id$', `-${value}`)));
    if (/^\d+$/.test(value))
      return this.view.ids.has(value) && (isName || !isCountKey(key)) && (value.length > 2 || inRowId);
    return /^[\w-]+[-_]\d+$/.test(value) && this.view.ids.isIdWord(value, true);
  }

  /** A typed "1" does not make the record 1 a literal, unless it was typed under this very key. */
  #wasTyped(key: string, value: string): boolean {
    if (!this.typed.includes(value)) return false;
    if (!isIdKey(key) && !this.view.ids.isChoice(key, value)) return true;
    const fields = [...this.view.page.root.querySelectorAll(TYPED_IN)];
    return fields.some((field) => lastKey(field.getAttribute('name') ?? '') === key);
  }

  #find(key: string, value: string): Read | undefined {
    const { root } = this.view.page;
    const around = this.near.flatMap((element) => [element, ...ancestorsOf(element).slice(0, -1)]);
    const inside = this.near.flatMap((element) => [...element.querySelectorAll('*')]);
    const named = inside.filter((element) => element.closest('[name]')?.getAttribute('name')?.includes(key));
    const portals = [...root.querySelectorAll('template')].flatMap(({ content }) => [...content.querySelectorAll('*')]);
    const circles = [key ? named : [], around, inside, [...root.querySelectorAll('*')], portals];
    // An id inside a JS command is awkward to cut out. A short id must still come from the nearest place, since
    // another table can have the same number.
    const tries = circles.flatMap((elements) => FITS.map((fit) => ({ elements, fit })));
    if (value.length > 2) tries.sort((one, other) => Number(one.fit === 'command') - Number(other.fit === 'command'));
    for (const { elements, fit } of tries) {
      for (const element of elements) {
        const read = this.#readFrom(element, value, fit);
        if (read) return { key, value, ...read };
      }
    }
    return undefined;
  }

  #readFrom(element: Element, value: string, fit: (typeof FITS)[number]): Omit<Read, 'key' | 'value'> | undefined {
    for (const { name, value: text } of element.attributes) {
      const index = text.indexOf(value);
      if (
        index < 0 ||
        SAYS_NOTHING.test(name) ||
        fit !== (text === value ? 'whole' : text.startsWith('[') ? 'command' : 'part')
      )
        continue;
      const [prefix, suffix] = [text.slice(0, index), text.slice(index + value.length)];
      // Another id beside this one would differ in the test too.
      if (/[a-z\d]$/i.test(prefix) || /^[a-z\d]/i.test(suffix) || /\d/.test(prefix + suffix)) continue;
      const place = this.at(element, name);
      if (place) return { ...place, prefix: prefix || undefined, suffix: suffix || undefined };
    }
    return undefined;
  }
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
