import type { Win } from '../host';

export const BUBBLES = { bubbles: true, cancelable: true, composed: true };

/** An element in a frame needs that frame's own constructors. */
export function windowOf(element: Element): Win {
  return element.ownerDocument.defaultView as Win;
}

export function fire(element: Element, type: string): boolean {
  return element.dispatchEvent(new (windowOf(element).Event)(type, { bubbles: true, composed: true }));
}

export function focusedElement(document: Document): Element | undefined {
  let active = document.activeElement;
  while (active?.shadowRoot?.activeElement) active = active.shadowRoot.activeElement;
  return active && active !== document.body ? active : undefined;
}

/** Gives the focus to `next`, or to nothing. While the editor has the window's focus, the browser tells the page nothing. */
export function moveFocus(document: Document, next: Element | undefined): void {
  const previous = focusedElement(document);
  if (previous === next) return;
  const done = new AbortController();
  let isTold = false;
  previous?.addEventListener('blur', () => (isTold = true), { capture: true, signal: done.signal });
  next?.addEventListener('focus', () => (isTold = true), { capture: true, signal: done.signal });
  (next as HTMLElement | undefined)?.focus({ preventScroll: true });
  if (focusedElement(document) === previous) (previous as HTMLElement | undefined)?.blur();
  done.abort();
  if (isTold) return;
  if (previous) tell(previous, ['blur', 'focusout'], next);
  if (next && focusedElement(document) === next) tell(next, ['focus', 'focusin'], previous);
}

export function tell(element: Element, types: string[], relatedTarget?: Element): void {
  for (const type of types) {
    const bubbles = type === 'focusin' || type === 'focusout';
    element.dispatchEvent(new (windowOf(element).FocusEvent)(type, { bubbles, composed: true, relatedTarget }));
  }
}
