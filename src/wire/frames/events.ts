import { decodeFrame, type Direction, type FrameData, type Message } from './frame';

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

/** Undefined for an event that is no frame, and for a frame that cannot be read. */
export function messageIn(event: SocketEvent): Message | undefined {
  const decoded = event.kind === 'frame' ? decodeFrame(event.data, event.direction) : undefined;
  return decoded?.ok ? decoded.message : undefined;
}
