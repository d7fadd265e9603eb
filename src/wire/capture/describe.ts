import { isObject, type JsonObject, objectOf, textOf } from '../../common/json';
import { isCardNumber } from '../../secrets/spellings';
import { clip, counted, formatBytes } from '../../common/units';
import type { Kind } from './exchange';
import { formEventOf } from '../frames/form';
import { type Direction, type Message, responseOf } from '../frames/frame';
import { diffOf, isRejoin, isUploadTopic, isViewTopic } from '../frames/live-view';
import { scrubPatterns } from '../../secrets/scrub';
import { isSecretName } from '../../secrets/names';
import { LIVE_RELOAD_TOPIC } from '../frames/transport';

export const REJOIN = 'rejoin';
const MAX_SUMMARY = 160;
const MASK = '••••';
const STASH_PREFIX = 'live-stash:';

export interface Description {
  kind: Kind;
  name: string;
  summary: string;
  labels: string[];
}

/** How the message that starts an exchange reads in the timeline. */
export function describe(message: Message, direction: Direction): Description {
  const [kind, name, summary = '', labels = []] = classify(message, direction, objectOf(message.payload));
  return {
    kind,
    name: clip(name, MAX_SUMMARY),
    summary: clip(summary, MAX_SUMMARY),
    labels: [...labels, ...diffLabels(message)],
  };
}

/** What a reply adds to the line of its push. */
export function describeReply(reply: Message): { redirects: boolean; labels: string[] } {
  const response = responseOf(reply);
  const target = isViewTopic(reply.topic) ? (response.redirect ?? response.live_redirect) : undefined;
  const labels = diffLabels(reply);
  if (target) labels.push(`→ ${pathOf(objectOf(target).to)}`);
  if (typeof response.reason === 'string') labels.push(response.reason);
  return { redirects: Boolean(target), labels: labels.map((label) => clip(label, MAX_SUMMARY)) };
}

/** Phoenix and LiveView give a `reason`, live reload a `message`, and an app's channel whatever it likes. */
export function refusalIn(reply: Message): string {
  const response = responseOf(reply);
  const rest = Object.keys(response).length > 0 ? show('', response, 0) : 'no reason given';
  return scrubPatterns(clip(textOf(response.reason) ?? textOf(response.message) ?? rest, MAX_SUMMARY));
}

/** An event's params as names and values, with forms decoded. Values with secret names are masked. */
export function paramsOf(message: Message): [name: string, value: string][] {
  const payload = objectOf(message.payload);
  const form = formEventOf(message);
  const params =
    message.event === 'event' ? payload.value : message.event === 'phx_join' ? (payload.params ?? payload) : payload;
  // A click always sends its element's `value`, which is nearly always empty.
  const pairs =
    form?.fields ?? Object.entries(objectOf(params)).filter(([name, value]) => name !== 'value' || value !== '');
  return pairs.map(([name, value]) => [name, show(name, value, 0)]);
}

function show(name: string, value: unknown, depth: number): string {
  if (value !== '' && (isSecretName(name) || (typeof value === 'string' && isCardNumber(value)))) return MASK;
  if (typeof value !== 'object' || value === null) return String(value);
  if (depth > 2) return '…';
  if (Array.isArray(value))
    return `[${value
      .slice(0, MAX_SUMMARY)
      .map((item) => show('', item, depth + 1))
      .join(', ')}]`;
  return `{${Object.entries(value)
    .map(([key, item]) => `${key}: ${show(key, item, depth + 1)}`)
    .join(', ')}}`;
}

type Classified = [kind: Kind, name: string, summary?: string, labels?: string[]];

function classify(message: Message, direction: Direction, payload: JsonObject): Classified {
  const { topic, event } = message;
  if (topic === 'phoenix') return ['heartbeat', 'heartbeat'];
  if (topic === LIVE_RELOAD_TOPIC) return ['reload', event];
  if (event === 'phx_error') return ['crash', 'crash', textOf(payload.reason)];
  if (isUploadTopic(topic)) return ['upload', event.replace('phx_', 'upload '), summarize(message)];
  if (event === 'phx_join') return classifyJoin(message, payload);
  if (event === 'phx_leave' || event === 'phx_close') return ['internal', event.replace('phx_', '')];
  if (event === 'phx_reply') return ['internal', 'reply', 'Its push is not in the capture.'];
  return isViewTopic(topic) ? classifyInView(message, direction, payload) : ['channel', event, summarize(message)];
}

