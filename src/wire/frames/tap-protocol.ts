// The page's world and the extension's share only the DOM, so they talk in DOM events with a string detail.
import { fromBase64, toBase64 } from '../../common/base64';
import { objectOf, tryParseJson } from '../../common/json';
import type { SocketEvent } from './events';

export const COMMAND_EVENT = 'plume:tap-command';
export const READY_EVENT = 'plume:tap-ready';

export type Command =
  | { name: 'listen' | 'unlisten'; listener: string }
  | { name: 'latency'; ms: number }
  | { name: 'drop' | 'restore' | 'ping' };

export function eventNameFor(listener: string): string {
  return `plume:tap:${listener}`;
}

/** A line of JSON, then the frame as it is: escaping it would cost more than the rest of the tap. */
export function packEvent(event: SocketEvent): string {
  if (event.kind !== 'frame') return `${JSON.stringify(event)}\n`;
  const { data, ...header } = event;
  if (typeof data === 'string') return `${JSON.stringify(header)}\n${data}`;
  return `${JSON.stringify({ ...header, binary: true })}\n${toBase64(data)}`;
}

/** The page can forge any of this, so nothing but a well-formed event comes out. */
export function unpackEvent(packed: unknown): SocketEvent | undefined {
  const end = typeof packed === 'string' ? packed.indexOf('\n') : -1;
  if (typeof packed !== 'string' || end < 0) return undefined;
  const header = objectOf(tryParseJson(packed.slice(0, end)));
  const { socket, time } = header;
  if (typeof socket !== 'string' || typeof time !== 'number' || Number.isNaN(new Date(time).getTime()))
    return undefined;
  const base = header.replayed === true ? { socket, time, replayed: true } : { socket, time };
  const content = header.kind === 'frame' ? frameIn(header, packed.slice(end + 1)) : noticeIn(header);
  return content && { ...base, ...content };
}

type Content<Event = SocketEvent> = Event extends SocketEvent ? Omit<Event, 'socket' | 'time' | 'replayed'> : never;

function frameIn({ direction, binary }: Record<string, unknown>, body: string): Content | undefined {
  if (direction !== 'sent' && direction !== 'received') return undefined;
  const data = binary === true ? fromBase64(body) : body;
  return data === undefined ? undefined : { kind: 'frame', direction, data };
}

/** That a socket opened or closed, or that old frames were dropped. */
function noticeIn({ kind, url, transport, count }: Record<string, unknown>): Content | undefined {
  if (kind === 'close') return { kind };
  if (kind === 'dropped' && typeof count === 'number' && Number.isSafeInteger(count)) return { kind, count };
  const isKnown = transport === 'websocket' || transport === 'longpoll';
  return kind === 'open' && typeof url === 'string' && isKnown ? { kind, url, transport } : undefined;
}
