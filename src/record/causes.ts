// Which thing that the person did has caused a message.

import { type Context, isFresh } from './context';
import type { Draft } from './step-log';

const INPUTS = ['pointerdown', 'pointerup', 'click', 'keydown', 'keyup', 'input'] as const;
/** How long after a gesture has been handled its script may still send something. An editor's hook often waits for a pause in typing. */
const GESTURE_MS = 1000;
const TYPING_MS = 3000;
/** A hook that speaks this soon after a render has ended is answering it, not running on a timer. */
const REACTION_MS = 300;

/**
 * Whatever the page does in the task of an input event is that gesture's doing, however long it takes. This marks the
 * gesture as `running` for that task. `addListeners` adds the listeners that begin gestures.
 */
export function followInput({ host, steps }: Context, addListeners: () => void): void {
  let start = 0;
  for (const type of INPUTS) host.listen(type, () => (start = Date.now()));
  addListeners();
  const markRunning = (event: Event): void => {
    const { gesture } = steps;
    if (!event.isTrusted || !gesture || gesture.time < start || gesture.running) return;
    gesture.running = true;
    host.window.setTimeout(() => Object.assign(gesture, { running: false, time: Date.now() }));
  };
  for (const type of INPUTS) host.listen(type, markRunning);

  host.listen('submit', () => {
    const { gesture } = steps;
    steps.submitting = gesture?.running ? gesture : undefined;
  });
}

/** The person's gesture if it is recent, else the latest step while the page is still reacting to it. */
export function currentCause(context: Context): Draft | undefined {
  const { steps, page, open } = context;
  const { gesture } = steps;
  // A page that changes under a resting pointer makes a hover, and that can come just before a key.
  const isOvertaken = gesture?.running && open.motion && gesture.time >= open.motion.time;
  if (open.motion && !isOvertaken) return open.motion;
  const reacting = reactingTo(context);
  if (!isFresh(gesture, patienceFor(gesture))) return reacting;
  // A click that has done nothing so far does not take over what the page sends in answer to the server.
  const isIdle = !gesture.step && !gesture.running && gesture.time <= page.traffic.lastReceived;
  return isIdle ? (reacting ?? gesture) : gesture;
}

/** The step that moved the focus, if it is one already. An event that went elsewhere would overtake its later ones. */
export function focusMover({ steps }: Context): Draft | undefined {
  const { gesture } = steps;
  const moves = gesture?.kind === 'click' || gesture?.kind === 'key';
  return moves && steps.isLatest(gesture) && isFresh(gesture, GESTURE_MS) ? gesture : undefined;
}

function reactingTo({ steps, page: { traffic } }: Context): Draft | undefined {
  const isAnswering = traffic.isRendering || Date.now() - traffic.lastRendered < REACTION_MS;
  return isAnswering && steps.isLatest(steps.last) && !steps.last.settled ? steps.last : undefined;
}

function patienceFor(gesture: Draft | undefined): number {
  const debounce = Number(gesture?.element?.closest('[phx-debounce]')?.getAttribute('phx-debounce')) || 0;
  return (gesture?.kind === 'field' ? TYPING_MS : GESTURE_MS) + debounce;
}
