import { messageIn, type SocketEvent } from './events';
import type { Message } from './frame';
import { isLiveReloadUrl } from './transport';

export interface AppListener {
  sent(message: Message, event: SocketEvent): void;
  received(message: Message, event: SocketEvent): void;
  closed(): void;
}

/** Gives a function that takes socket events, and passes on all but live reload, heartbeats and unreadable frames. */
export function appTraffic(listener: AppListener): (event: SocketEvent) => void {
  const reloading = new Set<string>();
  return (event) => {
    if (event.kind === 'open' && isLiveReloadUrl(event.url)) reloading.add(event.socket);
    if (reloading.has(event.socket)) return;
    if (event.kind === 'close') listener.closed();
    const message = messageIn(event);
    if (event.kind === 'frame' && message && message.topic !== 'phoenix') listener[event.direction](message, event);
  };
}
