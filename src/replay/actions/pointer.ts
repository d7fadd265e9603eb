import { ancestorsOf } from '../../locate/dom';
import { forceHover } from './css-hover';
import { BUBBLES, moveFocus, windowOf } from './events';
import { dismissOutside } from './top-layer';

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
    if (send(element, 'down', { buttons: HELD[init.button ?? 0], detail: 1, ...init }))
      moveFocus(element.ownerDocument, element.closest(FOCUSABLE) ?? undefined);
  }

  up(element: Element, init: MouseEventInit = {}): void {
    dismissOutside(element);
    send(element, 'up', { detail: 1, ...init });
  }

  /** `button` is 0 for the left one, 1 for the middle one and 2 for the right one. */
  click(element: Element, { button = 0, ...modifiers }: MouseEventInit = {}, times = 1): void {
    reveal(element);
    const place = { ...centreOf(element), ...modifiers };
    this.moveTo(element, place);
    const view = windowOf(element);
    for (let detail = 1; detail <= times; detail++) {
      const init = { ...place, button, detail };
      const tell = (type: string): boolean =>
        element.dispatchEvent(new view.PointerEvent(type, { ...BUBBLES, ...MOUSE, ...init, view }));
      this.down(element, init);
      if (button === 2) tell('contextmenu');
      this.up(element, init);
      tell(button === 0 ? 'click' : 'auxclick');
      if (detail === 2) tell('dblclick');
    }
  }
}

const MOUSE = { pointerId: 1, pointerType: 'mouse', isPrimary: true };
/** The `buttons` of an event while each button is down. */
const HELD = [1, 4, 2];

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
