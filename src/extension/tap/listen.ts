import { newId } from '../../common/new-id';
import type { SocketEvent } from '../../wire/frames/events';
import { eventNameFor, READY_EVENT, sendCommand, unpackEvent } from './protocol';

export type TapEvent = SocketEvent;

/**
 * Hands over this frame's Phoenix traffic: a sent frame inside `send`, a received one before the page sees it.
 * What happened earlier comes first, marked `replayed`, before this function returns.
 */
export function listenToTap(handler: (event: TapEvent) => void, signal: AbortSignal): void {
  if (signal.aborted) return;
  const listener = newId();
  const onEvent = (event: Event): void => {
    const unpacked = unpackEvent((event as CustomEvent<unknown>).detail);
    if (unpacked) handler(unpacked);
  };
  const subscribe = (): boolean => sendCommand({ name: 'listen', listener });

  document.addEventListener(eventNameFor(listener), onEvent, { signal });
  signal.addEventListener('abort', () => sendCommand({ name: 'unlisten', listener }), { once: true });
  // Chrome promises no order between the scripts of two worlds.
  if (!subscribe()) document.addEventListener(READY_EVENT, subscribe, { signal, once: true });
}

/** False in a page that was loaded before Plume was installed, or allowed on the site. */
export function isTapInstalled(): boolean {
  return sendCommand({ name: 'ping' });
}
