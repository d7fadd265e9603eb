import { hasClickValue, isBound } from './bindings';
import { formsHolding, parentForm, remember, requireLiveForm } from './forms';
import { labelledFields } from './labels';
import { renderClick, requireOwnView, viewElement } from './live-view';
import { inspect, ownSelector } from './own-selector';
import { queryAll } from './query';
import { exactlyOne, refuse } from './refusal';
import { find, type Scope } from './scope';
import { parseSelector } from './selector-parser';
import { elementText, withText } from './text';
import type { FieldCall, Hit, SelectCall } from './types';

const DEFAULT_SELECTORS = {
  fill_in: ["input:not([type='hidden'])", 'textarea'],
  select: ['select'],
  check: ["input[type='checkbox']"],
  uncheck: ["input[type='checkbox']"],
  choose: ["input[type='radio']"],
  upload: ["input[type='file']"],
};

/** The labels that point at the field or wrap it, in document order. */
export function labelsOf(root: Element, field: Element): Element[] {
  const id = field.getAttribute('id');
  const wrappers = new Set<Element>();
  for (let at = field.parentElement; at; at = at.parentElement) wrappers.add(at);
  return queryAll(root, 'label').filter(
    (label) => wrappers.has(label) || (id !== null && label.getAttribute('for') === id),
  );
}

export function actOnField(scope: Scope, call: FieldCall): Hit {
  const field = findField(scope, call);
  if (call.call === 'upload') return upload(scope, field);
  if (call.call === 'fill_in') return fillIn(scope, field);
  if (scope.driver === 'live' && isBound(field, 'phx-click')) {
    if (call.call === 'uncheck' && !hasClickValue(field)) return pushBareClick(scope, field);
    return renderClick(scope, viewElement(scope, scope.prefix + ownSelector(field)));
  }
  if (scope.driver === 'live') requireOneForm(scope, field);
  if (call.call === 'uncheck') requireHiddenTwin(scope, field);
  const hit = keepValue(scope, field);
  if (call.call === 'choose' && !field.hasAttribute('value')) {
    refuse('other', 'The radio button has no value attribute, so PhoenixTest does not send it.', [field]);
  }
  return hit;
}

export function selectOptions(scope: Scope, call: SelectCall): Hit {
  const select = findField(scope, call);
  const options = findOptions(scope, select, call);
  if (scope.driver === 'live' && options.every((option) => isBound(option, 'phx-click'))) {
    if (formsHolding(scope, remember(select)).length !== 1) return clickOptions(scope, select, options);
  }
  if (scope.driver === 'live') requireOneForm(scope, select);
  const hit = keepValue(scope, select);
  const bare = options.filter((option) => !option.hasAttribute('value') && elementText(option) !== '');
  if (bare.length > 0) refuse('other', 'The option has no value attribute, so PhoenixTest does not send it.', bare);
  if (options.length > 1 && !isList(select)) {
    refuse('other', "The select's name does not end in [], so only the last option reaches the server.", [select]);
  }
  return { ...hit, options };
}

function fillIn(scope: Scope, field: Element): Hit {
  const hit = keepValue(scope, field);
  if (!isList(field)) return hit;
  const namesakes = [...(field.closest('form')?.querySelectorAll('[name]') ?? [])].filter(
    (other) => other.getAttribute('name') === field.getAttribute('name') && other.getAttribute('type') !== 'hidden',
  );
  if (namesakes.length > 1) refuse('other', 'fill_in would drop the other fields that share this name.', namesakes);
  return hit;
}

function isList(field: Element): boolean {
  return field.getAttribute('name')?.endsWith('[]') ?? false;
}

function findField(scope: Scope, { call, selector, label, exact = true }: FieldCall | SelectCall): Element {
  const selectors = selector === undefined ? DEFAULT_SELECTORS[call] : [selector];
  const allLabels = find(scope, 'label');
  const labels = withText(allLabels, label, exact);
  if (labels.length === 0 && scope.later) {
    const named = selectors
      .flatMap((each) => find(scope, each))
      .filter((field) => field.getAttribute('aria-label') === label);
    return exactlyOne(named, `field with the aria-label "${label}"`);
  }
  if (labels.length === 0) refuse('not_found', `No label has the text "${label}".`, allLabels);
  const { fields } = labelledFields(scope, labels, selectors);
  if (fields.length === 0 && labels.length > 1) {
    refuse('ambiguous', `Several labels have the text "${label}", and none has a matching field.`, labels);
  }
  return exactlyOne(fields, `match for ${selectors.join(' or ')} with the label "${label}"`, labels);
}

