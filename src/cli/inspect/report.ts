import { clip, counted, formatBytes } from '../../common/units';
import type { Capture } from '../../wire/capture/capture';
import { paramsOf } from '../../wire/capture/describe';
import {
  bytesOf,
  type Exchange,
  markOf,
  outcomeOf,
  refusalText,
  roundTrip,
  targetOf,
} from '../../wire/capture/exchange';
import { type Finding, marksOf, seenTimes } from '../../wire/findings/finding';
import { decodeFrame } from '../../wire/frames/frame';
import { printable } from '../terminal';
import { logLines, traceJson, traceLines } from './server-report';

const HEADINGS = ['#', 'Time', 'Kind', 'Name', 'View', 'Reply', 'Bytes', 'Details'];
const RIGHT_ALIGNED = new Set(['#', 'Time', 'Reply', 'Bytes']);
const MAX_CELL = 40;
const MAX_RAW = 200;
const INDENT = ' '.repeat(8);

export function textReport(capture: Capture, exchanges: Exchange[], notes: string[]): string {
  const start = capture.lines()[0]?.time ?? 0;
  const rows = [HEADINGS, ...exchanges.map((exchange) => cellsOf(exchange, start).map(printable))];
  const widths = HEADINGS.map((_, column) => rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0));
  const pad = (cell: string, column: number): string => {
    if (column === HEADINGS.length - 1) return cell;
    return RIGHT_ALIGNED.has(HEADINGS[column] ?? '')
      ? cell.padStart(widths[column] ?? 0)
      : cell.padEnd(widths[column] ?? 0);
  };

  const hidden = capture.lines().length - exchanges.length;
  const totals = `${counted(capture.count, 'message')}, ${formatBytes(capture.bytes)}`;
  const findings = capture.allFindings();
  const below = [[], ...serverSides(exchanges)];
  return [
    ...rows.flatMap((row, index) => [row.map(pad).join('  ').trimEnd(), ...(below[index] ?? [])]),
    '',
    hidden > 0 ? `${totals}; ${counted(hidden, 'line')} hidden (--all lists everything).` : `${totals}.`,
    ...allNotes(capture, notes).map(printable),
    ...(findings.length > 0
      ? [`${counted(findings.length, 'finding')}:`]
      : capture.lines().some(markOf)
        ? ['No findings.']
        : []),
    ...findings.flatMap(findingLines).map(printable),
    '',
  ].join('\n');
}

export function jsonReport(capture: Capture, exchanges: Exchange[], notes: string[]): string {
  const timeline = exchanges.map(toJson);
  const report = {
    messages: capture.count,
    timeline,
    findings: capture.allFindings(),
    notes: allNotes(capture, notes),
  };
  return `${JSON.stringify(report, null, 2)}\n`;
}

function allNotes({ server: { dropped } }: Capture, notes: string[]): string[] {
  if (dropped === 0) return notes;
  return [
    ...notes,
    `The server's side lacks ${counted(dropped, 'event')}, dropped under load or unreadable in the file.`,
  ];
}

/** Work that sent several messages is printed under the first. */
function serverSides(exchanges: Exchange[]): string[][] {
  const printed = new Set<unknown>();
  const isNew = (part: unknown): boolean => !printed.has(part) && Boolean(printed.add(part));
  return exchanges.map((exchange) => {
    const { trace, log } = exchange;
    const lines = [
      ...(trace && isNew(trace) ? traceLines(trace) : []),
      ...(log && isNew(log) ? logLines(exchange) : []),
    ];
    return lines.map((line) => INDENT + printable(line));
  });
}

function cellsOf(exchange: Exchange, start: number): string[] {
  const { sent, received, kind, labels, summary, problem } = exchange;
  const raw = rawOf(exchange);
  const details = [
    ...labels.map((label) => `[${label}]`),
    summary,
    refusalText(exchange),
    problem === summary ? '' : problem,
    raw && clip(raw, MAX_RAW),
  ];
  return [
    [sent?.number, received?.number].filter(Boolean).join('→') || markOf(exchange),
    `${((exchange.time - start) / 1000).toFixed(3)} s`,
    kind,
    clip(exchange.name, MAX_CELL),
    clip(targetOf(exchange), MAX_CELL),
    outcomeOf(exchange),
    sent || received ? formatBytes(bytesOf(exchange)) : '',
    details.filter(Boolean).join(' '),
  ];
}

function findingLines(finding: Finding): string[] {
  const where = `${seenTimes(finding)}, at ${finding.messages.length > 0 ? 'message' : 'line'} ${marksOf(finding).join(', ')}.`;
  return ['', `* ${finding.title}`, `  ${finding.evidence}`, `  ${where}`, `  Cure: ${finding.cure}`];
}

function toJson(exchange: Exchange): object {
  const { sent, received, kind, name, topic, view, cid, labels, summary, status, problem } = exchange;
  const decoded = sent && decodeFrame(sent.event.data, 'sent');
  const ms = roundTrip(exchange);
  return {
    sent: sent?.number,
    received: received?.number,
    time: new Date(exchange.time).toISOString(),
    ...{ kind, name, topic, view, cid, labels, summary, status },
    params: decoded?.ok ? paramsOf(decoded.message) : undefined,
    roundTripMs: ms === undefined ? undefined : Math.round(ms * 10) / 10,
    bytes: bytesOf(exchange),
    problem,
    raw: rawOf(exchange),
    refusal: exchange.refusal,
    repeats: exchange.repeats?.map(({ number }) => number),
    server: exchange.trace && traceJson(exchange.trace),
    log: exchange.log?.map(({ level, text }) => ({ level, text })),
  };
}

/** Only a frame that could not be read is printed as it is. */
function rawOf({ kind, sent, received }: Exchange): string | undefined {
  const data = kind === 'broken' ? (sent ?? received)?.event.data : undefined;
  return typeof data === 'object' ? Buffer.from(data).toString('hex') : data;
}
