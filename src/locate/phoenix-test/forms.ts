import { isListName } from '../../flow/params';
import type { Problem } from '../../flow/target';
import { isRooted, requireOwnView, viewElement } from './live-view';
import { ownSelector } from './own-selector';
import { refuse } from './refusal';
import { find, type Scope } from './scope';
import { elementText, withText } from './text';

const FIELDS = 'input, select, textarea';
const TEXT_TYPES = 'date datetime-local email month number password range search tel text time url week'.split(' ');
const READ_FIELDS = [
  'input[type=hidden]',
  'input[type=radio][value][checked]:not([disabled])',
  'input[type=checkbox][value][checked]:not([disabled])',
  `input:is(${TEXT_TYPES.map((type) => `[type=${type}]`).join()})[value]:not([disabled])`,
  'input:not([type])[value]:not([disabled])',
  'textarea:not([disabled])',
  'select:not([disabled])',
];

/** How the library remembers an element between two lookups. */
export interface Memo {
  element: Element;
  selector: string;
  text?: string;
}

export function remember(element: Element): Memo {
  return { element, selector: ownSelector(element) };
}

/** The library does not walk up from an element. It searches each form in scope for something that looks the same. */
export function formsHolding(scope: Scope, { element, selector, text = '' }: Memo): Element[] {
  const forms = find(scope, 'form');
  if (forms.length === 0) return [];
  const matches = element.hasAttribute('id')
    ? find(scope, ownSelector(element), forms)
    : withText(find(scope, selector, forms), text);
  const holders = new Set<Element | null>(matches.map((match) => match.closest('form')));
  return forms.filter((form) => holders.has(form));
}

export function parentForm(scope: Scope, memo: Memo, forms = formsHolding(scope, memo)): Element {
  const [form] = forms;
  if (!form) refuse('not_actionable', whyNoForm(scope, memo.element), [memo.element]);
  if (forms.length > 1) refuse('ambiguous', 'The element has no id, and more than one form has one like it.', forms);
  return form;
}

export function whyNoForm(scope: Scope, element: Element): string {
  const form = element.closest('form');
  if (!form) return 'The element is not in a form, and has no binding that a test can use.';
  if (!scope.elements.some((within) => within.contains(form))) return 'The within scope does not hold the whole form.';
  return 'The element has no id, and its attributes do not find it again in exactly one form.';
}

/** LiveViewTest's `form/3` finds the form again, and checks each value that PhoenixTest read from it. */
export function requireLiveForm(scope: Scope, form: Element, filled?: Element): void {
  requireOwnView(scope, viewElement(scope, ownSelector(form)));
  const fields = [...form.querySelectorAll(FIELDS)].filter((field) => field.hasAttribute('name'));
  const enabled = fields.filter((field) => !field.hasAttribute('disabled'));
  const names = new Set(enabled.map((field) => field.getAttribute('name')));
  for (const field of fields) {
    const name = field.getAttribute('name');
    if (names.has(name)) continue;
    if (field === filled) refuse('not_actionable', 'The field is disabled.', [field]);
    if (field.getAttribute('type') === 'hidden') {
      refuse('other', `PhoenixTest sends the disabled hidden input "${name}", which LiveViewTest refuses.`, [field]);
    }
  }
  for (const field of enabled) if (field.localName === 'select' && field !== filled) requireKnownOption(field);
}

/** The names and values that the library reads from a form's markup, in its order: kind by kind, and no value twice. */
export function formData(form: Element): [string, string][] {
  const holders = READ_FIELDS.flatMap((selector) => [...form.querySelectorAll(`${selector}[name]`)]);
  const pairs = holders.flatMap((field) =>
    (field.localName === 'select' ? selectedOptions(field) : [field]).map((holder): [string, string] => [
      field.getAttribute('name') ?? '',
      holder.getAttribute('value') ?? elementText(holder),
    ]),
  );
  const seen = new Set<string>();
  return pairs.filter((pair) => {
    const key = JSON.stringify(pair);
    return !isListName(pair[0]) || (!seen.has(key) && seen.add(key));
  });
}

export function selectedOptions(select: Element): Element[] {
  const selected = [...select.querySelectorAll('option[selected]')];
  if (select.hasAttribute('multiple')) return selected;
  const option = selected[0] ?? select.querySelector('option');
  return option ? [option] : [];
}

/** For an option without a value, PhoenixTest sends its text, while LiveViewTest expects "". */
function requireKnownOption(select: Element): void {
  const bare = selectedOptions(select).find((option) => !option.hasAttribute('value'));
  if (!bare) return;
  const values = [...select.querySelectorAll('option')].map((option) => option.getAttribute('value') ?? '');
  if (values.includes(elementText(bare))) return;
  refuse('other', 'The form has a selected option without a value attribute, which LiveViewTest refuses.', [bare]);
}

/** Why the library's request for the form would go elsewhere than a browser's. */
export function whyDiverted(form: Element, button?: Element | null): Problem | undefined {
  const action = form.getAttribute('action') ?? '';
  const differs = (name: string): boolean =>
    (button?.getAttribute(`form${name}`) ?? form.getAttribute(name)) !== form.getAttribute(name);
  if (differs('action') || differs('method'))
    return {
      reason: "PhoenixTest ignores the button's formaction and formmethod.",
      fix: 'give the button a name and a value, and the form one action',
    };
  if (!isRooted(action))
    return {
      reason: "PhoenixTest does not take a form's address from the page that it is on.",
      fix: 'give the form a whole path as its action',
    };
  if (action.includes('?') && (form.getAttribute('method') ?? 'get').toLowerCase() === 'get')
    return {
      reason: "PhoenixTest keeps the query of a GET form's action, which a browser drops.",
      fix: 'use hidden inputs for it',
    };
  return undefined;
}
