import { fromBase64 } from '../../common/base64';
import { isObject, tryParseJson } from '../../common/json';
import type { FrameData } from './frame';

export const LIVE_RELOAD_TOPIC = 'phoenix:live_reload';
export const POLL_NEW_SESSION = 410;
const POLL_HEALTHY = [200, 204];

export interface PollResponse {
  status: number;
  frames: FrameData[];
}

/** Phoenix clients name their serializer in the URL, wherever the socket is mounted. */
export function isPhoenixUrl(url: string): boolean {
  return /[?&]vsn=\d+\.\d+/.test(url);
}

export function isLongPollUrl(url: string): boolean {
  return /^[^?]*\/longpoll\/?\?/.test(url) && isPhoenixUrl(url);
}

export function isLiveReloadUrl(url: string): boolean {
  return /^[^?]*\/live_reload\//.test(url);
}

/** The URL that all requests of one long-poll client share. */
export function withoutPollToken(url: string): string {
  // The client appends its token after `vsn`, or a bare `&` while it has none. One before `vsn` is the app's.
  return url.replace(/([?&]vsn=[^&]*)&(?:token=[^&]*|$)/, '$1');
}

export function hasPollToken(url: string): boolean {
  return /[?&]vsn=[^&]*&token=/.test(url);
}

/** One frame a line. A line that is not JSON is a binary frame in base64. */
export function framesOfPost(body: string): FrameData[] {
  const lines = body.split(/\r?\n/).filter((line) => line !== '');
  return lines.map((line) => (/^[[{]/.test(line) ? line : (fromBase64(line) ?? line)));
}

/** Status 0 stands for a request that failed. */
export function readPollResponse(body: string): PollResponse {
  const json = tryParseJson(body);
  if (!isObject(json) || typeof json.status !== 'number') return { status: 0, frames: [] };
  const messages: unknown[] = Array.isArray(json.messages) ? json.messages : [];
  return { status: json.status, frames: messages.map(polledFrame) };
}

/** A message is a frame's text, a frame of serializer v1, or from Phoenix 1.8.17 `{binary: base64}`. */
function polledFrame(message: unknown): FrameData {
  if (typeof message === 'string') return message;
  const bytes = isObject(message) && typeof message.binary === 'string' ? fromBase64(message.binary) : undefined;
  return bytes ?? JSON.stringify(message);
}

export function endsPollSession(response: PollResponse): boolean {
  return !POLL_HEALTHY.includes(response.status);
}

/** Where the socket is mounted, whichever transport reaches it: `/live` for `ws://host/live/websocket?vsn=2.0.0`. */
export function mountOf(url: string): string {
  const path = url.replace(/\?[^]*/, '').replace(/^\w+:\/\/[^/]*/, '');
  return path.replace(/\/(websocket|longpoll)\/?$/, '') || '/';
}
