import type { Target } from '../flow/target';
import { describeTarget } from '../locate/describe-target';
import { originOf } from '../locate/dom';
import type { TestView } from '../locate/test-view';
import { begin, type Context, newDraft, targetFor } from './context';
import { recordRevealingHovers } from './hover';
import type { ServerPage } from './server-page';
import type { Draft } from './step-log';

const MIN_DRAG_PIXELS = 12;
const DRAGGABLE = '[draggable=true], li, tr, [data-id], [id]';

const recorders = new WeakMap<ServerPage, Context>();

/** Adds the step that drops the socket, which no gesture stands for. Says whether the page is being recorded. */
export function addReconnectStep(page: ServerPage): boolean {
  const context = recorders.get(page);
  if (!context || context.host.signal.aborted) return false;
  context.steps.commit(begin(context, 'page', undefined, () => ({ type: 'reconnect' })));
  return true;
}

/** Hovering, scrolling and dragging. The first two happen all the time, so they count only when they send an event at once. */
export function recordMotions(context: Context): void {
  const { host, open } = context;
  const briefly = (draft: Draft): void => {
    open.motion = draft;
    host.window.setTimeout(() => open.motion === draft && (open.motion = undefined));
  };

  const hover = (event: MouseEvent, element: Element | undefined): void => {
    if (!event.isTrusted || event.buttons > 0 || !element || !originOf(event)?.closest('[phx-hook]')) return;
    briefly(
      newDraft(context, 'motion', element, (draft) => ({ type: 'hover', target: targetFor(context, draft, element) })),
    );
  };
  host.listen('mouseover', (event) => hover(event, originOf(event)));
  // To leave one element is to hover over the next.
  host.listen('mouseout', (event) => hover(event, (event.relatedTarget as Element | null) ?? undefined));

  host.listen('scroll', (event) => {
    const element = originOf(event);
    if (
      !event.isTrusted ||
      !host.window.document.querySelector('[phx-viewport-top], [phx-viewport-bottom], [phx-hook]')
    )
      return;
    const top = Math.round(element?.scrollTop ?? host.window.scrollY);
    briefly(
      newDraft(context, 'motion', element, (draft) => ({
        type: 'scroll',
        top,
        target: element && targetFor(context, draft, element),
      })),
    );
  });

  host.listen('pointerdown', () => (open.motion = undefined));
  recordRevealingHovers(context);
  recordDrags(context);
  recorders.set(context.page, context);
}

interface Grip {
  element: Element;
  view: TestView;
  x: number;
  y: number;
  /** Described once the pointer has moved, before a sorting library moves the element. */
  target?: Target;
  /** The last other item that the pointer was over. A sorting library puts the dragged one there in its place. */
  passed?: { element: Element; target: Target };
}

/** A native drop is always a step. A drag that a script follows by pointer events is one if it sends something. */
function recordDrags(context: Context): void {
  const { host, page, steps } = context;
  let grip: Grip | undefined;

  host.listen('pointerdown', (event) => {
    const origin = event.isTrusted ? originOf(event) : undefined;
    const element = origin?.closest('[draggable=true]') ?? origin?.closest(DRAGGABLE);
    const isEditing = origin?.closest('input, textarea, select, [contenteditable]');
    grip = element && !isEditing ? { element, view: page.view(), x: event.clientX, y: event.clientY } : undefined;
  });

  const move = (event: MouseEvent): void => {
    if (!grip) return;
    const item =
      grip.target &&
      [...(grip.element.parentElement?.children ?? [])].find((each) => each.contains(originOf(event) ?? null));
    if (item && item !== grip.element && item !== grip.passed?.element)
      grip.passed = { element: item, target: describeTarget(item, grip.view, host.settings).target };
    if (grip.target) return;
    const isFar = Math.hypot(event.clientX - grip.x, event.clientY - grip.y) >= MIN_DRAG_PIXELS;
    if (isFar || event.type === 'dragstart')
      grip.target = describeTarget(grip.element, grip.view, host.settings).target;
  };
  host.listen('pointermove', move);
  host.listen('dragstart', move);
  host.window.addEventListener('dragenter', move, { capture: true, signal: host.signal });

  const release = (event: MouseEvent): void => {
    const origin = originOf(event);
    const { element, view, target, passed } = grip ?? {};
    grip = undefined;
    if (!event.isTrusted || !view || !target || !origin) return;
    const under = origin.closest(DRAGGABLE) ?? origin;
    const isOnItself = element?.contains(under) || under === element?.parentElement;
    const to = passed && isOnItself ? passed.target : describeTarget(under, view, host.settings).target;
    const draft = begin(context, 'motion', element, () => ({ type: 'drag', target, to }));
    if (event.type === 'drop') steps.commit(draft);
  };
  host.listen('pointerup', release);
  host.listen('drop', release);
}
