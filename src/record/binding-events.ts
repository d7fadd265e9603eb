import { mapDeep } from '../common/map-deep';
import { attributeSelector } from '../common/css';
import { isObject, isSameJson, type JsonObject, objectOf, textOf } from '../common/json';
import type { BindingEvent, Json } from '../flow/sent-event';
import { ancestorsOf } from '../locate/dom';
import { hasClickValue, serverCommands } from '../locate/phoenix-test/bindings';
import type { Message } from '../wire/frames/frame';
import type { Context } from './context';
import { readerFor, type Receiver, receiverOf } from './receivers';
import type { Draft } from './step-log';

const VIEWPORT = ['phx-viewport-top', 'phx-viewport-bottom'];
/** What LiveView's client keeps in an element's `dataset`, which hooks often send whole. It differs in every run. */
const CLIENT_KEYS = /^phx(?:Ref\w*|Id|RootId|View|Component|Stream|Loc|Pid)$/;

/** The element of the server's HTML from which LiveViewTest could send an event. */
interface Source {
  element: Element;
  /** The params that its markup holds. */
  values: JsonObject;
  /** How many commands of its binding reach the server. LiveViewTest runs them all at once. */
  commands: number;
}

/** A click, key, focus or hook event, with the element that LiveViewTest could send it from. */
export function bindingEvent(
  context: Context,
  message: Message,
  type: BindingEvent['type'],
  draft: Draft,
): BindingEvent {
  const payload = objectOf(message.payload);
  const receiver = receiverOf(context, message);
  const reader = readerFor(context, [draft.element]);
  const event: BindingEvent = {
    type,
    name: textOf(payload.event) ?? '',
    params: paramsOf(context, payload.value, draft),
    rewritten: isRewritten(context, draft, payload.value) || undefined,
    ...receiver.facts(reader),
  };
  if (context.page.isCarriedOver(draft.element)) return { ...event, reads: reader.inParams(event.params) };

  const found = (type === 'hook' ? hookSource : boundSource)(context, receiver, event, draft);
  const { given, rest } = splitParams(event.params, found);
  const source = found?.commands === 1 ? receiver.selectorFor(found.element) : undefined;
  const own = type === 'click' && isSentByCall(context, draft, receiver.inHtml(boundElement(draft)), found, event);
  return {
    ...event,
    source,
    given: source && given.length > 0 ? given : undefined,
    reads: reader.inParams(source ? rest : event.params),
    own: own || undefined,
  };
}

/** The keys that the source's markup gives with these very values, and the params that are left for a test to pass. */
function splitParams(params: Json, source: Source | undefined): { given: string[]; rest: JsonObject } {
  const sent = objectOf(params);
  const given = Object.keys(source?.values ?? {}).filter((key) => isSameJson(source?.values[key], sent[key]));
  return { given, rest: Object.fromEntries(Object.entries(sent).filter(([key]) => !given.includes(key))) };
}

/** Whether the step's PhoenixTest call, which clicks `clicked`, sends this event with the same params. */
function isSentByCall(
  { steps }: Context,
  draft: Draft,
  clicked: Element | undefined,
  source: Source | undefined,
  { params }: BindingEvent,
): boolean {
  if (!clicked || draft.effect !== 'event') return false;
  const isFromClicked = source?.element === clicked;
  // Without a phx-value, `uncheck` sends no params at all.
  const isBare = draft.step?.type === 'uncheck' && !hasClickValue(clicked);
  const missing = isBare ? objectOf(params) : splitParams(params, source).rest;
  const isSame = (isBare || isFromClicked) && Object.keys(missing).length === 0;
  // One call runs all of a binding's pushes, so it stands for every one of them or for none.
  if (isFromClicked && !isSame) {
    draft.effect = undefined;
    steps.amend(draft, { events: draft.step?.events?.map((earlier) => ({ ...earlier, own: undefined })) });
  }
  return isSame;
}

/** In a list box, the binding is on the option that was chosen. */
function boundElement({ element }: Draft): Element | undefined {
  const options = [...((element as HTMLSelectElement | undefined)?.selectedOptions ?? [])];
  return options.findLast((option) => option.hasAttribute('phx-click')) ?? element;
}

