import { toBase64 } from '../../common/base64';
import type { SocketEvent } from '../frames/events';
import type { TraceEvent } from '../trace/events';
import { redactBothSides } from './redact';

/** Messages of one millisecond are spread by this much, so that their order across sockets survives. */
const TICK_MS = 0.002;

const LOG_END = '\n  }\n}';

interface HarMessage {
  type: 'send' | 'receive';
  time: number;
  opcode: 1 | 2;
  data: string;
}

interface HarSocket {
  url: string;
  start: number;
  end: number;
  closed?: true;
  messages: HarMessage[];
}

/**
 * HAR 1.2 with secrets removed. Its entries are sockets, with no header or cookie; a long poll is written as a socket.
 * The server's side is in `log._serverEvents`.
 */
export function writeHar(events: SocketEvent[], version: string, traces: TraceEvent[] = []): string {
  const redacted = redactBothSides(events, traces);
  const sockets = new Map<string, HarSocket>();
  let dropped = 0;
  let time = -Infinity;
  for (const event of redacted.events) {
    time = Math.max(event.time, time + TICK_MS);
    if (event.kind === 'dropped') dropped += event.count;
    if (event.kind === 'open') sockets.set(event.socket, { url: event.url, start: time, end: time, messages: [] });
    const socket = sockets.get(event.socket);
    if (socket) socket.end = time;
    if (socket && event.kind === 'close') socket.closed = true;
    if (event.kind !== 'frame') continue;
    const { data } = event;
    const body = typeof data === 'string' ? { opcode: 1 as const, data } : { opcode: 2 as const, data: toBase64(data) };
    socket?.messages.push({ type: event.direction === 'sent' ? 'send' : 'receive', time: time / 1000, ...body });
  }
  const entries = Array.from(sockets.values(), toEntry);
  const log = { version: '1.2', creator: { name: 'Plume', version }, _droppedMessages: dropped || undefined, entries };
  const text = JSON.stringify({ log }, null, 2);
  if (traces.length === 0) return `${text}\n`;
  // One event to a line: indented, a tree of values would be many times the size.
  const server = redacted.traces.map((event) => `      ${JSON.stringify(event)}`).join(',\n');
  return `${text.slice(0, -LOG_END.length)},\n    "_serverEvents": [\n${server}\n    ]${LOG_END}\n`;
}

function toEntry({ url, start, end, closed, messages }: HarSocket): object {
  const empty = { httpVersion: 'HTTP/1.1', headers: [], cookies: [], headersSize: -1, bodySize: 0 };
  return {
    _resourceType: 'websocket',
    _openedAt: start / 1000,
    startedDateTime: new Date(start).toISOString(),
    time: end - start,
    request: { method: 'GET', url, queryString: [], ...empty },
    response: {
      status: 101,
      statusText: 'Switching Protocols',
      content: { size: 0, mimeType: 'x-unknown' },
      redirectURL: '',
      ...empty,
    },
    cache: {},
    timings: { send: 0, wait: 0, receive: end - start },
    _closedAt: closed && end / 1000,
    _webSocketMessages: messages,
  };
}
