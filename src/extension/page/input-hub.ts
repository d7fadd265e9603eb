import type { Listen } from '../../record/host';

const POINTER = ['pointerdown', 'pointerup', 'pointermove', 'mousedown', 'mouseup', 'mouseover', 'mouseout'];
const CLICKS = ['click', 'auxclick', 'dblclick', 'contextmenu'];
const EDITS = ['keydown', 'keyup', 'beforeinput', 'input', 'paste', 'submit'];
const FOCUS = ['focus', 'blur', 'focusin', 'focusout'];
const TYPES = [...POINTER, ...CLICKS, ...EDITS, ...FOCUS, 'scroll', 'dragstart', 'drop', 'beforetoggle'];

type Handler = (event: Event) => void;

/**
 * Listeners on one target run in the order that they were added, and a page's own can stop the rest. The hub takes
 * its place before any script of the page has run, and passes events on to whatever starts later.
 */
export class InputHub {
  readonly #handlers = new Map<string, Handler[]>();

  /** `isAlive` turns false in a script that an update of the extension has left behind. */
  constructor(isAlive: () => boolean, signal: AbortSignal) {
    const dispatch = (event: Event): void => {
      const handlers = this.#handlers.get(event.type) ?? [];
      if (handlers.length === 0 || !isAlive()) return;
      for (const handler of handlers) if (!event.cancelBubble) run(handler, event);
    };
    for (const type of TYPES) window.addEventListener(type, dispatch, { capture: true, signal });
  }

  /** With `first`, the handlers go before the others, and can keep an event from them by stopping it. */
  listener(signal: AbortSignal, first = false): Listen {
    return (type, typed) => {
      const handler = typed as Handler;
      const others = (): Handler[] => (this.#handlers.get(type) ?? []).filter((other) => other !== handler);
      this.#handlers.set(type, first ? [handler, ...others()] : [...others(), handler]);
      signal.addEventListener('abort', () => this.#handlers.set(type, others()));
    };
  }
}

function run(handler: Handler, event: Event): void {
  try {
    handler(event);
  } catch (error) {
    console.error('Plume could not handle an event.', error);
  }
}
