import { maskTokens } from '../../flow/tokens';
import type { Opening } from '../../record/host';
import { sessionArea } from '../storage/areas';

export const OPENINGS_KEY = 'openings';
/** The browser stamps a redirect in another process than the page's. */
const CLOCK_SLACK_MS = 500;

/** What the worker has seen of the requests for pages. It is never on disk, and ends with the browser's session. */
export interface Openings {
  /** The latest ones. `from` is absent where the first request was not a GET. */
  redirects: { requestId: string; from?: string; to: string; time: number }[];
  /** The origins that have asked for basic authentication. The browser remembers the answers for as long. */
  basicAuth: string[];
}

/** An address without what must not be kept, or does not reach the server. */
export function keptAddress(address: string): string {
  const { origin, pathname, search } = new URL(address);
  return origin + maskTokens(pathname + search);
}

/** In a page: tells what the worker knows of this document's request. A worker that had to wake up tells it late. */
export function watchOpening(handler: (opening: Opening) => void, signal: AbortSignal): void {
  const [timing] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  if (!timing || !URL.canParse(timing.name)) return;
  const [start, end] = [performance.timeOrigin, performance.timeOrigin + timing.responseStart];
  const tell = (openings: Openings | undefined): void => {
    const redirect = openings?.redirects.findLast(
      ({ to, time }) =>
        to === keptAddress(timing.name) && time >= start - CLOCK_SLACK_MS && time <= end + CLOCK_SLACK_MS,
    );
    handler({ redirectedFrom: redirect?.from, hasBasicAuth: openings?.basicAuth.includes(origin) === true });
  };
  sessionArea.watch<Openings>(OPENINGS_KEY, tell, signal);
}
