import { objectOf, textOf, tryParseJson } from '../../common/json';
import type { SocketEvent } from '../../wire/frames/events';
import { History } from './history';
import { tapLongPoll } from './longpoll';
import { Network } from './network';
import { COMMAND_EVENT, eventNameFor, packEvent, READY_EVENT, sendCommand } from './protocol';
import { tapWebSocket } from './websocket';

/** The page can send these commands too. They give it nothing but its own traffic and its own faults. */
export function installTap(): void {
  if (sendCommand({ name: 'ping' })) return;
  const history = new History();
  const network = new Network();
  const listeners = new Set<string>();

  function deliver(listener: string, detail: string): void {
    document.dispatchEvent(new CustomEvent(eventNameFor(listener), { detail }));
  }

  function emit(event: SocketEvent): void {
    history.add(event);
    if (listeners.size === 0) return;
    const detail = packEvent(event);
    // A copy, since one that joins meanwhile has had this event from the history.
    for (const listener of [...listeners]) deliver(listener, detail);
  }

  function listen(listener: string): void {
    listeners.add(listener);
    for (const event of history.events()) deliver(listener, packEvent({ ...event, replayed: true }));
  }

  document.addEventListener(COMMAND_EVENT, (event) => {
    event.preventDefault();
    const { name, listener, ms } = objectOf(tryParseJson(textOf((event as CustomEvent<unknown>).detail) ?? ''));
    if (name === 'listen' && typeof listener === 'string') listen(listener);
    if (name === 'unlisten' && typeof listener === 'string') listeners.delete(listener);
    if (name === 'latency' && typeof ms === 'number') network.setLatency(ms);
    if (name === 'drop') network.drop();
    if (name === 'restore') network.restore();
  });

  tapWebSocket(emit, network);
  tapLongPoll(emit, network);
  document.dispatchEvent(new CustomEvent(READY_EVENT));
}
