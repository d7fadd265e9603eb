import { clip, counted, formatBytes } from '../../common/units';
import { type Exchange, isServerLine, markOf } from '../capture/exchange';
import type { Crash } from '../trace/events';
import {
  crashText,
  formatMs,
  placeOf,
  type QueryGroup,
  queryGroups,
  queryName,
  shortSql,
  type Trace,
} from '../trace/trace';
import { type Finding, type FindingKind, FindingSet } from './finding';
import type { Findings } from './findings';
import { type Streak, TYPING, type Typing } from './typing';

/** Three can be one row's three preloads of the same table. */
const LOOP_RUNS = 4;
const SLOW_QUERY_MS = 250;
const LARGE_ASSIGN_BYTES = 1_000_000;
const MAX_QUOTED = 160;
const TRANSACTION_CONTROL = /^\s*(?:begin|commit|rollback|savepoint|release)\b/i;

interface Fault {
  kind: FindingKind;
  title: string;
  badness: number;
  evidence: string;
}

/** A trace is looked at again only when it has grown. */
const judged = new WeakMap<Trace, { size: number; faults: Fault[] }>();

/** The findings of the traffic, then those that take the server's side to see. */
export function withServerFindings(traffic: Findings, lines: Exchange[]): Finding[] {
  const traced = lines.filter(({ trace }) => trace);
  const found = new FindingSet();
  const seen = new Set<Trace>();
  for (const line of traced) {
    if (!line.trace || seen.has(line.trace)) continue;
    seen.add(line.trace);
    for (const { kind, title, badness, evidence } of faultsOf(line.trace))
      found.note(kind, title, isServerLine(line) ? markOf(line) : line.number, badness, evidence);
  }
  noteKeystrokeQueries(found, traced, traffic.typing);
  return [...traffic.list().map((finding) => withException(finding, traced)), ...found.list()];
}

export function isLoop({ sql, runs }: QueryGroup): boolean {
  return runs.length >= LOOP_RUNS && !TRANSACTION_CONTROL.test(sql);
}

function faultsOf(trace: Trace): Fault[] {
  const known = judged.get(trace);
  if (known?.size === trace.size) return known.faults;
  const groups = queryGroups(trace);
  const faults = [...loops(trace, groups), ...slowQueries(trace, groups), ...largeAssigns(trace), ...failure(trace)];
  judged.set(trace, { size: trace.size, faults });
  return faults;
}

function loops({ module }: Trace, groups: QueryGroup[]): Fault[] {
  return groups.filter(isLoop).map((group) => ({
    kind: 'n-plus-one',
    title: `${queryName(group)} runs in a loop (N+1) in ${module}`,
    badness: group.runs.length,
    evidence: `One statement ran ${group.runs.length} times${from(group)}, for ${formatMs(group.ms)} in all: ${quoted(group)}`,
  }));
}

function slowQueries({ module }: Trace, groups: QueryGroup[]): Fault[] {
  return groups.flatMap((group): Fault[] => {
    const ms = Math.max(...group.runs.map((run) => run.ms));
    if (ms < SLOW_QUERY_MS) return [];
    const evidence = `It took ${formatMs(ms)}${from(group)}: ${quoted(group)}`;
    return [{ kind: 'slow-query', title: `${queryName(group)} is slow in ${module}`, badness: ms, evidence }];
  });
}

/** A request's assigns are gone with its response, so only a view's count. Each counts where it was set or first seen. */
function largeAssigns({ process, before, after }: Trace): Fault[] {
  if (process === undefined || after === before) return [];
  return [...(after ?? [])].flatMap(([cid, { module, assigns }]) =>
    [...assigns.values()]
      .filter((assign) => assign.bytes >= LARGE_ASSIGN_BYTES && assign !== before?.get(cid)?.assigns.get(assign.name))
      .map(({ name, bytes }): Fault => {
        const evidence = `It is ${formatBytes(bytes)} in Erlang's external format, and stays in the view's process.`;
        return { kind: 'large-assign', title: `@${name} is very large in ${module}`, badness: bytes, evidence };
      }),
  );
}

/** An exception that stands for a 404 or the like is how Phoenix gives that answer. */
function failure({ cause, crash, response, module }: Trace): Fault[] {
  if (cause.kind !== 'request' || !crash || (response?.status ?? 500) < 500) return [];
  const title = `A ${cause.method} request crashed in ${module}`;
  return [{ kind: 'request-crash', title, badness: 0, evidence: inShort(crash) }];
}

function noteKeystrokeQueries(found: FindingSet, lines: Exchange[], typing: Typing): void {
  const counts = new Map<Streak, { events: number; queries: number }>();
  for (const line of lines) {
    const streak = typing.streakOf(line);
    const [group] = streak?.isEveryKey && line.trace ? queryGroups(line.trace) : [];
    if (!streak || !group) continue;
    const { events = 0, queries = 0 } = counts.get(streak) ?? {};
    const sum = { events: events + 1, queries: queries + (line.trace?.queries.length ?? 0) };
    counts.set(streak, sum);
    if (sum.events < TYPING.events) continue;
    const evidence = `${counted(sum.events, 'keystroke')} in a row ran ${sum.queries} queries, such as this one${from(group)}: ${quoted(group)}`;
    found.note(
      'keystroke-query',
      `${streak.field} runs a query on every keystroke`,
      streak.first,
      sum.queries,
      evidence,
    );
  }
}

function withException(finding: Finding, lines: Exchange[]): Finding {
  if (finding.kind !== 'crash') return finding;
  const crash = lines.find(({ number, trace }) => trace?.crash && finding.messages.includes(number))?.trace?.crash;
  if (!crash) return finding;
  const frame = crash.stack.find(({ inProject }) => inProject);
  return {
    ...finding,
    evidence: `${finding.evidence} ${inShort(crash)}`,
    cure: `Start at ${frame ? placeOf(frame) : 'the top of the stack'}. The server's side of the message has the stack, the params and the assigns before the crash.`,
  };
}

function from({ callers }: QueryGroup): string {
  const places = [...new Set(callers.map(placeOf))].slice(0, 2);
  return places.length > 0 ? ` from ${places.join(', called by ')}` : '';
}

function quoted({ sql }: QueryGroup): string {
  return clip(shortSql(sql), MAX_QUOTED);
}

function inShort(crash: Crash): string {
  return clip(crashText(crash).replace(/\s+/g, ' ').trim(), MAX_QUOTED);
}
