import { ancestorsOf } from '../../locate/dom';
import { forceHover } from './css-hover';
import { BUBBLES, moveFocus, windowOf } from './events';

const FOCUSABLE = 'a[href], button, input, select, textarea, summary, [tabindex], [contenteditable]';

export interface Point {
  clientX: number;
  clientY: number;
}

/** A mouse made of synthetic events. It remembers where it is, so that the page hears it leave and enter. */
export class Pointer {
  #over: Element | undefined;
  #forced: { element: Element; undo: () => void } | undefined;

  /** Also shows what the page's CSS shows under the pointer, until `release`. */
  hover(element: Element): void {
    this.moveTo(element);
    this.showAsHovered(element);
  }

  showAsHovered(element: Element): void {
    if (this.#forced?.element === element) return;
    this.release();
    this.#forced = { element, undo: forceHover(element) };
  }

  release(): void {
    this.#forced?.undo();
    this.#forced = undefined;
  }

  moveTo(element: Element, init: MouseEventInit = {}): void {
    const from = this.#over?.isConnected ? this.#over : undefined;
    this.#over = element;
    if (from !== element) {
      const chainOf = (inner?: Element): Element[] => (inner ? [inner, ...ancestorsOf(inner)] : []);
      const [left, entered] = [chainOf(from), chainOf(element)];
      const out = { ...init, relatedTarget: element };
      const over = { ...init, relatedTarget: from };
      if (from) send(from, 'out', out);
      for (const each of left) if (!entered.includes(each)) send(each, 'leave', { ...out, bubbles: false });
      send(element, 'over', over);
      for (const each of entered.reverse()) if (!left.includes(each)) send(each, 'enter', { ...over, bubbles: false });
    }
    send(element, 'move', init);
  }

  down(element: Element, init: MouseEventInit = {}): void {
    if (send(element, 'down', { ...init, buttons: 1, detail: 1 }))
      moveFocus(element.ownerDocument, element.closest(FOCUSABLE) ?? undefined);
  }

  up(element: Element, init: MouseEventInit = {}): void {
    send(element, 'up', { ...init, detail: 1 });
  }

  click(element: Element, modifiers: EventModifierInit = {}): void {
    reveal(element);
    const init = { ...centreOf(element), ...modifiers };
    this.moveTo(element, init);
    this.down(element, init);
    this.up(element, init);
    const view = windowOf(element);
    element.dispatchEvent(new view.PointerEvent('click', { ...BUBBLES, ...MOUSE, ...init, view, detail: 1 }));
  }
}

const MOUSE = { pointerId: 1, pointerType: 'mouse', isPrimary: true };

export function reveal(element: Element): void {
  element.scrollIntoView({ block: 'nearest', inline: 'nearest', behavior: 'instant' });
}

export function centreOf(element: Element): Point {
  const { left, top, width, height } = element.getBoundingClientRect();
  return { clientX: left + width / 2, clientY: top + height / 2 };
}

/** Sends the pointer event and then the mouse event. Says whether the page let the default happen. */
function send(element: Element, action: string, extra: MouseEventInit): boolean {
  const view = windowOf(element);
  const init = { ...BUBBLES, view, ...('clientX' in extra ? {} : centreOf(element)), ...extra };
  element.dispatchEvent(new view.PointerEvent(`pointer${action}`, { ...init, ...MOUSE }));
  return element.dispatchEvent(new view.MouseEvent(`mouse${action}`, init));
}
