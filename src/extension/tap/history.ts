import type { SocketEvent } from '../../wire/frames/events';
import { Prologue } from '../../wire/capture/prologue';

const MAX_SIZE = 8 * 2 ** 20;
/** Charged for each event on top of its frame, which bounds their number too. */
const EVENT_COST = 400;
/** Old frames are folded this much at a time, so the page never waits long. */
const FOLD_SIZE = 64 * 1024;

/** The traffic so far, for a listener that starts late. Old frames are folded into the state that they led to. */
export class History {
  #events: SocketEvent[] = [];
  #size = 0;
  #prologue = new Prologue();

  constructor(private readonly maxSize = MAX_SIZE) {}

  add(event: SocketEvent): void {
    this.#events.push(event);
    this.#size += sizeOf(event);
    if (this.#size <= this.maxSize) return;
    let folded = 0;
    for (const oldest of this.#events) {
      if (this.#size <= this.maxSize - FOLD_SIZE) break;
      this.#prologue.add(oldest);
      this.#size -= sizeOf(oldest);
      folded++;
    }
    this.#events.splice(0, folded);
  }

  events(): SocketEvent[] {
    return [...this.#prologue.events(), ...this.#events];
  }
}

function sizeOf(event: SocketEvent): number {
  return EVENT_COST + (event.kind === 'frame' ? event.data.length : 0);
}
