import { newId } from '../../common/new-id';
import type { SocketEvent, Transport } from '../../wire/frames/events';
import type { Direction, FrameData } from '../../wire/frames/frame';

export type Emit = (event: SocketEvent) => void;

export interface Reporter {
  frame(direction: Direction, data: FrameData): void;
  close(): void;
}

/** Announces a new connection, and reports on it until it is closed. */
export function openReporter(emit: Emit, url: string, transport: Transport): Reporter {
  const socket = newId();
  let open = true;
  emit({ kind: 'open', socket, time: Date.now(), url, transport });
  return {
    frame(direction, data) {
      if (open) emit({ kind: 'frame', socket, time: Date.now(), direction, data });
    },
    close() {
      if (open) emit({ kind: 'close', socket, time: Date.now() });
      open = false;
    },
  };
}
