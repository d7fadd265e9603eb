import { objectOf, textOf } from '../common/json';
import type { BindingEvent, SentEvent } from '../flow/sent-event';
import { serverCommands } from '../locate/phoenix-test/bindings';
import type { Message } from '../wire/frames/frame';
import { isViewTopic } from '../wire/frames/live-view';
import { type Context, isFresh } from './context';
import { bindingEvent, changedName, formEvent, readerFor } from './live-events';
import type { Draft } from './step-log';

/** How long after a gesture its script may still send something. An editor's hook often waits for a pause in typing. */
const GESTURE_MS = 1000;
const TYPING_MS = 3000;
/** A hook that speaks this soon after a render is answering it, not running on a timer. */
const REACTION_MS = 300;

/** Gives each message that the browser sent to the step that caused it. */
export function attribute(context: Context, message: Message): void {
  const payload = objectOf(message.payload);
  context.open.syncTyping?.();
  if (!isViewTopic(message.topic)) return channelPush(context, message);
  if (message.event !== 'event')
    return liveNavigation(context, message.event === 'live_patch' ? 'patch' : 'navigate', payload);
  if (payload.type === 'form') return formPush(context, message);

  const type =
    (['click', 'keydown', 'keyup', 'blur', 'focus'] as const).find((known) => known === payload.type) ?? 'hook';
  const draft = ownerOf(context, type);
  if (!draft) return ignore(context);
  context.steps.commit(draft);
  const event = bindingEvent(context, message, type, draft);
  // Each key of a secret would give it away, and a hook that sends an editor's whole text needs only its last word.
  const lastOnly =
    draft.kind === 'field' && (type === 'hook' || (draft.element && context.secrets.kindOf(draft.element)));
  context.steps.addEvent(draft, event, (earlier) => !!lastOnly && earlier.type === type && earlier.name === event.name);
}

/** The person's gesture if it is recent, else the latest step while the page is still reacting to it. */
export function currentCause({ steps, page, open }: Context): Draft | undefined {
  const { gesture, last } = steps;
  if (open.motion) return open.motion;
  const delay = Number(gesture?.element?.closest('[phx-debounce]')?.getAttribute('phx-debounce')) || 0;
  const isReaction = Date.now() - page.traffic.lastReceived < REACTION_MS && steps.isLatest(last) && !last.settled;
  const isOwn = isFresh(gesture, (gesture?.kind === 'field' ? TYPING_MS : GESTURE_MS) + delay);
  if (isOwn && (gesture.step || !isReaction || gesture.time > page.traffic.lastReceived)) return gesture;
  return isReaction ? last : undefined;
}

function ownerOf(context: Context, type: BindingEvent['type']): Draft | undefined {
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
  const changed = changedName(message);
  const field = changed ? context.open.fields.get(changed) : undefined;
  // A debounced change can leave after the next gesture has begun. Any later one for that name is a script's.
  const isAwaited = field?.element?.isConnected && (field.unsent || field === context.steps.gesture);
  const draft = (isAwaited ? field : currentCause(context)) ?? context.steps.last;
  if (field) field.unsent = false;
  if (!draft) return;
  context.steps.commit(draft);
  const event = formEvent(context, message, draft);
  const isSameRun = (earlier: SentEvent): boolean =>
    earlier.type === 'change' && event.type === 'change' && earlier.changed === event.changed;
  context.steps.addEvent(draft, event, isSameRun);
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
