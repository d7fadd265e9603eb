import browser from 'webextension-polyfill';
import type { PageServices } from '../page/services';
import { dropConnection, restoreConnection, setLatency } from '../tap/control';
import { isTapInstalled, listenToTap } from '../tap/listen';
import { packEvent } from '../tap/protocol';
import { elementAt, highlight } from './highlight';
import { type Faults, type FromRelay, PORT_NAME, REVEALED, type ToRelay } from './port';

const BATCH = { ms: 30, size: 2 ** 20 };
const NO_FAULTS: Faults = { offline: false, latency: 0 };

let faults = NO_FAULTS;
let panels = 0;

/** Serves the DevTools panel from this frame. Until a panel connects it does nothing. */
export function startDevtoolsRelay(services: PageServices): void {
  const { signal } = services;
  const onConnect = (port: browser.Runtime.Port): void => {
    if (port.name === PORT_NAME) serve(port, services);
  };
  browser.runtime.onConnect.addListener(onConnect);
  signal.addEventListener('abort', () => browser.runtime?.id && browser.runtime.onConnect.removeListener(onConnect));
}

function serve(port: browser.Runtime.Port, { signal: outer, serverPage }: PageServices): void {
  const closed = new AbortController();
  const signal = AbortSignal.any([outer, closed.signal]);
  const post = (message: FromRelay): void => {
    try {
      if (!signal.aborted) port.postMessage(message);
    } catch {
      // The extension was updated, or the page came back from the back-forward cache.
      closed.abort();
    }
  };

  panels++;
  signal.addEventListener('abort', () => {
    highlight('', []);
    if (--panels === 0) applyFaults(NO_FAULTS);
  });
  port.onDisconnect.addListener(() => closed.abort());
  port.onMessage.addListener((message) => obey(message as ToRelay, post));
  if (window === top)
    post({
      type: 'hello',
      page: performance.timeOrigin,
      host: location.host,
      hasTap: isTapInstalled() && !serverPage().isBlind,
    });
  forwardTraffic(post, signal);
}

function forwardTraffic(post: (message: FromRelay) => void, signal: AbortSignal): void {
  const events: string[] = [];
  let size = 0;
  const flush = (): void => {
    if (events.length > 0) post({ type: 'events', events: events.splice(0) });
    size = 0;
  };
  addEventListener('pagehide', flush, { signal });
  listenToTap((event) => {
    const packed = packEvent(event);
    if (events.push(packed) === 1) setTimeout(flush, BATCH.ms);
    // A sent frame goes at once, since the click that sent it may be leaving the page.
    const isUrgent = event.kind === 'frame' && event.direction === 'sent' && !event.replayed;
    if ((size += packed.length) > BATCH.size || isUrgent) flush();
  }, signal);
}

function obey(message: ToRelay, post: (message: FromRelay) => void): void {
  if (message.type === 'faults') return applyFaults(message.faults);
  if (message.type === 'highlight') return highlight(message.topic, message.places);
  const element = elementAt(message.topic, message.place);
  if (!element) return;
  Reflect.set(globalThis, REVEALED, element);
  post({ type: 'revealed', frameUrl: window === top ? undefined : location.href });
}

/** Only changes are passed on, so an open panel does not undo what a replay is doing to the socket. */
function applyFaults(next: Faults): void {
  if (next.latency !== faults.latency) setLatency(next.latency);
  if (next.offline !== faults.offline) (next.offline ? dropConnection : restoreConnection)();
  faults = next;
}
