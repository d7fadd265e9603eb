import { modifiersOf } from '../../flow/modifiers';
import { isClick } from '../../flow/step-kinds';
import { type Context, newDraft } from '../context';
import type { Draft } from '../step-log';
import { afterListeners, EVERY_CHANGE, isVisibleChange } from './page-change';

/**
 * Two quick clicks that are steps stay two steps, as on a button that counts up. They become one double click only
 * if the page also answers the `dblclick` event itself.
 */
export function joinIfAnswered(context: Context, event: MouseEvent, clicks: Draft[]): void {
  const { host, steps, open } = context;
  const [first] = clicks;
  if (!first?.step || !isClick(first.step)) return;
  const { target } = first.step;
  const draft = newDraft(context, 'click', first.element, () => ({
    type: 'double_click',
    target,
    modifiers: modifiersOf(event),
  }));
  let hasChanged = false;
  const observer = new host.window.MutationObserver((records) => (hasChanged ||= records.some(isVisibleChange)));
  observer.observe(host.window.document.documentElement, EVERY_CHANGE);
  open.motion = draft;

  afterListeners(context, event, () => {
    observer.disconnect();
    if (open.motion === draft) open.motion = undefined;
    if (!draft.step && !hasChanged) return;
    const { events } = steps.commit(draft);
    for (const click of clicks) steps.retract(click);
    steps.gesture = Object.assign(draft, { before: first.before, mounts: first.mounts });
    if (events) steps.amend(draft, { events: [...clicks.flatMap(({ step }) => step?.events ?? []), ...events] });
  });
}
