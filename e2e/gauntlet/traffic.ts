import { readFileSync, writeFileSync } from 'node:fs';
import { gauntletPath } from './cases';

export type Frame = [joinRef: string | null, ref: string | null, topic: string, event: string, payload: unknown];

export interface HttpExchange {
  /** How many of the case's actions had begun. 0 is the opening of the page. */
  action: number;
  /** Such as `POST /session`. */
  request: string;
  status: number;
  headers: Record<string, string>;
  body: string;
  /** The browser left its page for this answer. */
  navigates?: true;
}

export interface SocketExchange {
  action: number;
  sent: Frame;
  /** The reply and the pushes that followed it. A number is a pause in milliseconds. */
  answers: (Frame | number)[];
}

export type Exchange = HttpExchange | SocketExchange;

export function readTraffic(name: string): Exchange[] {
  return JSON.parse(readFileSync(gauntletPath('traffic', `${name}.json`), 'utf8'));
}

export function writeTraffic(name: string, traffic: Exchange[]): void {
  const lines = traffic.map((exchange) => JSON.stringify(exchange));
  writeFileSync(gauntletPath('traffic', `${name}.json`), `[\n${lines.join(',\n')}\n]\n`);
}

/** A binary push is a kind, four lengths and four names. Its bytes are left out. */
export function readFrame(data: Buffer, isBinary: boolean): Frame {
  if (!isBinary) return JSON.parse(data.toString());
  let at = 5;
  const [joinRef, ref, topic, event] = [...data.subarray(1, at)].map((size) => data.toString('utf8', at, (at += size)));
  return [joinRef, ref, topic, event, {}];
}
