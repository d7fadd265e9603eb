import { isListName } from '../flow/params';
import type { FieldStep, StepOf } from '../flow/step';
import type { Intent } from '../locate/calls';
import { isField, isToggle, originOf } from '../locate/dom';
import { elementText, withText } from '../locate/phoenix-test/text';
import { isIdKey, RecordIds } from '../locate/record-ids';
import { isStableText, stableParts } from '../locate/stable-text';
import { begin, type Context, isFresh, targetFor } from './context';
import { currentPairs, type Field, fieldsOf } from './form-values';
import { continued, startsOver, wasChosen } from './same-step';
import type { Draft } from './step-log';

type FieldFacts = NonNullable<FieldStep['field']>;

const MAX_TYPED = 30;
/** A mask rewrites the field right after the key. Anything later is the app's doing. */
const MASK_MS = 500;
const DESELECTS = { reason: "PhoenixTest's select only adds to the end of what a multiple select holds." };

export function recordFields(context: Context): void {
  const { host, steps, open } = context;
  // The input event of a script's `execCommand` is trusted too, but only a person's edit is announced first.
  let announced: Element | undefined;
  host.listen('beforeinput', (event) => event.isTrusted && (announced = editedElement(originOf(event))));
  const onInput = (event: Event): void => {
    const element = editedElement(originOf(event));
    if (!element || element.matches('[type=file], [type=hidden]')) return;
    // A script's event counts only where the person is at work, as with a mask or a custom picker.
    const isAtWork =
      steps.gesture?.element === element && isFresh(steps.gesture, steps.gesture.kind === 'field' ? MASK_MS : Infinity);
    const isPersons = event.isTrusted && (!(event as InputEvent).inputType || announced === element);
    announced = undefined;
    if (!isPersons && !isAtWork) return;
    if (isToggle(element)) return void (steps.gesture?.element === element && noteChange(context, steps.gesture));
    if (element.localName === 'select') choose(context, element as HTMLSelectElement);
    else recordEdit(context, element);
  };
  host.listen('input', onInput);
  host.listen('focusout', () => open.syncTyping?.());
}

/** The field or editing host that typing in `origin` changes. */
export function editedElement(origin: Element | undefined): Element | undefined {
  if (!origin || isField(origin)) return origin;
  let host = origin as HTMLElement;
  while (host.parentElement?.isContentEditable) host = host.parentElement;
  return host.isContentEditable ? host : undefined;
}

/** The fill_in that typing in the element adds to: the latest step if that is the same field's, else a new one. */
export function typingDraft(context: Context, element: Element): Draft {
  const draft =
    continued(context, element) ??
    begin(context, 'field', element, (begun) => ({
      type: 'fill_in',
      ...fieldFacts(context, begun, element, { type: 'fill_in' }),
      value: context.secrets.typed(element, textIn(element), begun.id),
    }));
  const start = textIn(element);
  const sync = (): void => {
    if (context.steps.gesture !== draft || !isFresh(draft, MASK_MS) || (!draft.step && textIn(element) === start))
      return;
    if (context.page.traffic.lastReceived > draft.time || context.host.signal.aborted) return;
    writeValue(context, draft, element);
  };
  context.open.syncTyping = sync;
  context.host.window.setTimeout(sync);
  return draft;
}

export function recordEdit(context: Context, element: Element): void {
  const { last } = context.steps;
  if (last?.element === element && startsOver(last, textIn(element))) last.closed = true;
  const draft = typingDraft(context, element);
  // The key that made this edit has yet to come up.
  if (last?.closed && context.open.key === last) context.open.key = draft;
  Object.assign(draft, { unsent: true, edited: Date.now() });
  writeValue(context, draft, element);
}

function writeValue(context: Context, draft: Draft, element: Element): void {
  const value = context.secrets.typed(element, textIn(element), draft.id);
  context.steps.amend(draft, { value });
  context.open.typed.set(element, textIn(element));
  noteChange(context, draft, typeof value === 'string' ? value : '');
}

function textIn(element: Element): string {
  return isField(element) ? element.value : (element as HTMLElement).innerText.replace(/\n$/, '');
}

