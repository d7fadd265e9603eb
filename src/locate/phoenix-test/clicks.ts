import { dispatchesChange, isBound } from './bindings';
import { formsHolding, type Memo, parentForm, requireLiveForm, whyDiverted, whyNoForm } from './forms';
import { followHref, renderClick, requireOwnView, viewElement } from './live-view';
import { inspect, ownSelector } from './own-selector';
import { exactlyOne, refuse } from './refusal';
import { find, type Scope } from './scope';
import { elementText, withText } from './text';
import type { ClickCall, Hit } from './types';

const INPUT_BUTTONS = ['button', 'image', 'reset', 'submit'];
const METHOD_ATTRIBUTES = ['data-method', 'data-to', 'data-csrf'];

export function clickLink(scope: Scope, { selector = 'a', text }: ClickCall): Hit {
  if (scope.driver === 'static') {
    const link = findByText(scope, selector, text);
    return hasMethod(link) ? sendMethod(link) : followHref(link);
  }
  const scoped = scope.prefix + selector;
  const candidates = find(scope, scoped);
  const [link, another] = candidates.some(hasMethod) ? withText(candidates, text) : [];
  if (link && !another && hasMethod(link)) return sendMethod(link);
  return renderClick(scope, viewElement(scope, scoped, text));
}

export function clickButton(scope: Scope, { selector, text }: ClickCall): Hit {
  const element = selector === undefined ? findButton(scope, text) : findByText(scope, selector, text);
  const kept = selector === undefined || selector === 'button' ? ownSelector(element) : selector;
  const button = { element, selector: kept, text: elementText(element) };
  if (scope.driver === 'live') return clickLiveButton(scope, button);
  return hasMethod(element) ? sendMethod(element) : submitByHttp(element, formOf(scope, button));
}

function findByText(scope: Scope, selector: string, text: string): Element {
  const candidates = find(scope, selector);
  return exactlyOne(withText(candidates, text), `match for ${selector} with the text "${text}"`, candidates);
}

/** Each kind is searched apart, so `<button role="button">` is found twice. */
function findButton(scope: Scope, text: string): Element {
  const candidates = [...find(scope, 'button'), ...find(scope, '[role="button"]')];
  const inputs = find(scope, `input[value=${inspect(text)}]`).filter((input) =>
    INPUT_BUTTONS.includes(input.getAttribute('type') ?? ''),
  );
  return exactlyOne([...withText(candidates, text), ...inputs], `button with the text "${text}"`, candidates);
}

function clickLiveButton(scope: Scope, button: Memo): Hit {
  const { element } = button;
  if (element.hasAttribute('disabled')) refuse('not_actionable', 'The button is disabled.', [element]);
  if (isBound(element, 'phx-click')) {
    return renderClick(scope, viewElement(scope, scope.prefix + button.selector, button.text));
  }
  const submits = (element.getAttribute('type') ?? 'submit') === 'submit';
  const changes = dispatchesChange(element);
  if ((submits || changes) && (element.hasAttribute('form') || formsHolding(scope, button).length === 1)) {
    const form = formOf(scope, button);
    return changes ? dispatchChange(scope, element, form) : submitLive(scope, element, form);
  }
  if (hasMethod(element)) return sendMethod(element);
  const reason = submits ? whyNoForm(scope, element) : 'The button neither submits nor sends anything to the server.';
  return refuse('not_actionable', reason, [element]);
}

function formOf(scope: Scope, button: Memo): Element {
  const id = button.element.getAttribute('form');
  if (id === null) return parentForm(scope, button);
  return exactlyOne(find(scope, `[id=${inspect(id)}]`), `form with the id "${id}"`);
}

function dispatchChange(scope: Scope, element: Element, form: Element): Hit {
  requireOwnView(scope, viewElement(scope, scope.prefix + ownSelector(form)));
  if (!isBound(form, 'phx-change')) refuse('not_actionable', 'The form has no phx-change.', [form]);
  return { kind: 'hit', element, effect: 'dispatch-change' };
}

function submitLive(scope: Scope, element: Element, form: Element): Hit {
  exactlyOne(find(scope, ownSelector(form)), 'form with the attributes of this one, which has no id,');
  const [first] = scope.later ? [element] : find(scope, 'button:not([type="button"])', [form]);
  const firstName = first?.getAttribute('name') ?? null;
  const name = element.getAttribute('name');
  const wrongButton = "The test would send the name and value of the form's first button, unlike a browser.";

  if (!form.getAttribute('phx-submit')) {
    const hit = submitByHttp(element, form);
    const sameValue = name === null || first?.getAttribute('value') === element.getAttribute('value');
    if (firstName !== name || !sameValue) refuse('other', wrongButton, [first ?? element]);
    return hit;
  }
  requireLiveForm(scope, form);
  if (!isBound(form, 'phx-submit')) refuse('not_actionable', "The form's phx-submit sends nothing.", [form]);
  if (first && firstName !== null && firstName !== name) refuse('other', wrongButton, [first]);
  return { kind: 'hit', element, effect: 'submit' };
}

function submitByHttp(element: Element, form: Element): Hit {
  const diverted = whyDiverted(form, element);
  if (diverted) refuse('other', diverted.reason, [element]);
  return { kind: 'hit', element, effect: 'submit' };
}

function hasMethod(element: Element): boolean {
  return Boolean(element.getAttribute('data-method'));
}

function sendMethod(element: Element): Hit {
  const missing = METHOD_ATTRIBUTES.filter((name) => !element.hasAttribute(name));
  if (missing.length > 0) refuse('not_actionable', `data-method also needs ${missing.join(' and ')}.`, [element]);
  return { kind: 'hit', element, effect: 'method' };
}
