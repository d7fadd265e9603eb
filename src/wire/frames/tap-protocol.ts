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
  const { kind, socket, time, url, transport, direction, count } = header;
  if (typeof socket !== 'string' || typeof time !== 'number' || Number.isNaN(new Date(time).getTime()))
    return undefined;
  const base = header.replayed === true ? { socket, time, replayed: true } : { socket, time };

  if (kind === 'close') return { ...base, kind };
  if (kind === 'dropped' && typeof count === 'number' && Number.isSafeInteger(count)) return { ...base, kind, count };
  if (kind === 'open' && typeof url === 'string' && (transport === 'websocket' || transport === 'longpoll')) {
    return { ...base, kind, url, transport };
  }
  if (kind !== 'frame' || (direction !== 'sent' && direction !== 'received')) return undefined;
  const body = packed.slice(end + 1);
  const data = header.binary === true ? fromBase64(body) : body;
  return data === undefined ? undefined : { ...base, kind, direction, data };
}
