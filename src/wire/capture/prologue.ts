import type { SocketEvent } from '../frames/events';
import { decodeFrame, type Direction, encodeFrame, type Message } from '../frames/frame';
import { WireError } from '../limits';
import { isViewTopic } from '../frames/live-view';
import { Views } from '../views/views';

/** Takes the events that no longer fit in memory, and gives back the few that lead to the same views. */
export class Prologue {
  /** How many frames it has taken. */
  count = 0;
  #views = new Views();
  #open = new Map<string, SocketEvent>();
  #socketOf = new Map<string, string>();
  #time = 0;

  add(event: SocketEvent): void {
    this.#time = event.time;
    if (event.kind === 'open') this.#open.set(event.socket, event);
    if (event.kind === 'close') this.#open.delete(event.socket);
    if (event.kind === 'dropped') this.count += event.count;
    if (event.kind !== 'frame') return;
    this.count++;
    const decoded = decodeFrame(event.data, event.direction);
    if (!decoded.ok || !isViewTopic(decoded.message.topic)) return;
    this.#views.apply(decoded.message, event.direction);
    this.#socketOf.set(decoded.message.topic, event.socket);
  }

  events(): SocketEvent[] {
    const time = this.#time;
    const events = [...this.#open.values()];
    if (this.count > 0) events.push({ kind: 'dropped', socket: '', time, count: this.count });
    const addFrame = (message: Message, direction: Direction): void => {
      const socket = this.#socketOf.get(message.topic) ?? '';
      if (this.#open.has(socket)) events.push({ kind: 'frame', socket, time, direction, data: encodeFrame(message) });
    };
    try {
      for (const { join, reply } of this.#views.rejoins()) {
        if (join) addFrame(join, 'sent');
        addFrame(reply, 'received');
      }
    } catch (error) {
      // A view too large to write out is left out, and its later diffs say that the join is missing.
      if (!(error instanceof WireError || error instanceof RangeError)) throw error;
    }
    return events;
  }
}
