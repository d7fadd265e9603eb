import type { Repair } from './command';
import type { Win } from './host';

/** For changes that no event tells of, such as a style that takes effect. */
const POLL_MS = 40;

/** What keeps a step from going on. */
export interface Obstacle {
  message: string;
  /** How long to put up with it. */
  ms: number;
  /** After that time the step goes on, where otherwise it fails. */
  soft?: boolean;
  near?: Element[];
  repairs?: () => Repair[];
}

export class Stuck extends Error {
  constructor(readonly obstacle: Omit<Obstacle, 'ms'>) {
    super(obstacle.message);
  }
}

/** Waits for conditions, looking again whenever the DOM or the socket has changed. */
export class Waiter {
  #wake: (() => void) | undefined;

  constructor(
    private readonly window: Win,
    private readonly signal: AbortSignal,
  ) {}

  wake(): void {
    this.#wake?.();
  }

  /** Returns in the same task in which `probe` found nothing in the way. Each kind of obstacle has its own clock. */
  async until(probe: () => Obstacle | undefined): Promise<void> {
    const since = new Map<number, number>();
    for (;;) {
      this.signal.throwIfAborted();
      const obstacle = probe();
      if (!obstacle) return;
      const start = since.get(obstacle.ms) ?? performance.now();
      since.set(obstacle.ms, start);
      if (performance.now() - start < obstacle.ms) await this.#change();
      else if (obstacle.soft) return;
      else throw new Stuck(obstacle);
    }
  }

  /** Lets what the page has queued run first. Timers crawl in a hidden tab, and messages do not. */
  async nextTask(): Promise<void> {
    await new Promise((resolve) => {
      if (!this.window.document.hidden) return void this.window.setTimeout(resolve);
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => resolve(port1.close());
      port2.postMessage(null);
    });
    this.signal.throwIfAborted();
  }

  /** LiveView's JS commands take effect in animation frames, which a hidden tab does not get. */
  async nextFrame(): Promise<void> {
    await new Promise((resolve) => {
      this.window.requestAnimationFrame(resolve);
      this.window.setTimeout(resolve, POLL_MS * 3);
    });
    this.signal.throwIfAborted();
  }

  async #change(): Promise<void> {
    const { window } = this;
    const done = new AbortController();
    const observer = new window.MutationObserver(() => this.wake());
    let timer: number | undefined;
    await new Promise<void>((resolve) => {
      this.#wake = resolve;
      observer.observe(window.document, { subtree: true, childList: true, attributes: true, characterData: true });
      window.addEventListener('load', () => resolve(), { signal: done.signal });
      timer = window.setTimeout(resolve, POLL_MS);
    });
    done.abort();
    observer.disconnect();
    window.clearTimeout(timer);
    // A frame is heard before the page has applied it.
    await this.nextTask();
  }
}
