import { fromBase64 } from '../../common/base64';
import { isObject, type JsonObject, objectOf, textOf, tryParseJson } from '../../common/json';
import type { SocketEvent } from '../frames/events';
import { decodeFrame, type Direction, type FrameData } from '../frames/frame';
import { readTraceEvent, type TraceEvent } from '../trace/events';
import { MAX_HAR_SIZE, WireError } from '../limits';
import {
  framesOfPost,
  hasPollToken,
  isLiveReloadUrl,
  isLongPollUrl,
  isPhoenixUrl,
  mountOf,
  POLL_NEW_SESSION,
  readPollResponse,
  withoutPollToken,
} from '../frames/transport';

const TEXT = 1;
const BINARY = 2;
const SWITCHING_PROTOCOLS = 101;
const HOW_TO_SAVE = 'Open DevTools, reload the page, then save a HAR from the LiveView or the Network panel.';

interface Frame {
  time: number;
  direction: Direction;
  data: FrameData;
}

interface Connection {
  url: string;
  time: number;
  frames: Frame[];
  closed?: number;
  /** Of the handshake. */
  status?: number;
}

export interface HarFile {
  events: SocketEvent[];
  traces: TraceEvent[];
  /** What the reader must know that the file lacks. */
  notes: string[];
}

/**
 * The Phoenix traffic of a HAR file in time order. Throws a `WireError` that says what is wrong with the file.
 * `parse` can be a JSON parser whose errors name the line.
 */
export function readHar(text: string, parse = parsePlainly): SocketEvent[] {
  return readHarFile(text, parse).events;
}

/** The same, with the server's side. */
export function readHarFile(text: string, parse = parsePlainly): HarFile {
  const log = parseLog(text, parse);
  const traces = Array.isArray(log._serverEvents) ? log._serverEvents.map(readTraceEvent) : [];
  const entries = (log.entries as unknown[]).filter(isObject);
  const connections = [...entries.flatMap(readWebSocket), ...readLongPolls(entries)].sort(byTime);
  if (connections.length === 0 && traces.length === 0)
    throw new WireError(`The capture holds no Phoenix socket. ${HOW_TO_SAVE}`);
  const notes = emptySocketNotes(connections);

  // Chrome's HAR does not say whether a socket closed. One that another took over from must have.
  const nextOnPath = new Map<string, number>();
  const lists = connections.reverse().map((connection, index) => {
    const path = mountOf(connection.url);
    const events = eventsOf(connection, String(connections.length - index), connection.closed ?? nextOnPath.get(path));
    nextOnPath.set(path, connection.time);
    return events;
  });
  const events = lists.reverse().flat().sort(byTime);
  const count = log._droppedMessages;
  if (typeof count === 'number' && count > 0)
    events.unshift({ kind: 'dropped', socket: '', time: events[0]?.time ?? 0, count });
  return { events, traces, notes };
}

/** One attempt with no frames is usual, as before a fallback to long poll. A path that never had any is not. */
function emptySocketNotes(connections: Connection[]): string[] {
  const used = new Set(connections.filter(({ frames }) => frames.length > 0).map(({ url }) => mountOf(url)));
  const empty = connections.filter(({ url }) => !used.has(mountOf(url)) && !isLiveReloadUrl(url));
  return Array.from(new Map(empty.map(({ url, status }) => [mountOf(url), status])), ([path, status]) => {
    const why =
      status !== undefined && status >= 400
        ? `The server refused the connection with status ${status}; its log says why.`
        : "Firefox leaves a socket's messages out of its HAR files, and Chrome has them only if DevTools was open " +
          'when the socket connected. In Chrome, open DevTools, reload the page, and save the capture again.';
    return `The socket ${path} has no frames in this file. ${why}`;
  });
}

function parseLog(text: string, parse: (text: string) => unknown): JsonObject {
  if (text.length > MAX_HAR_SIZE) {
    throw new WireError(`The capture is over the limit of ${MAX_HAR_SIZE / 2 ** 20} MiB. Save a shorter one.`);
  }
  const { log, steps } = objectOf(parse(text.replace(/^\uFEFF/, '')));
  if (!isObject(log) || !Array.isArray(log.entries)) {
    const what = Array.isArray(steps) ? 'This is a flow, not a HAR capture' : 'This is not a HAR capture';
    throw new WireError(`${what}: it has no "log.entries". ${HOW_TO_SAVE}`);
  }
  if (parseInt(textOf(log.version) ?? '1') > 1) {
    throw new WireError(
      `"log.version" is ${log.version}, and Plume reads HAR 1.x. Update Plume, or save it as HAR 1.2.`,
    );
  }
  return log;
}

function parsePlainly(text: string): unknown {
  const json = tryParseJson(text);
  if (json === undefined) throw new WireError(`The capture is not valid JSON. ${HOW_TO_SAVE}`);
  return json;
}

