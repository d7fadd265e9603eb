import { modifiersOf } from '../flow/modifiers';
import { targetsNewTab } from '../flow/new-tabs';
import type { StepOf } from '../flow/step';
import { clickTypeOf } from '../locate/calls';
import { ELEMENT_NODE, isField, isToggle, originOf } from '../locate/dom';
import { begin, type Context, isFresh, newDraft, targetFor } from './context';
import { beginToggle } from './fields';
import { joinIfAnswered } from './gestures/double-clicks';
import { recordOpeners } from './gestures/openers';
import { commitOnChange, recordPopovers } from './gestures/page-change';
import { enterSubmits } from './keys';
import { openInNewTab } from './requests';
import type { Draft } from './step-log';

const ACTS = 'a[href], [phx-click], [data-method], input:is([type=submit], [type=image])';
const LOOKS_CLICKABLE = 'button, a, summary, label, input, select, textarea, [role], [onclick], [tabindex]';
/** A hook can answer the press of the button, before there is a click. */
const PRESS_MS = 5000;
const BY_BUTTON = [undefined, 'middle_click', 'right_click'] as const;

/** Undefined for a plain click, whose type depends on its element. */
type Kind = StepOf<'double_click'>['type'] | undefined;

export function recordClicks(context: Context): void {
  const { host, steps } = context;
  let pressed: Draft | undefined;
  /** The latest two clicks. */
  let clicks: Draft[] = [];

  recordPopovers(context);
  recordOpeners(context, (event) => {
    const element = event.button === 0 ? clickedElement(event) : undefined;
    return element && newDraft(context, 'click', element, describeClick(context, element, event, undefined));
  });

  host.listen('pointerdown', (event) => {
    const element = event.isTrusted && event.button < BY_BUTTON.length ? clickedElement(event) : undefined;
    // Typing in a field goes on through a click in it.
    if (element && element !== steps.gesture?.element)
      pressed = begin(context, 'click', element, describeClick(context, element, event, BY_BUTTON[event.button]));
  });

  const finishClick = (event: MouseEvent, element: Element, kind: Kind): void => {
    const isSamePress = isFresh(pressed, PRESS_MS) && pressed.step && pressed.element === element;
    const draft =
      pressed && isSamePress ? pressed : begin(context, 'click', element, describeClick(context, element, event, kind));
    draft.time = Date.now();
    steps.gesture = draft;
    pressed = undefined;
    clicks = [...clicks.slice(-1), draft];
    if (isForTyping(element, kind)) return;

    const described = draft.describe(draft);
    draft.describe = () => described;
    if (opensNewTab(element, event, kind)) openInNewTab(context, draft, (element as HTMLAnchorElement).href, event);
    else commitOnChange(context, draft);
  };

  host.listen('click', (event) => {
    const origin = originOf(event);
    if (!event.isTrusted || !origin || enterSubmits(context, origin)) return;
    if (isToggle(origin)) return beginToggle(context, origin);
    const element = clickedElement(event) ?? origin;
    const isSecond = event.detail === 2 && isInertFirstClick(clicks.at(-1), element);
    if (isSecond || !isInTypedField(context, origin))
      finishClick(event, element, isSecond ? 'double_click' : undefined);
  });
  host.listen('auxclick', (event) => {
    const element = event.isTrusted && event.button === 1 ? clickedElement(event) : undefined;
    if (element) finishClick(event, element, 'middle_click');
  });
  host.listen('contextmenu', (event) => {
    const element = event.isTrusted ? clickedElement(event) : undefined;
    if (element) finishClick(event, element, 'right_click');
  });
  host.listen('dblclick', (event) => {
    const element = event.isTrusted ? clickedElement(event) : undefined;
    joinIfAnswered(
      context,
      event,
      clicks.filter((click) => click.step && click.element === element),
    );
  });
}

function describeClick(context: Context, element: Element, event: MouseEvent, kind: Kind): Draft['describe'] {
  const type = clickTypeOf(element);
  const modifiers = modifiersOf(event);
  return (draft) =>
    kind
      ? { type: kind, target: targetFor(context, draft, element), modifiers }
      : { type, target: targetFor(context, draft, element, { type }), modifiers };
}

/** The element that acts on the click: an icon belongs to its button, and an inert button to the binding around it. */
function clickedElement(event: Event): Element | undefined {
  const path = event.composedPath().filter((node): node is Element => (node as Node).nodeType === ELEMENT_NODE);
  const near = path
    .slice(0, 4)
    .find(
      (element) => element.matches(LOOKS_CLICKABLE) && !element.matches('[role=dialog], [role=main], [tabindex="-1"]'),
    );
  return path.find(acts) ?? near ?? path.find((element) => !element.closest('svg')) ?? path[0];
}

function acts(element: Element): boolean {
  return element.matches(ACTS) || (element.localName === 'button' && (element as HTMLButtonElement).form !== null);
}

/** Where one click did nothing, whatever the second does is the double click's doing. */
function isInertFirstClick(first: Draft | undefined, element: Element): boolean {
  return first?.element === element && !first.step && !acts(element);
}

function isInTypedField({ steps: { gesture } }: Context, origin: Element): boolean {
  return gesture?.kind === 'field' && gesture.element === origin.closest('select, input, textarea, [contenteditable]');
}

/** A click that moves the focus or the caret, or that the browser passes on to a control. Changes to the page do not count. */
function isForTyping(element: Element, kind: Kind): boolean {
  if (kind === 'right_click') return false;
  if ((element as HTMLElement).isContentEditable) return true;
  return (
    !kind && (isField(element) || (element.localName === 'label' && (element as HTMLLabelElement).control !== null))
  );
}

function opensNewTab(link: Element, event: MouseEvent, kind: Kind): boolean {
  if (kind === 'right_click' || !link.matches('a[href]:not([data-method], [download])')) return false;
  return kind === 'middle_click' || event.ctrlKey || event.metaKey || event.shiftKey || targetsNewTab(link);
}
