import { once } from 'node:events';
import { createServer, type IncomingMessage, request as forward, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocket, WebSocketServer } from 'ws';
import { type Exchange, type Frame, readFrame, type SocketExchange } from './traffic';

const KEPT_HEADERS = ['content-type', 'location'];
/** A shorter gap between two answers is the machine's doing, and not the app's. */
const SHORTEST_PAUSE_MS = 150;

/** Stands between the browser and the real app in one case, and keeps what `Playback` needs to replace the app. */
export class Capture {
  readonly traffic: Exchange[] = [];
  /** How many of the case's actions have begun. */
  action = 0;
  #lastHeard = Date.now();
  readonly #server = createServer((request, response) => this.#relayRequest(request, response));
  readonly #sockets = new WebSocketServer({ server: this.#server });

  private constructor(private readonly app: string) {
    this.#sockets.on('connection', (socket, request) => this.#relaySocket(socket, request));
  }

  static async start(app: string): Promise<Capture> {
    const capture = new Capture(app);
    await once(capture.#server.listen(0, '127.0.0.1'), 'listening');
    return capture;
  }

  get url(): string {
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}`;
  }

  /** Milliseconds since anything passed. */
  get silence(): number {
    return Date.now() - this.#lastHeard;
  }

  async close(): Promise<void> {
    for (const socket of this.#sockets.clients) socket.terminate();
    this.#server.close().closeAllConnections();
    await once(this.#server, 'close');
  }

  #relayRequest(request: IncomingMessage, response: ServerResponse): void {
    const { method, url = '/' } = request;
    const { action } = this;
    const headers = { ...request.headers, 'accept-encoding': 'identity' };
    this.#lastHeard = Date.now();
    const sent = forward(this.app + url, { method, headers }, async (answer) => {
      const body = Buffer.concat(await answer.toArray());
      const status = answer.statusCode ?? 0;
      response.writeHead(status, answer.headers).end(body);
      this.#lastHeard = Date.now();
      if (url.startsWith('/assets/')) return;
      const kept = Object.entries(answer.headers).filter(([name]) => KEPT_HEADERS.includes(name));
      const navigates = request.headers['sec-fetch-dest'] === 'document' && !answer.headers.location;
      this.traffic.push({
        action,
        request: `${method} ${url}`,
        status,
        headers: Object.fromEntries(kept) as Record<string, string>,
        body: body.toString(),
        ...(navigates && { navigates }),
      });
    });
    request.pipe(sent.on('error', () => response.destroy()));
  }

  #relaySocket(browser: WebSocket, request: IncomingMessage): void {
    const headers = { cookie: request.headers.cookie ?? '' };
    const app = new WebSocket(this.app.replace('http', 'ws') + request.url, { headers });
    const exchanges: SocketExchange[] = [];
    let lastFrame = Date.now();

    browser.pause();
    app.on('open', () => browser.resume()).on('error', () => browser.terminate());
    browser.on('close', () => app.close());
    browser.on('message', (data: Buffer, binary) => {
      app.send(data, { binary });
      const frame = readFrame(data, binary);
      if (frame[3] === 'heartbeat') return;
      lastFrame = this.#lastHeard = Date.now();
      const exchange = { action: this.action, sent: repeatable(frame), answers: [] };
      exchanges.push(exchange);
      this.traffic.push(exchange);
    });
    app.on('message', (data: Buffer, binary) => {
      browser.send(data, { binary });
      const frame = readFrame(data, binary);
      const cause = causeOf(frame, exchanges);
      if (!cause) return;
      const pause = Date.now() - lastFrame;
      if (pause >= SHORTEST_PAUSE_MS && hasReply(cause)) cause.answers.push(Math.round(pause / 100) * 100);
      cause.answers.push(frame);
      lastFrame = this.#lastHeard = Date.now();
    });
  }
}

/** A reply names its cause. A push comes from the frame that its channel is handling, or else follows the last one. */
function causeOf([, ref, topic, event]: Frame, exchanges: SocketExchange[]): SocketExchange | undefined {
  if (event === 'phx_reply') return exchanges.find(({ sent }) => sent[1] === ref);
  const handled = exchanges.find((each) => each.sent[2] === topic && each.sent[3] !== 'phx_leave' && !hasReply(each));
  return handled ?? exchanges.at(-1);
}

function hasReply({ answers }: SocketExchange): boolean {
  return answers.some((answer) => typeof answer !== 'number' && answer[3] === 'phx_reply');
}

/** Leaves out a join's tokens, and the port in an address. */
function repeatable([joinRef, ref, topic, event, payload]: Frame): Frame {
  if (event !== 'phx_join' && event !== 'live_patch') return [joinRef, ref, topic, event, payload];
  const addresses = Object.entries(payload as object)
    .filter(([key]) => key === 'url' || key === 'redirect')
    .map(([key, address]) => [key, String(address).replace(/^http:\/\/[^/]+/, '')]);
  return [joinRef, ref, topic, event, Object.fromEntries(addresses)];
}
