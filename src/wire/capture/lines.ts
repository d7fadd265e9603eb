import { clip } from '../../common/units';
import { linkTopic } from '../trace/link';
import type { Trace } from '../trace/trace';
import { preview } from '../trace/value';
import { type Exchange, newExchange } from './exchange';
import type { Mounts } from './mounts';
import type { Timeline } from './timeline';

const MAX_SUMMARY = 160;

/** Which of the server's work without frames is listed. */
export interface Page {
  since: number;
  /** Such as `localhost:4000`. Without it, requests to any host are listed. */
  host?: string;
}

/** Lays the server's traces over the socket's timeline. They arrive apart and in any order, so it starts afresh each time. */
export class Lines {
  #serverLines = new WeakMap<Trace, Exchange>();

  constructor(
    private readonly timeline: Timeline,
    private readonly mounts: Mounts,
  ) {}

  list(traces: Trace[], page: Page): Exchange[] {
    const { exchanges } = this.timeline;
    const folded = foldRefusals(exchanges);
    if (traces.length === 0) return folded;
    const byTopic = groupByTopic(exchanges);
    const ofViews = [...groupByTopic(traces)]
      .filter(([topic]) => byTopic.has(topic) || this.mounts.at(topic, Infinity))
      .flatMap(([topic, own]) => linkTopic(byTopic.get(topic) ?? [], own));
    const linked = new Set(exchanges.map(({ trace }) => trace));
    const frameless = [
      ...traces.filter((trace) => isRequestTo(trace, page.host)),
      ...ofViews.filter((trace) => trace.cause.kind === 'info' && !linked.has(trace)),
    ];
    const listed = frameless.filter(({ time }) => time >= page.since).sort((a, b) => a.time - b.time);
    return merge(
      folded,
      listed.map((trace) => this.#lineOf(trace)),
    );
  }

  #lineOf(trace: Trace): Exchange {
    const line = this.#serverLines.get(trace) ?? this.#newLine(trace);
    const { crash, response } = trace;
    if (response) line.labels = [[response.status, response.location].filter(Boolean).join(' → ')].filter(Boolean);
    line.status = crash ? 'crashed' : (response?.status ?? 0) >= 400 ? 'error' : 'ok';
    return line;
  }

  #newLine(trace: Trace): Exchange {
    const { cause, time, module, topic = '' } = trace;
    const [kind, name, summary] =
      cause.kind === 'request'
        ? (['request', cause.method, clip(cause.path, MAX_SUMMARY)] as const)
        : (['server', ...infoOf(trace)] as const);
    const line = newExchange(++this.timeline.lastId, { kind, name, summary, time, number: 0 });
    this.#serverLines.set(trace, Object.assign(line, { trace, topic, view: module }));
    return line;
  }
}

function infoOf({ cause }: Trace): [name: string, summary: string] {
  return cause.kind === 'info' ? [cause.callback, preview(cause.message ?? '', MAX_SUMMARY)] : [cause.kind, ''];
}

function isRequestTo({ cause }: Trace, host: string | undefined): boolean {
  return cause.kind === 'request' && [undefined, cause.host, `${cause.host}:${cause.port}`].includes(host);
}

function groupByTopic<Item extends { topic: string | undefined }>(items: Item[]): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    if (!item.topic) continue;
    const group = groups.get(item.topic) ?? [];
    groups.set(item.topic, group);
    group.push(item);
  }
  return groups;
}

/** A server's line takes the number of the last frame before it. */
function merge(exchanges: Exchange[], serverLines: Exchange[]): Exchange[] {
  const lines: Exchange[] = [];
  let next = 0;
  for (const line of serverLines) {
    for (let before = exchanges[next]; before && before.time <= line.time; before = exchanges[++next])
      lines.push(before);
    const last = lines.at(-1);
    line.number = last?.received?.number ?? last?.number ?? 0;
    lines.push(line);
  }
  return lines.concat(exchanges.slice(next));
}

/** A client tries a refused join again for ever. Its tries stand under the first, until one goes another way. */
function foldRefusals(exchanges: Exchange[]): Exchange[] {
  const firsts = new Map<string, Exchange>();
  return exchanges.filter((exchange) => {
    const { topic, refusal, status } = exchange;
    if (refusal === undefined) {
      if (status === 'ok' && firsts.size > 0) firsts.delete(topic);
      return true;
    }
    const first = firsts.get(topic);
    const isRepeat = first?.refusal === refusal && first.view === exchange.view;
    exchange.repeats = [];
    if (isRepeat) first.repeats?.push(exchange);
    else firsts.set(topic, exchange);
    return !isRepeat;
  });
}
