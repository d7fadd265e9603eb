import { attributeSelector } from '../common/css';
import { lastKey } from '../flow/params';
import { isToggle, type Root } from './dom';
import { jsCommands } from './phoenix-test/bindings';

const UUID = /[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}/i;
/** ULIDs, hashes, nanoids and signed tokens: a long unbroken run with both letters and digits. */
const LONG_RUN = /(?<![a-z\d])(?=[a-z]*\d[a-z]*\d)(?=\d*[a-z])[a-z\d]{12,}/i;
/** Base64 with few digits, as a cursor is. */
const MIXED_RUN = /(?<![a-zA-Z\d])(?=(?:[a-z\d]{0,4}[A-Z]){8})(?=(?:[A-Z\d]*[a-z]){4})[a-zA-Z\d]{16,}/;
/** A process, port or reference as Elixir prints it, such as `#PID<0.412.0>`, also inside an app's own handle. */
const RUNTIME_HANDLE = /[<(]\d+(?:\.\d+){2,}[>)]|<\d+\.\d+>|\d\.\d{7,}\.\d{7,}/;
const ID_KEY = /(?:^|[-_[])(?:uu)?ids?(?:\]|\]?\[\])?$|[a-z]Ids?$/;
/** A number after one of these in a path counts something, and is the same in every database. */
const COUNTED = /^(?:page|pages|p|step|steps|stage|v|version|year|month|week|day|level|tab|slide)$/i;
/** A number under one of these names is an amount or a position, not a table's. */
const NUMBERED =
  /month|day|hour|minute|rating|stars|score|priority|level|size|limit|page|(?<!ac|dis)count(?![ry])|quantity|qty|duration|index|position|^(?:old|new|pos|idx|rank)$/i;
const YEAR = /^(?:19|20)\d\d$/;
/** Below this, a number in running text is as likely a count as the id that it equals. */
const MIN_SURE_LENGTH = 3;

export function isToken(text: string): boolean {
  return UUID.test(text) || LONG_RUN.test(text) || MIXED_RUN.test(text) || RUNTIME_HANDLE.test(text);
}

export function isIdKey(key: string): boolean {
  return ID_KEY.test(key);
}

export function isCountKey(key: string): boolean {
  return NUMBERED.test(key) && !isIdKey(key);
}

/** The ids of stored records that a page shows. They differ in the test's database, so no export may hold one. */
export class RecordIds {
  readonly #known: Set<string>;
  readonly #choices: Set<string>;

  /** With `since`, only its elements are read, and the ids of the page before stay known: a deleted row's too. */
  constructor(
    private readonly root: Root,
    path = '',
    since?: { ids: RecordIds; elements: Element[] },
  ) {
    this.#known = new Set(since && since.ids.#known);
    this.#choices = new Set(since && since.ids.#choices);
    this.#readPath(path);
    for (const element of since?.elements ?? root.querySelectorAll('*')) {
      for (const name of element.getAttributeNames()) this.#readAttribute(element, name);
    }
  }

  has(value: string): boolean {
    return this.#known.has(value) || isToken(value);
  }

  /** Whether the number stands for the words of an option or a box under that name, as a record's id does. */
  isChoice(name: string, value: string): boolean {
    return this.#choices.has(choiceKey(name, value));
  }

  /** Whether a word of running text is an id. A short number needs a `#` before it, unless `strict`. */
  isIdWord(word: string, strict = false): boolean {
    if (isToken(word) || /#\d/.test(word)) return true;
    const joined = word.match(/(?<=\p{L})\d{3,}/gu) ?? [];
    return [...word.split(/[^\p{L}\p{N}]+/u), ...joined].some((part) => {
      if (!this.#known.has(part)) return false;
      return /\d/.test(part) && (strict || part.length >= MIN_SURE_LENGTH);
    });
  }

  /** Whether a selector can use the attribute. Any digit is suspect, except an `inputs_for` index or a page number. */
  isStable(element: Element, attribute: string): boolean {
    const value = element.getAttribute(attribute);
    if (!value || value.length > 80 || /^(?:phx-|_lv_|lv[:-])|\n/.test(value)) return false;
    if (attribute === 'href' || attribute === 'action') return this.pattern(value) === undefined && !isToken(value);
    if (attribute !== 'id' && isIdKey(attribute)) return attribute.includes('test') && this.#isPlain(value);
    const isFieldName = attribute === 'name' || attribute === 'id';
    return this.#isPlain(isFieldName && this.#isIndexed(element) ? value.replace(/[_[]\d+(?=[_\]])/g, '') : value);
  }

  /** The path with `*` for each record id in it or in its query, or undefined when it has none. */
  pattern(path: string): string | undefined {
    return maskPath(path, (value) => this.#known.has(value) && /\d/.test(value) && !/^\d+$/.test(value));
  }

  #isPlain(value: string): boolean {
    const random = /[a-z][A-Z]{2}|[A-Z][a-z][A-Z][a-z]?[A-Z]/;
    const last = value.split(/[-_]/).at(-1) ?? '';
    return !/\d/.test(value) && !random.test(value) && !this.#known.has(value) && !this.#known.has(last);
  }

  /** `inputs_for` counts from 0, which no table's ids do. */
  #isIndexed(field: Element): boolean {
    const name = field.getAttribute('name') ?? '';
    const numbers = [...name.matchAll(/\[\d+\]/g)];
    const startsAtZero = ({ index }: RegExpExecArray): boolean =>
      this.root.querySelector(attributeSelector('name^', `${name.slice(0, index)}[0]`)) !== null;
    return numbers.length > 0 && numbers.every(startsAtZero);
  }

  #readAttribute(element: Element, name: string): void {
    if (name === 'class' || name.startsWith('data-phx-')) return;
    const value = element.getAttribute(name) ?? '';
    if (name === 'id') this.#add(/[a-z][-_](\d+)$/i.exec(value)?.[1]);
    else if (name === 'href' || name === 'action' || name === 'data-to') this.#readPath(value);
    else if (name === 'name') this.#readField(element, value);
    else if (/^(?:phx-value|data)-/.test(name)) this.#add(isIdKey(name) && !name.includes('test') ? value : undefined);
    else if (name.startsWith('phx-') && value.startsWith('[')) this.#readCommands(value);
  }

