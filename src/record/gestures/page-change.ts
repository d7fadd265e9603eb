import { type Context, isFresh } from '../context';
import { currentPairs, fieldsOf } from '../form-values';
import type { Draft } from '../step-log';

/** How long a gesture has to show that it did something in the page. */
const EFFECT_MS = 400;
/** A popover is dismissed when the button comes up, and the gesture began when it went down. */
const POPOVER_MS = 1000;
export const EVERY_CHANGE = {
  subtree: true,
  childList: true,
  attributes: true,
  attributeOldValue: true,
  characterData: true,
};

/**
 * A gesture that sends nothing is still a step if it changes the page or a field, at a moment when `counts` holds.
 * What the server renders meanwhile is not its doing.
 */
export function commitOnChange({ host, steps, page }: Context, draft: Draft, counts = (): boolean => true): void {
  const { MutationObserver, document } = host.window;
  const { version } = page.traffic;
  const form = draft.element?.closest('form');
  const valuesNow = (): string => JSON.stringify(form && currentPairs(fieldsOf(form)));
  const values = valuesNow();
  const finish = (changed: boolean): void => {
    observer.disconnect();
    if (changed && steps.gesture === draft && !host.signal.aborted) steps.commit(draft);
  };
  const observer = new MutationObserver((records) => {
    if (page.traffic.version !== version) finish(false);
    else if (counts() && records.some(isVisibleChange)) finish(true);
  });
  for (const root of new Set([document.body, draft.element?.getRootNode() ?? document]))
    observer.observe(root, EVERY_CHANGE);
  host.window.setTimeout(() => counts() && valuesNow() !== values && finish(true));
  host.window.setTimeout(() => finish(false), EFFECT_MS);
}

/** A popover opens and closes without any change to the DOM. */
export function recordPopovers({ host, steps }: Context): void {
  host.listen('beforetoggle', (event) => {
    const { gesture } = steps;
    const isPopover = event.isTrusted && (event.target as HTMLElement).popover;
    if (isPopover && isFresh(gesture, POPOVER_MS) && (gesture.kind === 'click' || gesture.key === 'Escape'))
      steps.commit(gesture);
  });
}

/** Runs once the page's own listeners have had the event, so that what they did with it is known. */
export function afterListeners({ host: { window, signal } }: Context, event: Event, then: () => void): void {
  const done = new AbortController();
  const finish = (): void => {
    if (done.signal.aborted || signal.aborted) return;
    done.abort();
    then();
  };
  window.addEventListener(event.type, (heard) => heard === event && finish(), { signal: done.signal });
  // A listener can keep the event from getting back up to the window.
  window.setTimeout(finish);
}

export function isVisibleChange({
  type,
  target,
  attributeName,
  oldValue,
  addedNodes,
  removedNodes,
}: MutationRecord): boolean {
  const isPlumes = (node: Node): boolean => node.nodeName.startsWith('PLUME-');
  if (type === 'childList') return ![...addedNodes, ...removedNodes].every(isPlumes);
  if (type !== 'attributes' || attributeName === null) return true;
  return (
    !isPlumes(target) &&
    !attributeName.startsWith('data-phx-') &&
    (target as Element).getAttribute(attributeName) !== oldValue
  );
}
