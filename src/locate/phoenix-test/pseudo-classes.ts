import { ELEMENT_NODE, TEXT_NODE } from '../dom';
import { isBlank } from './text';
import type { Driver } from './types';

type Test = (element: Element, driver: Driver) => boolean;

const FIELDS = ['input', 'select', 'textarea'];

/** The pseudo-classes that lexbor accepts. It reads attributes only, never the state that a browser keeps. */
export const PSEUDO_CLASSES = new Map<string, Test>(
  Object.entries<Test>({
    active: (element) => element.hasAttribute('active'),
    focus: (element) => element.hasAttribute('focus'),
    hover: (element) => element.hasAttribute('hover'),
    'any-link': (element) => isWith(element, ['a', 'area', 'map'], 'href'),
    link: (element) => isWith(element, ['a', 'area', 'link'], 'href'),
    blank: (element) => isEmpty(element, true),
    // A LiveView is rendered for the test without its whitespace-only nodes.
    empty: (element, driver) => isEmpty(element, driver === 'live'),
    checked: isChecked,
    disabled: isDisabled,
    enabled: (element) => !isDisabled(element),
    required: (element) => isWith(element, FIELDS, 'required'),
    optional: (element) => FIELDS.includes(element.localName) && !element.hasAttribute('required'),
    'placeholder-shown': (element) => isWith(element, ['input', 'textarea'], 'placeholder'),
    'read-write': isWritable,
    'read-only': (element) => !isWritable(element),
    root: (element) => element.localName === 'html',
    'first-child': (element) => !element.previousElementSibling,
    'last-child': (element) => !element.nextElementSibling,
    'only-child': (element) => !element.previousElementSibling && !element.nextElementSibling,
    'first-of-type': (element) => !hasTwin(element, 'previousElementSibling'),
    'last-of-type': (element) => !hasTwin(element, 'nextElementSibling'),
    'only-of-type': (element) => !hasTwin(element, 'previousElementSibling') && !hasTwin(element, 'nextElementSibling'),
  }),
);

function isWith(element: Element, tags: string[], attribute: string): boolean {
  return tags.includes(element.localName) && element.hasAttribute(attribute);
}

function isCustom(element: Element): boolean {
  return element.localName.includes('-');
}

function isChecked(element: Element): boolean {
  if (element.localName === 'option') return element.hasAttribute('selected');
  const isBox = element.localName === 'input' && /^(checkbox|radio)$/i.test(element.getAttribute('type') ?? '');
  return (isBox || isCustom(element)) && element.hasAttribute('checked');
}

function isDisabled(element: Element): boolean {
  if (!element.hasAttribute('disabled')) return false;
  if (element.localName === 'button' || FIELDS.includes(element.localName) || isCustom(element)) return true;
  return Boolean(element.parentElement?.closest('fieldset'));
}

function isWritable(element: Element): boolean {
  const isText = element.localName === 'input' || element.localName === 'textarea';
  return isText && !element.hasAttribute('readonly') && !isDisabled(element);
}

function isEmpty(element: Element, ignoreSpace: boolean): boolean {
  for (let node = element.firstChild; node; node = node.nextSibling) {
    if (node.nodeType === ELEMENT_NODE) return false;
    if (node.nodeType === TEXT_NODE && !(ignoreSpace && isBlank((node as Text).data))) return false;
  }
  return true;
}

function hasTwin(element: Element, direction: 'previousElementSibling' | 'nextElementSibling'): boolean {
  for (let sibling = element[direction]; sibling; sibling = sibling[direction]) {
    if (sibling.localName === element.localName) return true;
  }
  return false;
}
