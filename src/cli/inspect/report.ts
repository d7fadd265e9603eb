import { clip, counted, formatBytes } from '../../common/units';
import type { Capture } from '../../wire/capture/capture';
import { paramsOf } from '../../wire/capture/describe';
import { bytesOf, type Exchange, outcomeOf, roundTrip, targetOf } from '../../wire/capture/exchange';
import { type Finding, seenTimes } from '../../wire/findings/findings';
import { decodeFrame } from '../../wire/frames/frame';
import { printable } from '../terminal';

const HEADINGS = ['#', 'Time', 'Kind', 'Name', 'View', 'Reply', 'Bytes', 'Details'];
const RIGHT_ALIGNED = new Set(['#', 'Time', 'Reply', 'Bytes']);
const MAX_CELL = 40;
const MAX_RAW = 200;

export function textReport(capture: Capture, exchanges: Exchange[]): string {
  const start = capture.timeline.exchanges[0]?.time ?? 0;
  const rows = [HEADINGS, ...exchanges.map((exchange) => cellsOf(exchange, start).map(printable))];
  const widths = HEADINGS.map((_, column) => rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0));
  const pad = (cell: string, column: number): string => {
    if (column === HEADINGS.length - 1) return cell;
    return RIGHT_ALIGNED.has(HEADINGS[column] ?? '')
      ? cell.padStart(widths[column] ?? 0)
      : cell.padEnd(widths[column] ?? 0);
  };

  const hidden = capture.timeline.exchanges.length - exchanges.length;
  const totals = `${counted(capture.count, 'message')}, ${formatBytes(capture.bytes)}`;
  const findings = capture.findings.list();
  return [
    ...rows.map((row) => row.map(pad).join('  ').trimEnd()),
    '',
    hidden > 0 ? `${totals}; ${counted(hidden, 'line')} hidden (--all lists everything).` : `${totals}.`,
    findings.length === 0 ? 'No findings.' : `${counted(findings.length, 'finding')}:`,
    ...findings.flatMap(findingLines).map(printable),
    '',
  ].join('\n');
}

export function jsonReport(capture: Capture, exchanges: Exchange[]): string {
  const report = { messages: capture.count, timeline: exchanges.map(toJson), findings: capture.findings.list() };
  return `${JSON.stringify(report, null, 2)}\n`;
}

function cellsOf(exchange: Exchange, start: number): string[] {
  const { sent, received, kind, labels, summary, problem } = exchange;
  const raw = rawOf(exchange);
  const details = [
    ...labels.map((label) => `[${label}]`),
    summary,
    problem === summary ? '' : problem,
    raw && clip(raw, MAX_RAW),
  ];
  return [
    [sent?.number, received?.number].filter(Boolean).join('→'),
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
  const where = `${seenTimes(finding)}, at message ${finding.messages.join(', ')}.`;
  return ['', `* ${finding.title}`, `  ${finding.evidence} ${where}`, `  Cure: ${finding.cure}`];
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
  };
}

/** Only a frame that could not be read is printed as it is. */
function rawOf({ kind, sent, received }: Exchange): string | undefined {
  const data = kind === 'broken' ? (sent ?? received)?.event.data : undefined;
  return typeof data === 'object' ? Buffer.from(data).toString('hex') : data;
}