function choose(context: Context, select: HTMLSelectElement): void {
  const chosen = [...select.selectedOptions];
  const { ids } = context.page.view();
  const options = chosen.map((option) => ({
    text: elementText(option),
    value: option.value,
    part: stablePart(option, select, ids),
  }));
  const describe = (draft: Draft): Omit<StepOf<'select'>, 'id'> => {
    const facts = fieldFacts(context, draft, select, { type: 'select', options });
    const held = (draft.held ??=
      context.forms.left(select.form, select.name) ??
      [...((draft.seen as HTMLSelectElement | undefined)?.selectedOptions ?? [])].map(({ value }) => value));
    const drops = select.multiple && held.some((value, index) => options[index]?.value !== value);
    const target = drops
      ? { ...facts.target, locator: undefined, alternatives: undefined, problem: DESELECTS }
      : facts.target;
    if (drops) draft.effect = undefined;
    return { type: 'select', ...facts, target, options };
  };
  const { last } = context.steps;
  if (last?.element === select && !select.multiple && wasChosen(last)) last.closed = true;
  const draft = continued(context, select) ?? begin(context, 'field', select, describe);
  Object.assign(draft, { unsent: true, edited: Date.now() });
  if (draft.step) context.steps.amend(draft, describe(draft));
  noteChange(context, draft);
}

function stablePart(option: Element, select: HTMLSelectElement, ids: RecordIds): string | undefined {
  const text = elementText(option);
  const parts = isStableText(text, ids) ? [] : stableParts(text, ids);
  return parts.find((part) => withText([...select.options], part, false).length === 1);
}

/** The box has its new state while its click is handled. The step is written once it is seen to keep it. */
export function beginToggle(context: Context, box: HTMLInputElement): void {
  const type = box.type === 'radio' ? 'choose' : box.checked ? 'check' : 'uncheck';
  const draft = begin(context, 'field', box, (begun) => ({ type, ...fieldFacts(context, begun, box, { type }) }));
  const described = draft.describe(draft);
  draft.describe = () => described;
  draft.unsent = true;
}

export function noteChange({ steps, forms, open, host }: Context, draft: Draft, typed?: string): void {
  steps.commit(draft);
  const field = draft.element && isField(draft.element) ? draft.element : undefined;
  if (field?.name) open.fields.set(field.name, draft);
  if (field?.name && field.form) forms.touch(field.form, field.name);
  if (typed === undefined || host.memory().typed[draft.id] === typed) return;
  const others = Object.entries(host.memory().typed).filter(([id]) => id !== draft.id);
  host.remember({
    typed: Object.fromEntries([
      ...others.slice(1 - MAX_TYPED),
      ...(typed.trim() ? [[draft.id, typed.trim().slice(0, 200)]] : []),
    ]),
  });
}

export function fieldFacts(
  context: Context,
  draft: Draft,
  element: Element,
  intent: Intent,
): Pick<FieldStep, 'target' | 'field'> {
  const target = targetFor(context, draft, element, intent);
  if (!isField(element)) return { target, field: { type: 'contenteditable' } };
  const { name, form, type, value } = element;
  return {
    target,
    field: {
      name: name || undefined,
      type: type === 'select-one' ? 'select' : type,
      form: form ? context.forms.keyOf(form) : undefined,
      value: isToggle(element) ? value : undefined,
      ...placeAmongNamesakes(element),
      record: picksRecord(context, element) || undefined,
      password: /\b(current|new)-password\b/.exec(
        element.getAttribute('autocomplete') ?? '',
      )?.[1] as FieldFacts['password'],
    },
  };
}

/** What the form's other controls hold under the field's name, and where its own value stands among theirs. */
function placeAmongNamesakes(field: Field): Pick<FieldFacts, 'others' | 'rank'> {
  const { name, form, type } = field;
  const isList = isListName(name);
  const sharesName = type === 'checkbox' || (isList && field.localName !== 'select' && type !== 'file');
  const namesakes = form && sharesName ? fieldsOf(form).filter((other) => other !== field && other.name === name) : [];
  const others = currentPairs(namesakes).map(([, value]) => value);
  if (others.length === 0) return {};
  if (!isList) return { others: others.slice(-1) };
  const later = namesakes.filter((other) => field.compareDocumentPosition(other) & field.DOCUMENT_POSITION_FOLLOWING);
  const rank = others.length - currentPairs(later).length;
  return { others, rank: rank < others.length ? rank : undefined };
}

/** Whether the chosen option or box stands for a stored record. */
function picksRecord({ page }: Context, field: Field): boolean {
  const { name, value } = field;
  if (!isToggle(field) && field.localName !== 'select') return false;
  const { ids } = page.view();
  return ids.isChoice(name, value) || ((isIdKey(name) || value.length > 2) && /\d/.test(value) && ids.has(value));
}
