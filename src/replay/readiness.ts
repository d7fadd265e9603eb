import { serverTime } from './command';
import type { PlayerHost, Win } from './host';
import { SocketWatch } from './socket-watch';
import type { Obstacle } from './waiter';

const MAIN = '[data-phx-main]';
/** LiveView holds a reply back while a transition runs, and these marks stay until it is applied. */
const UNAPPLIED = '[data-phx-ref-loading], [data-phx-ref-lock], [data-phx-ref], form[phx-trigger-action]';
const APPLY_MS = 2000;
/** A page whose scripts have run is usable, even if an image never arrives. */
const SLOW_RESOURCE_MS = 2000;
const HOOK_MS = 1000;

/** Says what the page and LiveView have yet to finish. */
export class Readiness {
  readonly socket: SocketWatch;
  /** The container that live navigation is about to replace. It still looks connected. */
  #outgoing: Element | null = null;

  constructor(private readonly host: PlayerHost) {
    this.socket = new SocketWatch(() => (this.#outgoing = host.window.document.querySelector(MAIN)));
  }

  /** `since` is when the wait began. */
  obstacle(timeout: number, since: number): Obstacle | undefined {
    const { socket, host } = this;
    const { document } = host.window;
    const loadMs = serverTime(timeout);
    if (socket.crashed) return { message: "The LiveView crashed. The app's log says why.", ms: 0 };
    if (host.isLeaving()) return { message: 'The server did not answer the request for the next page.', ms: loadMs };
    if (!isLoaded(host.window)) return { message: 'The page did not finish loading.', ms: loadMs };

    const awaited = socket.awaited(since + HOOK_MS);
    if (awaited) return { message: `The server did not answer ${awaited} within ${loadMs / 1000} s.`, ms: loadMs };
    const main = document.querySelector(MAIN);
    const isJoined = main
      ? main.classList.contains('phx-connected')
      : socket.joins > 0 || !document.querySelector('[data-phx-session]');
    if (!isJoined) return { message: "The LiveView did not connect. Check the app's log and its socket.", ms: loadMs };

    const isApplying = socket.isRedirecting || (main && main === this.#outgoing) || document.querySelector(UNAPPLIED);
    if (!isApplying || Date.now() - socket.lastReceived > APPLY_MS) return undefined;
    return { message: 'LiveView has not applied the last reply.', ms: APPLY_MS, soft: true };
  }
}

export function responseStatus(window: Win): number {
  return loadTiming(window)?.responseStatus ?? 0;
}

function isLoaded(window: Win): boolean {
  const { loadEventEnd = 0, domContentLoadedEventEnd: parsed = 0 } = loadTiming(window) ?? {};
  return loadEventEnd > 0 || (parsed > 0 && window.performance.now() - parsed > SLOW_RESOURCE_MS);
}

function loadTiming({ performance }: Win): PerformanceNavigationTiming | undefined {
  return performance.getEntriesByType('navigation')[0] as PerformanceNavigationTiming | undefined;
}
