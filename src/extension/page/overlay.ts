import { framesOf } from '../../locate/browser-facts';
import styles from './overlay.css?inline';

const HOST_STYLE =
  'all: initial; position: fixed; width: 0; height: 0; overflow: visible; pointer-events: none; z-index: 2147483647';
const MAX_BOXES = 50;

export type Tone = 'recording' | 'asserting' | 'idle';

/**
 * What Plume draws over a page. It sits in a closed shadow root beside `<body>`, out of reach of LiveView's patches and
 * the page's styles, and takes neither the pointer nor the focus, so the page gets the same events as without it.
 */
export class Overlay {
  readonly #layers = new Map<string, HTMLElement[]>();
  #host: HTMLElement | undefined;
  #root: ShadowRoot | undefined;

  constructor(signal: AbortSignal) {
    signal.addEventListener('abort', () => this.#host?.remove());
  }

  status(text: string | undefined, tone: Tone = 'recording'): void {
    const line = text === undefined ? undefined : part(`status ${tone}`, text);
    line?.setAttribute('role', 'status');
    this.draw('status', line ? [line] : []);
  }

  outline(elements: Element[]): void {
    this.draw('outline', elements.slice(0, MAX_BOXES).map(boxAround));
  }

  /** Replaces one layer's content. The overlay leaves the page when it has nothing to show. */
  draw(layer: string, parts: HTMLElement[]): void {
    for (const old of this.#layers.get(layer) ?? []) old.remove();
    this.#layers.set(layer, parts);
    if (parts.length > 0) this.#mount().append(...parts);
    else if (!this.#root?.firstChild) this.#host?.remove();
  }

  #mount(): ShadowRoot {
    const host = (this.#host ??= document.createElement('plume-overlay'));
    if (!this.#root) {
      const sheet = new CSSStyleSheet();
      sheet.replaceSync(styles);
      this.#root = host.attachShadow({ mode: 'closed' });
      this.#root.adoptedStyleSheets = [sheet];
      host.style.cssText = HOST_STYLE.replaceAll(';', ' !important;');
      host.popover = 'manual';
    }
    if (!host.isConnected) document.documentElement.append(host);
    // Showing it anew puts it above a modal dialog that has opened since.
    if (document.querySelector(':modal')) host.togglePopover(false);
    host.togglePopover(true);
    return this.#root;
  }
}

export function part(className: string, text = ''): HTMLElement {
  return Object.assign(document.createElement('div'), { className, textContent: text });
}

function boxAround(element: Element): HTMLElement {
  const { left, top, width, height } = element.getBoundingClientRect();
  const frames = element.ownerDocument === document ? [] : framesOf(element.ownerDocument);
  const offset = (side: 'left' | 'top'): number =>
    frames.reduce((sum, frame) => sum + frame.getBoundingClientRect()[side], 0);
  const box = part('box');
  Object.assign(box.style, {
    left: `${left + offset('left') - 2}px`,
    top: `${top + offset('top') - 2}px`,
    width: `${width + 4}px`,
    height: `${height + 4}px`,
  });
  return box;
}
