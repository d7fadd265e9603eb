import { attributeSelector } from '../common/css';
import { isSameJson, type JsonObject, objectOf, textOf } from '../common/json';
import { toFields } from '../flow/params';
import type { BindingEvent, Fields, FormEvent, Json, Value } from '../flow/sent-event';
import { seeFromTop } from '../locate/describe-target';
import { ancestorsOf } from '../locate/dom';
import { hasClickValue, serverCommands } from '../locate/phoenix-test/bindings';
import { formEventOf } from '../wire/frames/form';
import type { Message } from '../wire/frames/frame';
import type { Context } from './context';
import { type Values, valuesOf } from './form-values';
import { Reader } from './reads';
import { Receiver } from './receivers';
import type { Draft } from './step-log';

const VIEWPORT = ['phx-viewport-top', 'phx-viewport-bottom'];

export function readerFor({ host, page }: Context, elements: (Element | null | undefined)[]): Reader {
  const view = page.view();
  const near = elements.flatMap((element) => (element?.isConnected && seeFromTop(element, view).element) || []);
  return new Reader(view, host.settings, near, Object.values(host.memory().typed));
}

function receiverOf({ host, page }: Context, { topic, payload }: Message): Receiver {
  const { cid } = objectOf(payload);
  return new Receiver(page.view(), host.settings, topic, typeof cid === 'number' ? cid : undefined);
}

/** A click, key, focus or hook event, with the element that LiveViewTest could send it from. */
export function bindingEvent(
  context: Context,
  message: Message,
  type: BindingEvent['type'],
  draft: Draft,
): BindingEvent {
  const payload = objectOf(message.payload);
  const name = textOf(payload.event) ?? '';
  const receiver = receiverOf(context, message);
  const reader = readerFor(context, [draft.element]);
  const params = paramsOf(context, payload.value, draft);
  const event: BindingEvent = { type, name, params, ...receiver.facts(reader) };

  if (context.page.isCarriedOver(draft.element)) return { ...event, reads: reader.inParams(params) };
  const found =
    type === 'hook' ? hookSource(context, receiver, name, draft) : boundSource(context, receiver, event, draft);
  const given =
    found && Object.keys(found.values).filter((key) => isSameJson(found.values[key], objectOf(params)[key]));
  const rest = Object.fromEntries(Object.entries(objectOf(params)).filter(([key]) => !given?.includes(key)));
  event.reads = reader.inParams(found ? rest : params);
  if (found && found.commands === 1)
    Object.assign(event, { source: receiver.selectorFor(found.element), given: given?.length ? given : undefined });
  if (found && !event.source) event.reads = reader.inParams(params);

  const clicked = type === 'click' && draft.effect === 'event' ? receiver.own(draft.element) : undefined;
  const isBareUncheck = draft.step?.type === 'uncheck' && clicked && !hasClickValue(clicked);
  const sendsTheSame = isBareUncheck
    ? Object.keys(objectOf(params)).length === 0
    : found?.element === clicked && Object.keys(rest).length === 0;
  // One call runs all of a binding's pushes, so it stands for every one of them or for none.
  if (clicked && found?.element === clicked && !sendsTheSame) {
    draft.effect = undefined;
    context.steps.amend(draft, { events: draft.step?.events?.map((earlier) => ({ ...earlier, own: undefined })) });
  }
  return clicked && sendsTheSame ? { ...event, own: true } : event;
}

/** A button sends an empty `value`, and a list item its ordinal. Neither is anything that a handler can want. */
function paramsOf({ secrets }: Context, value: unknown, { element, step }: Draft): Json {
  const params = secrets.inJson(value);
  const object = objectOf(params);
  const isNoise =
    object.value === 0 ? element?.closest('li[phx-click]') : object.value === '' && element?.closest('button, a');
  if (isNoise) delete object.value;
  if (element && secrets.kindOf(element) && step) {
    if (typeof object.key === 'string' && [...object.key].length === 1) object.key = 'Unidentified';
    if (step.type === 'fill_in' && object.value) object.value = step.value;
  }
  return params;
}

interface Source {
  element: Element;
  /** The params that its markup holds. */
  values: JsonObject;
  commands: number;
}

