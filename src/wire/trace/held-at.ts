import { type Exchange, isServerLine, lastNumber } from '../capture/exchange';
import type { Held } from './assigns';
import type { ServerLog } from './server-log';

/** The assigns of a view and its components after that message. Undefined if they were not collected. */
export function heldAt(lines: Exchange[], server: ServerLog, topic: string, number: number): Held | undefined {
  const ofView = lines.filter(({ trace }) => trace?.topic === topic);
  const isDone = (line: Exchange): boolean => (isServerLine(line) ? line.number < number : lastNumber(line) <= number);
  const done = ofView.filter(isDone).flatMap(({ trace }) => trace ?? []);
  const latest = done.reduce((most, trace) => (most && most.id > trace.id ? most : trace), done[0]);
  const isNow = done.length === ofView.length;
  return (isNow ? server.heldBy(latest?.process) : undefined) ?? latest?.after;
}
