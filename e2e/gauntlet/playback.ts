import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { type WebSocket, WebSocketServer } from 'ws';
import { gauntletPath } from './cases';
import { type Exchange, type Frame, type HttpExchange, readFrame, type SocketExchange } from './traffic';

const MODULES = fileURLToPath(new URL('../../node_modules', import.meta.url));
const CLIENTS = ['phoenix', 'phoenix_html', 'phoenix_live_view'];
const ASSET_TYPES: Record<string, string> = { '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };
/** Whether the client sends these depends on timing. */
const OPTIONAL_EVENTS = ['heartbeat', 'phx_leave', 'cids_will_destroy', 'cids_destroyed'];

/** Stands in for a Phoenix app in one case, by giving each request and frame the answer that the real app gave. */
export class Playback {
  /** What the browser sent that the real app never got. */
  readonly unexpected: string[] = [];
  readonly #waiting: Set<Exchange>;
  readonly #answered = new Set<Exchange>();
  readonly #server = createServer((request, response) => void this.#serve(request, response));
  readonly #sockets = new WebSocketServer({ server: this.#server });

  private constructor(private readonly traffic: Exchange[]) {
    this.#waiting = new Set(traffic);
    this.#sockets.on('connection', (socket) => this.#converse(socket));
  }

  static async start(traffic: Exchange[]) {
    const playback = new Playback(traffic);
    await once(playback.#server.listen(0, '127.0.0.1'), 'listening');
    return playback;
  }

  get url() {
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}`;
  }

  /** What the real app had answered by the end of an action, and this one has not yet. */
  outstanding(action: number) {
    return this.traffic
      .filter((exchange) => exchange.action <= action && !this.#answered.has(exchange))
      .filter((exchange) => !('sent' in exchange && OPTIONAL_EVENTS.includes(exchange.sent[3])))
      .map(keyOf);
  }

  async close() {
    for (const socket of this.#sockets.clients) socket.terminate();
    this.#server.close().closeAllConnections();
    await once(this.#server, 'close');
  }

  #take<Found extends Exchange>(key: string) {
    const found = [...this.#waiting].find((exchange) => keyOf(exchange) === key);
    if (found) this.#waiting.delete(found);
    return found as Found | undefined;
  }

  async #serve(request: IncomingMessage, response: ServerResponse) {
    await request.toArray();
    const key = `${request.method} ${request.url}`;
    const exchange = this.#take<HttpExchange>(key);
    if (exchange) {
      response.writeHead(exchange.status, { ...exchange.headers, 'cache-control': 'no-store' }).end(exchange.body);
      return void this.#answered.add(exchange);
    }
    const file = /^GET \/assets\/([\w-]+\.\w+)$/.exec(key)?.[1];
    const asset = file && (await readFile(this.#assetPath(file)).catch(() => undefined));
    if (asset) return void response.writeHead(200, { 'content-type': ASSET_TYPES[path.extname(file)] }).end(asset);
    this.unexpected.push(key);
    response.writeHead(404).end();
  }

  #assetPath(file: string) {
    const name = path.basename(file, '.js');
    return CLIENTS.includes(name) ? path.join(MODULES, name, 'priv/static', file) : gauntletPath('assets', file);
  }

  #converse(socket: WebSocket) {
    /** From the recording's refs to this client's. */
    const refs = new Map<string | null, string | null>();
    const send = ([joinRef, ref, ...rest]: Frame) =>
      socket.send(JSON.stringify([refs.get(joinRef) ?? null, refs.get(ref) ?? null, ...rest]));

    socket.on('message', async (data: Buffer, isBinary) => {
      const frame = readFrame(data, isBinary);
      const exchange = this.#take<SocketExchange>(frameKey(frame));
      if (!exchange) {
        // On a slow machine, a debounced field also sends its half-typed text.
        if (!OPTIONAL_EVENTS.includes(frame[3]) && !this.#isHalfTyped(frame)) this.unexpected.push(frameKey(frame));
        return socket.send(JSON.stringify([...frame.slice(0, 3), 'phx_reply', { status: 'ok', response: {} }]));
      }
      refs.set(exchange.sent[1], frame[1]);
      for (const answer of exchange.answers) {
        if (typeof answer === 'number') await sleep(answer);
        else send(answer);
      }
      this.#answered.add(exchange);
    });
  }

  #isHalfTyped(frame: Frame) {
    const field = changedField(frame);
    return !!field && [...this.#waiting].some((later) => 'sent' in later && changedField(later.sent) === field);
  }
}

function keyOf(exchange: Exchange) {
  return 'sent' in exchange ? frameKey(exchange.sent) : exchange.request;
}

/** What a frame says, less what differs from run to run: refs, the port, and an upload's times. */
function frameKey([, , topic, name, payload]: Frame) {
  const { url, redirect, type, event, value, cid } = payload as Record<string, unknown>;
  const address = String(url ?? redirect ?? '').replace(/^http:\/\/[^/]+/, '');
  return `${topic} ${name} ${address || JSON.stringify({ type, event, value, cid })}`;
}

function changedField([, , , , payload]: Frame) {
  return (payload as { meta?: { _target?: string } }).meta?._target;
}
