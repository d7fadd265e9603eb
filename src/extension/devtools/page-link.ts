import browser from 'webextension-polyfill';
import type { SocketEvent } from '../../wire/frames/events';
import { unpackEvent } from '../tap/protocol';
import { PORT_NAME, REVEALED, type FromRelay, type ToRelay } from './port';
import { SeenEvents } from './seen-events';

const RETRY_MS = 150;
const IDLE_RETRY_MS = 1000;
/** After this many tries with no answer, the page is taken to have no content script. */
const PATIENCE = 10;

/** `absent`: Plume has no script in the page, or came after the page had loaded. */
export type LinkStatus = 'connecting' | 'watching' | 'absent';

export interface PageListener {
  status(status: LinkStatus): void;
  /** A document has been found in the tab: the first, or another. `time` is when the navigation to it began. */
  loaded(page: { time: number; host: string; isFirst: boolean }): void;
  events(events: SocketEvent[]): void;
}

/** The panel's end of the port. It reconnects after each page load, and gives each event once. */
export function linkToPage(tabId: number, listener: PageListener): (message: ToRelay) => void {
  let port: browser.Runtime.Port | undefined;
  let page: number | undefined;
  let failures = 0;
  const seen = new SeenEvents();

  function receive(message: FromRelay): void {
    if (message.type === 'revealed') return inspectRevealed(message.frameUrl);
    if (message.type === 'events')
      return listener.events(
        message.events.flatMap((packed) => unpackEvent(packed) ?? []).filter((event) => seen.isNew(event)),
      );
    failures = 0;
    if (page !== message.page) listener.loaded({ time: message.page, host: message.host, isFirst: page === undefined });
    page = message.page;
    listener.status(message.hasTap ? 'watching' : 'absent');
  }

  function connect(): void {
    const previous = port;
    seen.expectReplay();
    const own = (port = browser.tabs.connect(tabId, { name: PORT_NAME }));
    own.onMessage.addListener((message) => port === own && receive(message as FromRelay));
    own.onDisconnect.addListener(() => {
      // Reading the error tells Chrome that it is expected.
      void browser.runtime.lastError;
      if (port !== own) return;
      port = undefined;
      listener.status(++failures > PATIENCE ? 'absent' : 'connecting');
      setTimeout(() => port ?? connect(), failures > PATIENCE ? IDLE_RETRY_MS : RETRY_MS);
    });
    previous?.disconnect();
  }

  // A port reaches only the frames that were there when it opened.
  let timer: ReturnType<typeof setTimeout>;
  chrome.devtools.inspectedWindow.onResourceAdded.addListener((resource) => {
    if (Reflect.get(resource, 'type') !== 'document') return;
    clearTimeout(timer);
    timer = setTimeout(connect, IDLE_RETRY_MS);
  });
  connect();
  return (message) => port?.postMessage(message);
}

function inspectRevealed(frameURL: string | undefined): void {
  chrome.devtools.inspectedWindow.eval(`void inspect(${REVEALED})`, { useContentScriptContext: true, frameURL });
}
