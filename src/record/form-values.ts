import { attributeSelector } from '../common/css';
import { isSameJson } from '../common/json';
import { isListName } from '../flow/params';
import { isField, isToggle } from '../locate/dom';

/** A form's values by name, as the server reads them: every value of a `[]` name, and the last of any other. */
export type Values = Map<string, string[]>;

export type Field = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

/** Params that Phoenix and LiveView add, and that a test's library adds again by itself. */
const BOOKKEEPING = /^(?:_csrf_token|_method|_target)$|(?:^|\[)_unused_/;

function isBookkeeping(name: string): boolean {
  return BOOKKEEPING.test(name);
}

export function valuesOf(pairs: Iterable<[string, string]>): Values {
  const values: Values = new Map();
  for (const [name, raw] of pairs) {
    if (isBookkeeping(name)) continue;
    const value = raw.replaceAll('\r\n', '\n');
    const earlier = isListName(name) ? values.get(name) : undefined;
    if (earlier) earlier.push(value);
    else values.set(name, [value]);
  }
  return values;
}

/** An empty value is as good as none. */
export function isSameList(one: string[] = [], other: string[] = []): boolean {
  return isSameJson(one.filter(Boolean), other.filter(Boolean));
}

/** The same, order aside. */
export function sameValues(one: string[] = [], other: string[] = []): boolean {
  return isSameList(one.toSorted(), other.toSorted());
}

/** `form.elements` is shadowed by an input named "elements", and misses `form=` fields in a detached tree. */
export function fieldsOf(form: Element): Field[] {
  const id = form.getAttribute('id');
  const outside = id ? (form.getRootNode() as Element).querySelectorAll(attributeSelector('form', id)) : [];
  return [...new Set([...form.querySelectorAll('input, select, textarea'), ...outside])]
    .filter(isField)
    .filter((field) => field.name && field.type !== 'file' && !field.matches(':disabled'));
}

/** What the fields hold now. Unlike `new FormData`, this fires no event in the page. */
export function currentPairs(fields: Field[]): [string, string][] {
  return fields.flatMap((field) => currentValues(field).map((value): [string, string] => [field.name, value]));
}

/** What the markup says, with no default of the browser's, such as the middle of a range. */
export function renderedPairs(fields: Field[]): [string, string][] {
  const isText = (field: Field): boolean => field.localName === 'input' && !isToggle(field);
  return fields.flatMap((field) =>
    isText(field) ? [[field.name, field.getAttribute('value') ?? '']] : currentPairs([field]),
  );
}

function currentValues(field: Field): string[] {
  if ('selectedOptions' in field)
    return [...field.selectedOptions].filter(({ disabled }) => !disabled).map(({ value }) => value);
  return isToggle(field) && !field.checked ? [] : [field.value];
}