function boundSource({ host }: Context, receiver: Receiver, event: BindingEvent, draft: Draft): Source | undefined {
  const own = `phx-${event.type}`;
  const onWindow = event.type.startsWith('key') ? `phx-window-${event.type}` : undefined;
  const key = textOf(objectOf(event.params).key)?.toLowerCase();
  const candidates: [Element | null | undefined, string][] = [
    [draft.element?.closest(`[${own}]`), own],
    ...(onWindow ? [...host.window.document.querySelectorAll(`[${onWindow}]:not([${own}])`)] : []).map(
      (element): [Element, string] => [element, onWindow ?? ''],
    ),
  ];
  for (const [shown, binding] of candidates) {
    const element = receiver.own(shown);
    const push = element && receiver.pushOf(element, binding, event.name);
    const wantedKey = element?.getAttribute('phx-key')?.toLowerCase();
    if (!element || !push || (key && wantedKey && key !== wantedKey)) continue;
    const values = { ...markupValues(element), ...objectOf(push.value) };
    const sendsMore = Object.entries(values).some(([name, value]) => value !== '' && !(name in objectOf(event.params)));
    if (!sendsMore) return { element, values, commands: serverCommands(element, binding).length };
  }
  return undefined;
}

/** A frame does not say which hook sent it. The hook around the step's element is taken, if it pushes to that receiver. */
function hookSource({ host }: Context, receiver: Receiver, name: string, draft: Draft): Source | undefined {
  const viewport = host.window.document.querySelector(
    VIEWPORT.map((binding) => attributeSelector(binding, name)).join(),
  );
  const hooks = draft.element?.isConnected
    ? [draft.element, ...ancestorsOf(draft.element)].filter((at) => at.matches('[phx-hook][id]'))
    : [];
  const element = receiver.own(viewport ?? hooks[0]);
  return element && receiver.isTargetOf(element) ? { element, values: {}, commands: 1 } : undefined;
}

function markupValues(element: Element): JsonObject {
  const names = element.getAttributeNames().filter((name) => name === 'value' || name.startsWith('phx-value-'));
  return Object.fromEntries(names.map((name) => [name.replace('phx-value-', ''), element.getAttribute(name)]));
}

export function storedFields({ secrets }: Context, values: Values): Fields {
  const pairs = [...values].flatMap(([name, list]) =>
    list.map((value): [string, Value] => [name, secrets.sent(name, value)]),
  );
  return toFields(pairs);
}

export function formEvent(context: Context, message: Message, draft: Draft): FormEvent {
  const { host, open, forms, page } = context;
  const payload = objectOf(message.payload);
  const changed = changedName(message);
  const type = changed === undefined ? 'submit' : 'change';
  const name = textOf(payload.event) ?? '';
  const values = valuesOf(new URLSearchParams(textOf(payload.value)));

  const isChanged = (element: Element | undefined): boolean => element?.getAttribute('name') === changed;
  const formOf = (element: Element | undefined): Element | undefined =>
    (element as HTMLInputElement | undefined)?.form ?? element?.closest('form') ?? undefined;
  const named = changed ? [...host.window.document.getElementsByName(changed)] : [];
  const input = isChanged(draft.element)
    ? draft.element
    : (named.find((field) => formOf(field) === formOf(draft.element)) ?? named[0]);
  const form = type === 'submit' ? open.submission?.form : formOf(input ?? draft.element);
  const single = type === 'change' && input?.hasAttribute('phx-change') === true;
  const submitter = type === 'submit' ? open.submission?.submitter : input?.matches('button') ? input : undefined;

  const receiver = receiverOf(context, message);
  const reader = readerFor(context, [form]);
  const bound = receiver.own(single ? input : form);
  const source = bound && receiver.pushOf(bound, `phx-${type}`, name) ? receiver.selectorFor(bound) : undefined;
  const state = form && forms.stateOf(form, values, page.view(), { submitter, isLive: true, partial: single });
  // A form's own phx-value-* and JS.push values travel beside its fields.
  for (const [key, value] of Object.entries(objectOf(payload.meta)))
    if (key !== '_target' && !source) values.set(key, [String(value)]);
  const fields = storedFields(context, values);

  const byField = draft.effect === 'field' && input === draft.element;
  const byButton =
    draft.effect === (type === 'submit' ? 'submit' : 'dispatch-change') && formOf(draft.element) === form;
  const own = source !== undefined && (byButton || (type === 'submit' ? draft.step?.type === 'submit' : byField));
  return {
    type,
    name,
    fields,
    changed: changed || undefined,
    single: single || undefined,
    form: state,
    source,
    own: own || undefined,
    reads: reader.inFields(fields),
    ...receiver.facts(reader),
  };
}

/** The name of the input that a change event is about, or undefined for a submit. */
export function changedName(message: Message): string | undefined {
  const form = formEventOf(message);
  return form?.isChange ? (form.target ?? '') : undefined;
}