/** Whether the event carries its field's value, and that is no longer what the person typed there. */
function isRewritten({ open }: Context, { element, kind }: Draft, params: unknown): boolean {
  const typed = element && kind !== 'field' ? open.typed.get(element) : undefined;
  const { value } = objectOf(params);
  return typed !== undefined && typeof value === 'string' && value !== typed;
}

function paramsOf({ secrets }: Context, value: unknown, { element, step }: Draft): Json {
  const params = withoutClientKeys(secrets.inJson(value));
  const object = objectOf(params);
  if (isIdleValue(object.value, element)) delete object.value;
  if (element && secrets.kindOf(element) && step) {
    if (typeof object.key === 'string' && [...object.key].length === 1) object.key = 'Unidentified';
    if (step.type === 'fill_in' && object.value) object.value = step.value;
  }
  return params;
}

/** A button sends an empty `value`, and a list item its ordinal. Neither is anything that a handler can want. */
function isIdleValue(value: unknown, element: Element | undefined): boolean {
  return Boolean(value === 0 ? element?.closest('li[phx-click]') : value === '' && element?.closest('button, a'));
}

function withoutClientKeys(params: Json): Json {
  return mapDeep(params, (part) => {
    if (!isObject(part) || !Object.keys(part).some((key) => CLIENT_KEYS.test(key))) return part;
    const kept = Object.entries(part).filter(([key]) => !CLIENT_KEYS.test(key));
    return withoutClientKeys(Object.fromEntries(kept) as Json);
  });
}

function boundSource({ host }: Context, receiver: Receiver, event: BindingEvent, draft: Draft): Source | undefined {
  const params = objectOf(event.params);
  const key = textOf(params.key)?.toLowerCase();
  for (const [shown, binding] of bindingsFor(event.type, boundElement(draft), host.window.document)) {
    const element = receiver.inHtml(shown);
    const push = element && receiver.pushOf(element, binding, event.name);
    if (!element || !push || !takesKey(element, key)) continue;
    const values = { ...markupValues(element), ...objectOf(push.value) };
    const sendsMore = Object.entries(values).some(([name, value]) => value !== '' && !(name in params));
    if (!sendsMore) return { element, values, commands: serverCommands(element, binding).length };
  }
  return undefined;
}

/** The elements that could have sent an event of this type, each with its binding: the nearest, then the window's. */
function bindingsFor(type: string, element: Element | undefined, document: Document): [Element, string][] {
  const [binding, onWindow] = [`phx-${type}`, `phx-window-${type}`];
  const nearest = element?.closest(`[${binding}]`);
  const others = type.startsWith('key') ? [...document.querySelectorAll(`[${onWindow}]:not([${binding}])`)] : [];
  return [...(nearest ? [nearest] : []), ...others].map((each) => [each, each === nearest ? binding : onWindow]);
}

function takesKey(element: Element, key: string | undefined): boolean {
  const wanted = element.getAttribute('phx-key')?.toLowerCase();
  return !key || !wanted || key === wanted;
}

/** A frame does not say which hook sent it. The hook around the step's element is taken, if it pushes to that receiver. */
function hookSource({ host }: Context, receiver: Receiver, { name }: BindingEvent, draft: Draft): Source | undefined {
  const viewport = host.window.document.querySelector(
    VIEWPORT.map((binding) => attributeSelector(binding, name)).join(),
  );
  const hooks = draft.element?.isConnected
    ? [draft.element, ...ancestorsOf(draft.element)].filter((at) => at.matches('[phx-hook][id]'))
    : [];
  const element = receiver.inHtml(viewport ?? hooks[0]);
  return element && receiver.isTargetOf(element) ? { element, values: {}, commands: 1 } : undefined;
}

function markupValues(element: Element): JsonObject {
  const names = element.getAttributeNames().filter((name) => name === 'value' || name.startsWith('phx-value-'));
  return Object.fromEntries(names.map((name) => [name.replace('phx-value-', ''), element.getAttribute(name)]));
}