function classifyInView(message: Message, direction: Direction, payload: JsonObject): Classified {
  const { event } = message;
  if (/^(live_patch|live_redirect|redirect)$/.test(event))
    return ['redirect', event, pathOf(payload.url ?? payload.to)];
  if (event === 'diff') return ['push', 'diff', summarizeDiff(payload)];
  if (event === 'allow_upload') return ['upload', event, fileNames(payload.entries)];
  if (event === 'progress') return ['upload', event, `${show('', payload.progress, 0)}%`];
  if (event.startsWith('cids_')) return ['internal', event, summarize(message)];
  if (event === 'event') return classifyEvent(message, payload);
  return [direction === 'sent' ? 'event' : 'push', event, summarize(message)];
}

function classifyEvent(message: Message, payload: JsonObject): Classified {
  const form = formEventOf(message);
  const type = form ? (form.isChange ? 'change' : 'submit') : (textOf(payload.type) ?? 'event');
  const files = fileNames(Object.values(objectOf(payload.uploads)).flat());
  const name = textOf(payload.event) ?? message.event;
  return ['event', name, files || summarize(message, form?.target), [clip(type, MAX_SUMMARY)]];
}

function classifyJoin(message: Message, payload: JsonObject): Classified {
  if (!isViewTopic(message.topic)) return ['join', 'join', summarize(message)];
  const { liveStash } = objectOf(payload.params);
  const name = isRejoin(message) ? REJOIN : payload.redirect ? 'navigate' : 'join';
  const path = pathOf(payload.url ?? payload.redirect);
  if (!isObject(liveStash)) return ['join', name, path];
  const returned = liveStash.stashedState
    ? 'returns its state'
    : liveStash.stashId
      ? 'returns its stash id'
      : 'nothing stashed';
  return ['join', name, path, [`LiveStash: ${returned}`]];
}

/** The changed field comes first, since the line is cut short. */
function summarize(message: Message, first?: string): string {
  if (message.payload instanceof Uint8Array) return `${formatBytes(message.payload.length)} of binary data`;
  const params = lastOfEach(paramsOf(message)).sort(([a], [b]) => Number(b === first) - Number(a === first));
  return params.map(([name, value]) => `${name}=${clip(value, MAX_SUMMARY)}`).join('  ');
}

/** As Plug reads a form: a ticked box comes after its hidden twin, and wins. */
function lastOfEach(params: [string, string][]): [string, string][] {
  return [...new Map(params.map((pair, index) => [pair[0].endsWith('[]') ? index : pair[0], pair])).values()];
}

function summarizeDiff(diff: JsonObject): string {
  const dynamics = Object.keys(diff).filter((key) => /^\d/.test(key)).length;
  const components = Object.keys(objectOf(diff.c)).length;
  const parts = [dynamics > 0 && counted(dynamics, 'dynamic'), components > 0 && counted(components, 'component')];
  return parts.filter(Boolean).join(', ');
}

function diffLabels(message: Message): string[] {
  const events = diffOf(message)?.e;
  if (!Array.isArray(events)) return [];
  const names = new Set(events.flatMap((event) => (Array.isArray(event) ? (textOf(event[0]) ?? []) : [])));
  return Array.from(names, (name) => {
    return clip(
      name.startsWith(STASH_PREFIX) ? `LiveStash: ${name.slice(STASH_PREFIX.length)}` : `push_event ${name}`,
      MAX_SUMMARY,
    );
  });
}

function fileNames(entries: unknown): string {
  return Array.isArray(entries) ? entries.flatMap((entry) => textOf(objectOf(entry).name) ?? []).join(', ') : '';
}

function pathOf(url: unknown): string {
  return scrubPatterns(clip(textOf(url) ?? '', 10 * MAX_SUMMARY)).replace(/^https?:\/\/[^/]*/, '');
}
