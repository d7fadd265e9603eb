import type { SocketEvent } from '../../wire/frames/events';

const MAX_SOCKETS = 1000;

/** A socket's latest millisecond, and how many of its events fell in it. */
interface Mark {
  time: number;
  count: number;
}

/** Each new port replays the page's history, of which the panel may have had a part. */
export class SeenEvents {
  #latest = new Map<string, Mark>();
  #beforeReplay = new Map<string, Mark>();

  expectReplay(): void {
    this.#beforeReplay = structuredClone(this.#latest);
  }

  isNew({ socket, time, kind, replayed }: SocketEvent): boolean {
    if (kind === 'dropped') return ![...this.#beforeReplay.values()].some((mark) => mark.time >= time);
    const had = replayed ? this.#beforeReplay.get(socket) : undefined;
    if (had && (time < had.time || (time === had.time && had.count-- > 0))) return false;

    const last = this.#latest.get(socket);
    this.#latest.set(socket, { time, count: last?.time === time ? last.count + 1 : 1 });
    if (this.#latest.size > MAX_SOCKETS) this.#latest.delete(this.#latest.keys().next().value ?? '');
    return true;
  }
}
