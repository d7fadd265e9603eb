import { clickTypeOf } from '../locate/calls';
import { ELEMENT_NODE, isField, isToggle, originOf } from '../locate/dom';
import { begin, type Context, isFresh, targetFor } from './context';
import { beginToggle } from './fields';
import { currentPairs, fieldsOf } from './form-values';
import { enterSubmits } from './keys';
import { openInNewTab } from './requests';
import type { Draft } from './step-log';

const ACTS = 'a[href], [phx-click], [data-method], input:is([type=submit], [type=image])';
const LOOKS_CLICKABLE = 'button, a, summary, label, input, select, textarea, [role], [onclick], [tabindex]';
/** How long a click has to show that it did something in the page. */
const EFFECT_MS = 400;
/** A hook can answer the press of the button, before there is a click. */
const PRESS_MS = 5000;

export function recordClicks(context: Context): void {
  const { host, steps } = context;
  let pressed: Draft | undefined;

  host.listen('pointerdown', (event) => {
    const element = event.isTrusted && event.button === 0 ? clickedElement(event) : undefined;
    // Typing in a field goes on through a click in it.
    if (element && element !== steps.gesture?.element) pressed = beginClick(context, element);
  });

  const onClick = (event: MouseEvent): void => {
    const origin = originOf(event);
    if (!event.isTrusted || !origin || event.button > 1 || enterSubmits(context, origin)) return;
    if (isToggle(origin)) return beginToggle(context, origin);
    const element = clickedElement(event) ?? origin;
    if (event.button === 1 && !element.matches('a[href]')) return;
    if (
      steps.gesture?.kind === 'field' &&
      steps.gesture.element === origin.closest('select, input, textarea, [contenteditable]')
    )
      return;

    const isSamePress = isFresh(pressed, PRESS_MS) && pressed.step && pressed.element === element;
    const draft = pressed && isSamePress ? pressed : beginClick(context, element);
    draft.time = Date.now();
    steps.gesture = draft;
    pressed = undefined;
    if (isForTyping(element)) return;

    const described = draft.describe(draft);
    draft.describe = () => described;
    if (element.matches('a[href]') && opensNewTab(element, event))
      openInNewTab(context, draft, (element as HTMLAnchorElement).href, event);
    else watchEffect(context, draft, element);
  };
  host.listen('click', onClick);
  host.listen('auxclick', onClick);
}

function beginClick(context: Context, element: Element): Draft {
  const type = clickTypeOf(element);
  return begin(context, 'click', element, (draft) => ({ type, target: targetFor(context, draft, element, { type }) }));
}

/** The element that acts on the click: an icon belongs to its button, and an inert button to the binding around it. */
function clickedElement(event: Event): Element | undefined {
  const path = event.composedPath().filter((node): node is Element => (node as Node).nodeType === ELEMENT_NODE);
  const submits = (element: Element): boolean =>
    element.localName === 'button' && (element as HTMLButtonElement).form !== null;
  const acting = path.find((element) => element.matches(ACTS) || submits(element));
  const near = path
    .slice(0, 4)
    .find(
      (element) => element.matches(LOOKS_CLICKABLE) && !element.matches('[role=dialog], [role=main], [tabindex="-1"]'),
    );
  return acting ?? near ?? path.find((element) => !element.closest('svg')) ?? path[0];
}

/** A click that only moves the focus, or that the browser passes on to a control. It is a step only if it sends something. */
function isForTyping(element: Element): boolean {
  const label = element.localName === 'label' ? (element as HTMLLabelElement) : undefined;
  return isField(element) || Boolean(label?.control) || (element as HTMLElement).isContentEditable;
}

function opensNewTab(link: Element, event: MouseEvent): boolean {
  const isPlain = !link.hasAttribute('data-method') && !link.hasAttribute('download');
  return (
    isPlain &&
    (event.button === 1 || event.ctrlKey || event.metaKey || event.shiftKey || link.getAttribute('target') === '_blank')
  );
}

/** A click that sends nothing is still a step if it changes the page or a field. What the server renders meanwhile is not its doing. */
function watchEffect({ host, steps, page }: Context, draft: Draft, element: Element): void {
  const { MutationObserver, document } = host.window;
  const { version } = page.traffic;
  const form = element.closest('form');
  const valuesNow = (): string => JSON.stringify(form && currentPairs(fieldsOf(form)));
  const values = valuesNow();
  const finish = (changed: boolean): void => {
    observer.disconnect();
    if (changed && steps.gesture === draft && !host.signal.aborted) steps.commit(draft);
  };
  const observer = new MutationObserver((records) => {
    if (page.traffic.version !== version) finish(false);
    else if (records.some(isVisibleChange)) finish(true);
  });
  for (const root of new Set([document.body, element.getRootNode()])) {
    observer.observe(root, {
      subtree: true,
      childList: true,
      attributes: true,
      attributeOldValue: true,
      characterData: true,
    });
  }
  host.window.setTimeout(() => valuesNow() !== values && finish(true));
  host.window.setTimeout(() => finish(false), EFFECT_MS);
}

function isVisibleChange({ type, target, attributeName, oldValue, addedNodes, removedNodes }: MutationRecord): boolean {
  const isPlumes = (node: Node): boolean => node.nodeName.startsWith('PLUME-');
  if (type === 'childList') return ![...addedNodes, ...removedNodes].every(isPlumes);
  if (type !== 'attributes' || attributeName === null) return true;
  return (
    !isPlumes(target) &&
    !attributeName.startsWith('data-phx-') &&
    (target as Element).getAttribute(attributeName) !== oldValue
  );
}
