// In development, phoenix_live_reload can stream the server's log to the page, on a socket of its own.
import { objectOf, textOf } from '../../common/json';
import { clip } from '../../common/units';
import { REMOVED } from '../../secrets/names';
import type { Message } from '../frames/frame';
import { LIVE_RELOAD_TOPIC } from '../frames/transport';
import { TraceMask } from '../trace/mask';
import type { Exchange, Frame, Kind, LogLine } from './exchange';

/** A line that comes this long after a message is done did not follow from it. */
const SILENCE_MS = 3000;
const MAX_LINES = 500;
const MAX_LENGTH = 20_000;
const LOGS_NOTHING: readonly Kind[] = ['reload', 'heartbeat', 'connection', 'internal', 'broken'];
// eslint-disable-next-line no-control-regex
const COLOURS = /\u001b\[[\d;]*m/g;

const mask = new TraceMask();

/** Undefined too for a line that was emptied when its capture was saved. */
export function logLineIn({ topic, event, payload }: Message, frame: Frame): LogLine | undefined {
  if (topic !== LIVE_RELOAD_TOPIC || event !== 'log') return undefined;
  const { level, msg } = objectOf(payload);
  if (typeof msg !== 'string' || msg === REMOVED) return undefined;
  const text = clip(
    mask.text(
      msg
        .slice(0, 2 * MAX_LENGTH)
        .replace(COLOURS, '')
        .trim(),
    ),
    MAX_LENGTH,
  );
  return { time: frame.event.time, level: textOf(level) ?? 'info', text };
}

/** Puts the line under the last message before it. Those of a crash go under the event that crashed, too. */
export function noteLogLine(line: LogLine, exchanges: Exchange[]): void {
  const recent = exchanges.slice(-2 * MAX_LINES).filter(({ kind }) => !LOGS_NOTHING.includes(kind));
  const last = recent.at(-1);
  if (!last || (last.status !== 'waiting' && line.time - (last.received?.event.time ?? last.time) > SILENCE_MS)) return;
  const culprit = last.kind === 'crash' && recent.at(-2)?.status === 'crashed' ? recent.at(-2) : undefined;
  last.log ??= culprit ? (culprit.log ??= []) : [];
  if (last.log.length < MAX_LINES) last.log.push(line);
}
