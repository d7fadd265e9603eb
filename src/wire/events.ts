import type { Direction, FrameData } from './frame';

export type Transport = 'websocket' | 'longpoll';

/** What happened on a socket, whether the tap saw it or a HAR file holds it. */
export type SocketEvent = {
  /** An id for one connection. A reconnect gets a new one. */
  socket: string;
  /** Epoch milliseconds. */
  time: number;
  /** It happened before the listener started. */
  replayed?: boolean;
} & (
  | { kind: 'open'; url: string; transport: Transport }
  | { kind: 'frame'; direction: Direction; data: FrameData }
  | { kind: 'close' }
  /** `count` older frames are gone. Each view's join follows, with a reply made up from its state at that point. */
  | { kind: 'dropped'; count: number }
);
