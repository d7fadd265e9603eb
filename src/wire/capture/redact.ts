import { isObject, type JsonObject, objectOf, tryParseJson } from '../../common/json';
import { messageIn, type SocketEvent } from '../frames/events';
import { formEventOf } from '../frames/form';
import type { FrameData, Message } from '../frames/frame';
import { MAX_DEPTH } from '../limits';
import { diffOf, isUploadTopic } from '../frames/live-view';
import { Scrubber, scrubPatterns } from '../../secrets/scrub';
import { REMOVED } from '../../secrets/names';
import type { TraceEvent } from '../trace/events';
import { TraceMask } from '../trace/mask';
import { SecretFields } from './secret-fields';
import { LIVE_RELOAD_TOPIC } from '../frames/transport';
import { removedSession, viewNameIn } from '../views/view-name';

type FrameEvent = SocketEvent & { kind: 'frame' };

/** What to do with each value of a payload. The same walk first gathers the secrets, then removes them. */
interface Visitor {
  secret(value: string): string;
  other(value: string): string;
}

/** These name things in the app's code, and a secret that happens to equal one must not take it along. */
const NAMING_KEYS = new Set(['type', 'event', '_target', 'status']);
const NOTHING: ReadonlySet<string> = new Set();

/** The same traffic without passwords, card numbers, one-time codes, tokens or uploaded files, echoes included. */
export function redact(events: SocketEvent[]): SocketEvent[] {
  return redactBothSides(events, []).events;
}

/** The page's HTML shows which fields are secret, which the server's side cannot know by itself. */
export function redactBothSides(
  events: SocketEvent[],
  traces: TraceEvent[],
): { events: SocketEvent[]; traces: TraceEvent[] } {
  const fields = new SecretFields(events);
  const byExchange = new Map<unknown, Set<string>>();
  for (const event of events) {
    const message = messageIn(event);
    if (!message) continue;
    const key = exchangeKey(event, message);
    const secret = (value: string): string => {
      if (value !== '' && value !== REMOVED) byExchange.set(key, (byExchange.get(key) ?? new Set<string>()).add(value));
      return value;
    };
    fields.rendered.get(event)?.forEach(secret);
    visitPayload(message, fields, { secret, other: (value) => value });
  }

  const secrets = [...byExchange.values()].flatMap((values) => [...values]);
  const scrubber = new Scrubber(secrets);
  const redacted = events.map((event) => {
    if (event.kind === 'open') return { ...event, url: scrubber.scrub(event.url, NOTHING) };
    if (event.kind !== 'frame') return event;
    const message = messageIn(event);
    const nearby = (message && byExchange.get(exchangeKey(event, message))) ?? NOTHING;
    const visitor = {
      secret: (value: string) => value && REMOVED,
      other: (value: string) => scrubber.scrub(value, nearby),
    };
    return { ...event, data: redactFrame(event, message, fields, visitor) };
  });
  return { events: redacted, traces: new TraceMask(fields.keys(), secrets).events(traces) };
}

function exchangeKey(event: SocketEvent, message: Message): unknown {
  return message.ref === null ? event : `${event.socket} ${message.ref}`;
}

function redactFrame(
  { data }: FrameEvent,
  message: Message | undefined,
  fields: SecretFields,
  visitor: Visitor,
): FrameData {
  if (typeof data !== 'string') {
    const isFile = message && isUploadTopic(message.topic) && message.payload instanceof Uint8Array;
    return isFile ? Uint8Array.from(data).fill(0, data.length - (message?.payload as Uint8Array).length) : data;
  }
  if (!message) return visitor.other(data);
  const payload = visitPayload(message, fields, visitor);
  const topic = scrubPatterns(message.topic);
  const { joinRef, ref, event } = message;
  const isV1 = isObject(tryParseJson(data));
  return JSON.stringify(
    isV1 ? { topic, event, payload, ref, join_ref: joinRef ?? undefined } : [joinRef, ref, topic, event, payload],
  );
}

function visitPayload(message: Message, fields: SecretFields, visitor: Visitor): unknown {
  // In development the server's log is streamed to the browser, with sessions and SQL params in it.
  if (message.topic === LIVE_RELOAD_TOPIC && message.event === 'log') return { msg: REMOVED };
  const diff = diffOf(message);
  const payload = objectOf(message.payload);
  const typedKeys = fields.typedKeys(message);

  function visit(value: unknown, isSecret: boolean, inTree: boolean, depth: number): unknown {
    if (typeof value === 'string') return isSecret ? visitor.secret(value) : visitor.other(value);
    if (typeof value === 'number' && isSecret) return visitor.secret(String(value));
    if (typeof value !== 'object' || value === null) return value;
    if (depth > 4 * MAX_DEPTH) return REMOVED;
    if (Array.isArray(value)) return value.map((item) => visit(item, isSecret, inTree, depth + 1));
    const isTree = inTree || value === diff;
    const entries = Object.entries(value).map(([key, item]): [string, unknown] => {
      // Statics are the template's source, which no user typed.
      if (isTree && (key === 's' || key === 'p')) return [key, plainStatics(item)];
      if (isTree) return [key, visit(item, false, key !== 'e' && key !== 'r', depth + 1)];
      if (!isSecret && NAMING_KEYS.has(key) && typeof item === 'string') return [key, item];
      const isTyped = value === payload.value && typedKeys.includes(key);
      return [key, visit(item, isSecret || isTyped || fields.has(key), false, depth + 1)];
    });
    return Object.fromEntries(entries);
  }

  if (formEventOf(message)) {
    const rest = visit({ ...payload, value: '' }, false, false, 0) as JsonObject;
    return { ...rest, value: visitForm(payload.value as string, fields, visitor) };
  }
  const visited = visit(message.payload, false, false, 0);
  if (message.event !== 'phx_join' || typeof payload.session !== 'string') return visited;
  const name = viewNameIn(payload.session);
  return {
    ...(visited as JsonObject),
    session: name ? removedSession(name) : REMOVED,
    static: payload.static && REMOVED,
  };
}

function visitForm(encoded: string, fields: SecretFields, visitor: Visitor): string {
  const pairs = Array.from(new URLSearchParams(encoded), ([name, value]) => {
    if (name === '_target' || value === 'true' || value === 'false') return [name, value];
    return [name, fields.has(name) ? visitor.secret(value) : visitor.other(value)];
  });
  return new URLSearchParams(pairs).toString();
}

/** Statics as they are, or a `p` table of them. Anything else under those keys is no template, and is left out. */
function plainStatics(value: unknown): unknown {
  const isStatics = (item: unknown): boolean => Array.isArray(item) && item.every((part) => typeof part === 'string');
  return typeof value === 'number' || isStatics(value) || (isObject(value) && Object.values(value).every(isStatics))
    ? value
    : REMOVED;
}
