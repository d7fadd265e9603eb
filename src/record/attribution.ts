import { objectOf, textOf } from '../common/json';
import type { BindingEvent, FormEvent, SentEvent } from '../flow/sent-event';
import { serverCommands } from '../locate/phoenix-test/bindings';
import type { Message } from '../wire/frames/frame';
import { isViewTopic } from '../wire/frames/live-view';
import { bindingEvent } from './binding-events';
import { currentCause, focusMover } from './causes';
import { leavingPick } from './combobox';
import type { Context } from './context';
import { changedName, formEvent } from './form-events';
import { readerFor } from './receivers';
import type { Draft } from './step-log';

const BINDING_TYPES = ['click', 'keydown', 'keyup', 'blur', 'focus'] as const;

/** Gives each message that the browser sent to the step that caused it. */
export function attribute(context: Context, message: Message): void {
  const payload = objectOf(message.payload);
  if (message.event === 'progress' && isViewTopic(message.topic)) return context.uploads.progressed(message);
  context.open.syncTyping?.();
  if (!isViewTopic(message.topic)) return channelPush(context, message);
  if (message.event !== 'event')
    return liveNavigation(context, message.event === 'live_patch' ? 'patch' : 'navigate', payload);
  if (payload.type === 'form') return formPush(context, message);
  bindingPush(context, message, BINDING_TYPES.find((known) => known === payload.type) ?? 'hook');
}

function bindingPush(context: Context, message: Message, type: BindingEvent['type']): void {
  const { steps, secrets } = context;
  const draft = senderOf(context, type);
  if (!draft) return ignore(context);
  const owner = (draft.kind === 'focus' && !draft.step ? focusMover(context) : undefined) ?? draft;
  steps.commit(owner);
  const event = bindingEvent(context, message, type, draft);
  // Each key of a secret would give it away, and a hook that sends an editor's whole text needs only its last word.
  const lastOnly = draft.kind === 'field' && (type === 'hook' || (draft.element && secrets.kindOf(draft.element)));
  steps.addEvent(owner, event, (earlier) => !!lastOnly && earlier.type === type && earlier.name === event.name);
}

function senderOf(context: Context, type: BindingEvent['type']): Draft | undefined {
  const { open, steps } = context;
  if (type === 'keydown' || type === 'keyup') return open.key;
  if (type === 'blur' || type === 'focus') return open[type];
  // A script's `click()` or a debounced click can come late, and is still no timer's doing.
  return currentCause(context) ?? (type === 'click' && steps.gesture?.step ? steps.gesture : undefined);
}

/** A timer's event is no part of the flow, and neither is the server's answer to it. */
function ignore({ steps }: Context): void {
  if (steps.last) steps.last.settled = true;
}

function formPush(context: Context, message: Message): void {
  const { steps, uploads } = context;
  const changed = changedName(message);
  const waiting =
    changed === undefined ? takeSubmitter(context) : (takeEditor(context, changed) ?? leavingPick(context, changed));
  const draft = waiting ?? currentCause(context) ?? steps.last;
  if (!draft) return;
  const { events = [] } = steps.commit(draft);
  const event = formEvent(context, message, draft);
  if (event.type === 'submit') return steps.addEvent(draft, { ...event, uploads: uploads.takeLate() });
  const earlier = events.find((each): each is FormEvent => each.type === 'change' && each.changed === event.changed);
  steps.addEvent(draft, earlier ? inPlaceOf(earlier, event) : event, (each) => each === earlier);
  uploads.announced(draft, message);
}

function takeSubmitter({ steps }: Context): Draft | undefined {
  const { submitting } = steps;
  steps.submitting = undefined;
  return steps.isLatest(submitting) ? submitting : undefined;
}

/** A debounced change can leave after the next gesture has begun. Any later one for that name is a script's. */
function takeEditor({ open, steps }: Context, name: string): Draft | undefined {
  const draft = open.fields.get(name);
  if (!draft) return undefined;
  const isAwaited = draft.element?.isConnected && (draft.unsent || draft === steps.gesture);
  draft.unsent = false;
  return isAwaited ? draft : undefined;
}

/** A test sends only the last change of a run, but from the page as it was before the first. */
function inPlaceOf(first: FormEvent, last: FormEvent): FormEvent {
  if (!first.source || !last.source) return last;
  const form = last.form && { ...last.form, css: first.form?.css ?? last.form.css };
  return { ...last, source: first.source, component: first.component, form };
}

function liveNavigation(context: Context, type: 'patch' | 'navigate', payload: Record<string, unknown>): void {
  const draft = currentCause(context) ?? context.steps.last;
  const url = textOf(payload.url ?? payload.redirect);
  if (!draft || url === undefined) return;
  context.steps.commit(draft);
  context.steps.addEvent(draft, {
    type,
    ...addressFacts(context, url, draft),
    own: followsOwnLink(draft) || undefined,
  });
}

/** Whether the step's PhoenixTest call navigates by itself, and has not done so yet. */
export function followsOwnLink({ effect, seen, step }: Draft): boolean {
  const navigates = seen && serverCommands(seen, 'phx-click').some(([command]) => command !== 'push');
  const hasMoved = step?.events?.some((event) => 'path' in event && event.type !== 'fetch' && event.own);
  return !hasMoved && (effect === 'navigate' || (effect === 'event' && navigates === true));
}

export function addressFacts(
  context: Context,
  url: string,
  draft: Draft,
  from?: Element,
): Pick<Extract<SentEvent, { type: 'patch' | 'navigate' }>, 'path' | 'pattern' | 'reads'> {
  const { path, pattern } = context.page.address(url, context.host.baseUrl);
  const read = pattern && draft.kind !== 'page' ? readerFor(context, [from, draft.element]).ofPath(path) : undefined;
  return {
    path: context.secrets.inPath(path),
    pattern: pattern && context.secrets.inPath(pattern),
    reads: read && [read],
  };
}

/** What a page pushes while it loads, such as its presence, is not something that the person did. */
function channelPush(context: Context, { topic, event: name, payload }: Message): void {
  const draft = currentCause(context);
  if (!draft || draft.kind === 'page' || draft !== (context.open.motion ?? context.steps.gesture)) return;
  const params = payload instanceof Uint8Array ? null : context.secrets.inJson(payload);
  const event: SentEvent = { type: 'channel', topic, name, params };
  context.steps.addEvent(
    draft,
    event,
    (earlier) => draft.kind === 'field' && earlier.type === 'channel' && earlier.name === name,
  );
}
