import { isObject, objectOf, tryParseJson } from '../../common/json';
import { MAX_FRAME_SIZE } from '../limits';

export interface Message {
  joinRef: string | null;
  ref: string | null;
  topic: string;
  event: string;
  /** Parsed JSON, or a `Uint8Array` in a binary frame (`{status, response: Uint8Array}` in a binary reply). */
  payload: unknown;
}

export type Direction = 'sent' | 'received';
export type FrameData = string | Uint8Array;
export type Decoded = { ok: true; message: Message } | { ok: false; reason: string };

const PUSH = 0;
const REPLY = 1;
const BROADCAST = 2;
const utf8 = new TextDecoder();

/** Decodes a Channels frame of serializer v1 or v2. A binary push has a ref only when the client sent it. */
export function decodeFrame(data: FrameData, direction: Direction): Decoded {
  if (data.length > MAX_FRAME_SIZE) return refuse(`The frame is over the limit of ${MAX_FRAME_SIZE / 2 ** 20} MiB.`);
  return typeof data === 'string' ? decodeText(data) : decodeBinary(data, direction);
}

export function encodeFrame({ joinRef, ref, topic, event, payload }: Message): string {
  return JSON.stringify([joinRef, ref, topic, event, payload]);
}

/** The `response` of a reply, or an empty object. */
export function responseOf(message: Message): Record<string, unknown> {
  return message.event === 'phx_reply' ? objectOf(objectOf(message.payload).response) : {};
}

function decodeText(text: string): Decoded {
  const json = tryParseJson(text);
  if (json === undefined) return refuse('The frame is not valid JSON.');
  if (isObject(json)) return accept(json.join_ref, json.ref, json.topic, json.event, json.payload);
  if (!Array.isArray(json) || json.length !== 5) return refuse('Expected [join_ref, ref, topic, event, payload].');
  return accept(json[0], json[1], json[2], json[3], json[4]);
}

function decodeBinary(bytes: Uint8Array, direction: Direction): Decoded {
  const kind = bytes[0];
  if (kind === undefined) return refuse('The binary frame is empty.');
  if (kind > BROADCAST) return refuse(`Unknown kind of binary frame: ${kind}.`);
  const count = kind === BROADCAST ? 2 : kind === PUSH && direction === 'received' ? 3 : 4;
  let at = 1 + count;
  const fields = Array.from(bytes.subarray(1, at), (size) => utf8.decode(bytes.subarray(at, (at += size))));
  if (at > bytes.length) return refuse('The binary frame ends inside its header.');

  const body = bytes.subarray(at);
  const [first, second, third, fourth] = fields;
  if (kind === BROADCAST) return accept(null, null, first, second, body);
  if (kind === REPLY) return accept(first, second, third, 'phx_reply', { status: fourth, response: body });
  return count === 3 ? accept(first, null, second, third, body) : accept(first, second, third, fourth, body);
}

function accept(joinRef: unknown, ref: unknown, topic: unknown, event: unknown, payload: unknown): Decoded {
  if (typeof topic !== 'string' || typeof event !== 'string') return refuse('The frame has no topic or no event.');
  return { ok: true, message: { joinRef: refOf(joinRef), ref: refOf(ref), topic, event, payload } };
}

/** Clients other than phoenix.js count refs in numbers. */
function refOf(value: unknown): string | null {
  if (typeof value === 'number') return String(value);
  return typeof value === 'string' && value !== '' ? value : null;
}

function refuse(reason: string): Decoded {
  return { ok: false, reason };
}
