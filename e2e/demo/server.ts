import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { dirname, extname, join } from 'node:path';
import { type WebSocket, WebSocketServer } from 'ws';
import { App, type DemoEvent } from './app';
import { Connection } from './engine/connection';
import { respond, servePage } from './engine/http';
import { LongPoll } from './engine/long-poll';
import { NotFound } from './engine/view';
import type { DemoOptions, Settings } from './options';
import { ROUTES } from './router';
import type { Store } from './store';

export type { DemoEvent, DemoOptions };

export interface Demo {
  /** The origin, with no slash at the end. */
  url: string;
  /** What reached the server, oldest first. */
  events: DemoEvent[];
  /** The data outside any sandbox. */
  store: Store;
  /** The open sandboxes, by their metadata. */
  sandboxes: ReadonlyMap<string, Store>;
  /** Empties the data and the log, and goes back to the starting options with `changes` on top. */
  reset(changes?: Partial<Settings>): void;
  /** Cuts every socket, as a network fault would. */
  dropSockets(): void;
  close(): Promise<void>;
}

const HOST = '127.0.0.1';
const INVALID_DATA = 1007;
const { resolve } = createRequire(import.meta.url);

const ASSETS = new Map<string, string>([
  ...['phoenix', 'phoenix_html', 'phoenix_live_view'].map(
    (name) => [`/assets/${name}.js`, join(dirname(resolve(name)), `${name}.js`)] as const,
  ),
  ...['app.js', 'base.css', 'controls.css', 'content.css', 'icon.svg'].map(
    (name) => [`/assets/${name}`, resolve(`./assets/${name}`)] as const,
  ),
]);
const TYPES: Record<string, string> = { '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

/** Starts a stand-in for a Phoenix server on loopback (docs/demo.md). */
export async function startDemo({ port = 0, ...options }: DemoOptions = {}): Promise<Demo> {
  const app = new App(ROUTES);
  app.reset(options);
  const longPoll = new LongPoll(app);
  const server = createServer((request, response) => {
    serve(app, longPoll, request, response).catch((error: Error) => {
      respond(response, error instanceof NotFound ? 404 : 500, error.message);
    });
  });
  await once(server.listen(port, HOST), 'listening');
  const sockets = new WebSocketServer({ server, path: '/live/websocket' });
  sockets.on('connection', (socket, request) => connect(app, socket, request));

  const dropSockets = (): void => {
    for (const socket of sockets.clients) socket.terminate();
    longPoll.dropAll();
  };
  return {
    url: `http://${HOST}:${(server.address() as AddressInfo).port}`,
    events: app.events,
    store: app.store,
    sandboxes: app.sandboxes.stores,
    reset: (changes) => app.reset({ ...options, ...changes }),
    dropSockets,
    close: async () => {
      const closed = new Promise((done) => server.close(done));
      dropSockets();
      server.closeAllConnections();
      await closed;
    },
  };
}

async function serve(app: App, longPoll: LongPoll, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const url = new URL(request.url ?? '/', `http://${HOST}`);
  const asset = ASSETS.get(url.pathname);
  if (asset) return respond(response, 200, await readFile(asset), `${TYPES[extname(asset)]}; charset=utf-8`);
  if (url.pathname === '/favicon.ico') return respond(response, 204, '');
  if (url.pathname === '/live/longpoll') return longPoll.serve(request, response, url);

  const { sandbox } = app.settings;
  const isSandboxCall = sandbox && url.pathname === '/sandbox' && ['POST', 'DELETE'].includes(request.method ?? '');
  if (!isSandboxCall) return servePage(app, request, response, url);
  const metadata = app.visitorOf(request).sandbox;
  app.events.push({ type: 'http', name: request.method ?? '', path: url.pathname, value: {}, sandbox: metadata });
  if (request.method === 'POST') return respond(response, 200, app.sandboxes.open(sandbox.timeoutMs));
  if (metadata) app.sandboxes.close(metadata);
  respond(response, metadata ? 200 : 410, '');
}

function connect(app: App, socket: WebSocket, request: IncomingMessage): void {
  const connection = new Connection(app, app.visitorOf(request), (frame) => socket.send(frame));
  socket.on('message', (data: Buffer, isBinary) => {
    try {
      connection.receive(isBinary ? data : data.toString());
    } catch {
      socket.close(INVALID_DATA, 'This is not a Phoenix v2 frame.');
    }
  });
  socket.on('error', () => socket.terminate());
  socket.on('close', () => connection.close());
}