function findOptions(scope: Scope, select: Element, { options, exactOption = true, asList }: SelectCall): Element[] {
  if (options.length === 0) refuse('other', 'PhoenixTest cannot select an empty list of options.', [select]);
  if ((asList || options.length > 1) && !select.hasAttribute('multiple')) {
    refuse('not_actionable', 'The select takes one option, not a list.', [select]);
  }
  const all = find(scope, 'option', [select]);
  return options.map((text) => exactlyOne(withText(all, text, exactOption), `option with the text "${text}"`, all));
}

function clickOptions(scope: Scope, select: Element, options: Element[]): Hit {
  for (const option of options) {
    const value = option.getAttribute('value');
    const selector = `${ownSelector(select)} option[value=${value === null ? 'nil' : inspect(value)}]`;
    renderClick(scope, viewElement(scope, scope.prefix + selector));
  }
  return { kind: 'hit', element: select, options, effect: 'event' };
}

/** Without a value to send, `uncheck` pushes the text of phx-click to the view, as if it were an event's name. */
function pushBareClick(scope: Scope, field: Element): Hit {
  if (field.getAttribute('phx-click')?.startsWith('[') || field.hasAttribute('phx-target')) {
    refuse('other', 'Without a phx-value, uncheck ignores JS commands and phx-target.', [field]);
  }
  requireOwnView(scope, field);
  return { kind: 'hit', element: field, effect: 'event' };
}

/** Where the Live driver asks "is it in a form?", two look-alike forms count as no. */
function requireOneForm(scope: Scope, field: Element): void {
  const memo = remember(field);
  const forms = formsHolding(scope, memo);
  parentForm(scope, memo, forms.length === 1 ? forms : []);
}

function requireHiddenTwin(scope: Scope, field: Element): void {
  const name = field.getAttribute('name') ?? '';
  const twins = find(scope, `input[type='hidden'][name='${name}']`);
  exactlyOne(twins, `hidden input named "${name}", which uncheck needs,`, [field]);
}

function namedFieldForm(scope: Scope, field: Element): Element {
  if (!field.hasAttribute('name')) refuse('not_actionable', 'The field has no name.', [field]);
  return parentForm(scope, remember(field));
}

function keepValue(scope: Scope, field: Element): Hit {
  const form = namedFieldForm(scope, field);
  if (scope.driver === 'live' && isBound(field, 'phx-change')) {
    requireOwnView(scope, viewElement(scope, scope.prefix + ownSelector(field)));
  } else if (scope.driver === 'live' && form.getAttribute('phx-change')) {
    requireLiveChange(scope, form, field);
  } else {
    requireSubmittable(form);
    // Nothing is sent yet, but the submit that follows would raise.
    if (scope.driver === 'live' && form.getAttribute('phx-submit')) requireLiveForm(scope, form, field);
  }
  return { kind: 'hit', element: field, effect: 'field' };
}

function requireLiveChange(scope: Scope, form: Element, field: Element): void {
  requireLiveForm(scope, form, field);
  if (!isBound(form, 'phx-change')) refuse('not_actionable', "The form's phx-change sends nothing.", [form]);
}

function requireSubmittable(form: Element): void {
  try {
    parseSelector(ownSelector(form));
  } catch {
    refuse('other', 'The form has no id and its attributes make no valid selector, so submit() would raise.', [form]);
  }
}

function upload(scope: Scope, field: Element): Hit {
  const form = namedFieldForm(scope, field);
  if (scope.driver === 'live') {
    if (!field.hasAttribute('data-phx-upload-ref')) {
      refuse('not_actionable', 'In a LiveView, upload works only on a live_file_input.', [field]);
    }
    requireOwnView(scope, viewElement(scope, ownSelector(form)));
    if (!isBound(form, 'phx-change')) refuse('not_actionable', "upload needs the form's phx-change.", [form]);
  }
  return { kind: 'hit', element: field, effect: 'field' };
}
