import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { type DefaultTreeAdapterMap, parseFragment } from 'parse5';
import type { SocketEvent } from '../frames/events';
import { readHar, readHarFile } from '../capture/har-read';

const ROOT = fileURLToPath(new URL('../../../fixtures/wire/', import.meta.url));
const BOOKKEEPING = /^data-phx-(id|component|view|stream|root-id|session|static)$/;

/** Such as `1.2.10/counter`. */
export const CAPTURES = readdirSync(ROOT, { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.har'))
  .map((file) => file.slice(0, -'.har'.length).replaceAll('\\', '/'))
  .sort();

export const harPath = (name: string): string => `${ROOT}${name}.har`;
export const eventsOf = (name: string): SocketEvent[] => readHar(readFileSync(harPath(name), 'utf8'));

export function checkpointsOf(name: string): { after: number; topic: string; html: string }[] {
  return JSON.parse(readFileSync(`${ROOT}${name}.expected.json`, 'utf8'));
}

/** HTML as a tree, without attribute order, blank text, an empty class or the client's bookkeeping. */
export function comparable(html: string | undefined): unknown {
  return html === undefined ? undefined : parseFragment(html).childNodes.flatMap(simplify);
}

function simplify(node: DefaultTreeAdapterMap['childNode']): unknown[] {
  if ('value' in node) return node.value.trim() ? [node.value] : [];
  if (!('tagName' in node)) return 'data' in node ? [{ comment: node.data }] : [];
  const kept = node.attrs.filter(({ name, value }) => !BOOKKEEPING.test(name) && (name !== 'class' || value));
  const attrs = kept.map(({ name, value }) => `${name}=${value}`).sort();
  return [
    { tag: node.tagName, attrs, children: ('content' in node ? node.content : node).childNodes.flatMap(simplify) },
  ];
}

/** Writes traffic for one view, `lv:a`, on one socket. Each frame is 10 ms after the last. */
export class Script {
  events: SocketEvent[] = [];
  time = 1_800_000_000_000;
  ref = 0;
  joinRef = '1';

  constructor(url = 'ws://localhost/live/websocket?vsn=2.0.0') {
    this.events.push({ kind: 'open', socket: 's', time: this.time, url, transport: 'websocket' });
  }

  raw(direction: 'sent' | 'received', data: string | Uint8Array) {
    this.events.push({ kind: 'frame', socket: 's', time: (this.time += 10), direction, data });
    return this;
  }

  send(event: string, payload: unknown) {
    return this.raw('sent', JSON.stringify([this.joinRef, String(++this.ref), 'lv:a', event, payload]));
  }

  reply(response: unknown, status = 'ok') {
    return this.raw(
      'received',
      JSON.stringify([this.joinRef, String(this.ref), 'lv:a', 'phx_reply', { status, response }]),
    );
  }

  push(event: string, payload: unknown) {
    return this.raw('received', JSON.stringify([this.joinRef, null, 'lv:a', event, payload]));
  }

  askToJoin(mounts = 0) {
    this.joinRef = String(this.ref + 1);
    return this.send('phx_join', { url: 'http://localhost/', params: { _mounts: mounts } });
  }

  join(rendered: unknown, mounts = 0) {
    return this.askToJoin(mounts).reply({ rendered });
  }

  click(event: string, diff: unknown) {
    return this.send('event', { type: 'click', event, value: {} }).reply({ diff });
  }

  change(fields: Record<string, string>, diff: unknown = {}) {
    const value = new URLSearchParams(fields).toString();
    return this.send('event', {
      type: 'form',
      event: 'validate',
      value,
      meta: { _target: Object.keys(fields)[0] },
    }).reply({ diff });
  }

  wait(ms: number) {
    this.time += ms;
    return this;
  }
}

/** The LiveView versions of the captures that have the server's side. */
export const SERVED = ['1.0.19', '1.2.10'];
export const servedPath = (version: string): string => `${ROOT}../server/${version}.har`;
export const servedFile = (version = '1.2.10') => readHarFile(readFileSync(servedPath(version), 'utf8'));

/** Adds a live reload socket to the traffic. */
export function liveReload(script: Script) {
  const socket = 'reload';
  const url = 'ws://localhost/phoenix/live_reload/socket/websocket?vsn=2.0.0';
  script.events.push({ kind: 'open', socket, time: script.time, url, transport: 'websocket' });
  let ref = 0;
  const frame = (direction: 'sent' | 'received', own: string | null, event: string, payload: unknown) => {
    const data = JSON.stringify([own, own, 'phoenix:live_reload', event, payload]);
    script.events.push({ kind: 'frame', socket, time: (script.time += 10), direction, data });
  };
  return {
    join(status: string, response: object) {
      frame('sent', String(++ref), 'phx_join', {});
      frame('received', String(ref), 'phx_reply', { status, response });
    },
    log: (msg: string) => frame('received', null, 'log', { level: 'debug', msg }),
  };
}