function readWebSocket(entry: JsonObject): Connection[] {
  const url = urlOf(entry);
  const listed = entry._webSocketMessages;
  const { status } = objectOf(entry.response);
  // Some tools list a socket under the http: address of its handshake.
  if (!Array.isArray(listed) && !/^wss?:/.test(url) && status !== SWITCHING_PROTOCOLS) return [];
  const frames = readFrames(Array.isArray(listed) ? listed : [], entry);
  const [first] = frames;
  if (!isPhoenixUrl(url) && !(first && decodeFrame(first.data, first.direction).ok)) return [];
  const opened = fromSeconds(entry._openedAt) ?? startOf(entry);
  const time = Math.min(opened || Infinity, first?.time ?? opened);
  return [{ url, time, frames, closed: fromSeconds(entry._closedAt), status: Number(status) }];
}

function readFrames(listed: unknown[], entry: JsonObject): Frame[] {
  const frames: Frame[] = [];
  let time = -Infinity;
  for (const [index, item] of listed.entries()) {
    const { type, time: seconds, opcode = TEXT, data } = objectOf(item);
    if (isControlOrError(type, opcode)) continue;
    if ((type !== 'send' && type !== 'receive') || typeof opcode !== 'number') {
      throw new WireError(
        `Message ${index + 1} of the socket ${mountOf(urlOf(entry))} needs a "type" of "send" or "receive" and a number as "opcode". Save the capture again.`,
      );
    }
    // The order in the file is the order on the socket, whatever the clock did.
    time = Math.max(time, fromSeconds(seconds) ?? startOf(entry));
    const text = textOf(data) ?? '';
    frames.push({
      time,
      direction: type === 'send' ? 'sent' : 'received',
      data: opcode === BINARY ? (fromBase64(text) ?? text) : text,
    });
  }
  return frames;
}

/** Chrome lists these too, though they are no messages. */
function isControlOrError(type: unknown, opcode: unknown): boolean {
  return type === 'error' || (typeof opcode === 'number' && opcode !== TEXT && opcode !== BINARY);
}

function readLongPolls(entries: JsonObject[]): Connection[] {
  const requests = entries
    .filter((entry) => isLongPollUrl(urlOf(entry)) && !Array.isArray(entry._webSocketMessages))
    .map((entry) => {
      const isPost = objectOf(entry.request).method === 'POST';
      // The GET that carries a reply often starts before the POST that caused it, so it counts from its end.
      const duration = isPost || typeof entry.time !== 'number' ? 0 : Math.max(0, entry.time);
      return { entry, isPost, time: validTime(startOf(entry) + duration) ?? 0 };
    });

  const connections: Connection[] = [];
  const current = new Map<string, Connection>();
  for (const { entry, isPost, time } of requests.sort(byTime)) {
    const url = withoutPollToken(urlOf(entry));
    const response = readPollResponse(isPost ? '' : bodyOf(objectOf(entry.response).content));
    const frames = isPost ? framesOfPost(bodyOf(objectOf(entry.request).postData)) : response.frames;
    const isNew = response.status === POLL_NEW_SESSION && !hasPollToken(urlOf(entry));
    if (isNew || (!current.has(url) && frames.length > 0)) {
      const connection = { url, time, frames: [] };
      connections.push(connection);
      current.set(url, connection);
    }
    for (const data of frames) current.get(url)?.frames.push({ time, direction: isPost ? 'sent' : 'received', data });
  }
  return connections;
}

function eventsOf({ url, time, frames }: Connection, socket: string, closed: number | undefined): SocketEvent[] {
  const last = frames.at(-1)?.time ?? time;
  const events: SocketEvent[] = [
    { kind: 'open', socket, time, url, transport: isLongPollUrl(url) ? 'longpoll' : 'websocket' },
  ];
  for (const frame of frames) events.push({ kind: 'frame', socket, ...frame });
  if (closed !== undefined && closed >= last) events.push({ kind: 'close', socket, time: closed });
  return events;
}

function bodyOf(content: unknown): string {
  const { text, encoding } = objectOf(content);
  if (typeof text !== 'string') return '';
  return encoding === 'base64' ? new TextDecoder().decode(fromBase64(text)) : text;
}

function urlOf(entry: JsonObject): string {
  return textOf(objectOf(entry.request).url) ?? '';
}

function startOf(entry: JsonObject): number {
  return validTime(Date.parse(textOf(entry.startedDateTime) ?? '')) ?? 0;
}

function fromSeconds(seconds: unknown): number | undefined {
  return typeof seconds === 'number' ? validTime(seconds * 1000) : undefined;
}

function validTime(time: number): number | undefined {
  return Number.isNaN(new Date(time).getTime()) ? undefined : time;
}

function byTime(a: { time: number }, b: { time: number }): number {
  return a.time - b.time;
}