  #readField(field: Element, name: string): void {
    if (name.includes('_persistent_id')) return;
    const keys = name.match(/(?<=\[)\d+(?=\])/g);
    if (keys?.some((key) => key.length >= MIN_SURE_LENGTH)) keys.forEach((key) => this.#add(key));
    for (const holder of [field, ...field.querySelectorAll('option')]) {
      const value = holder.getAttribute('value');
      if (isIdKey(name)) this.#add(value);
      else if (value && /^[1-9]\d*$/.test(value) && !isCountKey(lastKey(name)) && standsForWords(holder))
        this.#choices.add(choiceKey(name, value));
    }
  }

  #readCommands(binding: string): void {
    for (const [, { href, value }] of jsCommands(binding)) {
      if (typeof href === 'string') this.#readPath(href);
      for (const [key, item] of Object.entries(value ?? {})) if (isIdKey(key)) this.#add(String(item));
    }
  }

  #readPath(path: string): void {
    if (/\d/.test(path))
      maskPath(
        path,
        () => false,
        (id) => this.#add(id),
      );
  }

  /** A word such as `phx-value-id="billing"` names something in the code, not a record. */
  #add(value: string | null | undefined): void {
    if (value && value !== '0' && !/^[a-z_ -]+$/.test(value)) this.#known.add(value);
  }
}

function maskPath(path: string, isKnown: (value: string) => boolean, onId?: (id: string) => void): string | undefined {
  const [, origin = '', pathname = '', query] = /^([a-z]+:\/\/[^/]*)?([^?#]*)(?:\?([^#]*))?/i.exec(path) ?? [];
  let found = false;
  const mask = (id: string): string => {
    found = true;
    onId?.(/^\d+(?=-[a-z]|$)/.exec(isToken(id) ? '' : id)?.[0] ?? id);
    return '*';
  };
  const segments = pathname.split('/').map((segment, index, all) => {
    const before = all.slice(Math.max(index - 2, 0), index);
    const counts = COUNTED.test(before.at(-1) ?? '') || YEAR.test(segment);
    const isDate = segment.length === 2 && before.some((part) => YEAR.test(part));
    const isNumber = /^\d+(?:$|-[a-z])/.test(segment) && !counts && !isDate;
    return isNumber || isToken(segment) || isKnown(segment) ? mask(segment) : segment;
  });
  const pairs = query?.split('&').map((pair) => {
    const [key = '', value = ''] = pair.split('=');
    const named = isIdKey(unescaped(key)) && /\d/.test(value);
    return named || isToken(value) || isToken(unescaped(value)) || isKnown(value) ? `${key}=${mask(value)}` : pair;
  });
  return found ? origin + segments.join('/') + (pairs ? `?${pairs.join('&')}` : '') : undefined;
}

function unescaped(queryPart: string): string {
  return new URLSearchParams(`_=${queryPart}`).get('_') ?? queryPart;
}

function choiceKey(name: string, value: string): string {
  return `${lastKey(name)} ${value}`;
}

function standsForWords(holder: Element): boolean {
  const label = isToggle(holder) ? holder.labels?.[0] : holder.localName === 'option' ? holder : undefined;
  const text = label?.textContent ?? '';
  return /\p{L}/u.test(text) && !text.includes(holder.getAttribute('value') ?? '');
}
