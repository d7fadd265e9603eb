import type { IncomingMessage, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import type { App } from '../app';
import { Connection } from './connection';
import { phxId } from './session';

const WINDOW_MS = 10_000;
const IDLE_MS = 3 * WINDOW_MS;

interface Poller {
  connection: Connection;
  outbox: string[];
  idle: NodeJS.Timeout;
  /** Answers the GET that is waiting, if one is. */
  flush?: () => void;
}

/** Phoenix's long-poll transport. HTTP always says 200; the real status is in the body. */
export class LongPoll {
  private readonly pollers = new Map<string, Poller>();

  constructor(private readonly app: App) {}

  async serve(request: IncomingMessage, response: ServerResponse, url: URL): Promise<void> {
    const answer = (body: object): void => {
      response.writeHead(200, { 'content-type': 'application/json', 'cache-control': 'no-store' });
      response.end(JSON.stringify(body));
    };
    const token = url.searchParams.get('token') ?? '';
    const poller = this.pollers.get(token);
    if (!poller) return answer({ status: 410, token: request.method === 'GET' ? this.open(request) : undefined });
    poller.idle.refresh();

    if (request.method === 'POST') {
      for (const line of (await text(request)).split('\n')) {
        poller.connection.receive(line.startsWith('[') ? line : Buffer.from(line, 'base64'));
      }
      return answer({ status: 200 });
    }

    poller.flush?.();
    const flush = (): void => {
      if (poller.flush !== flush) return;
      poller.flush = undefined;
      const messages = response.destroyed ? [] : poller.outbox.splice(0);
      answer({ status: messages.length > 0 ? 200 : 204, token, messages });
    };
    poller.flush = flush;
    if (poller.outbox.length > 0) flush();
    else setTimeout(flush, WINDOW_MS).unref();
  }

  dropAll(): void {
    for (const token of this.pollers.keys()) this.drop(token);
  }

  private open(request: IncomingMessage): string {
    const token = phxId();
    const connection = new Connection(this.app, this.app.visitorOf(request), (frame) => {
      poller.outbox.push(frame);
      poller.flush?.();
    });
    const poller: Poller = { connection, outbox: [], idle: setTimeout(() => this.drop(token), IDLE_MS).unref() };
    this.pollers.set(token, poller);
    return token;
  }

  private drop(token: string): void {
    const poller = this.pollers.get(token);
    this.pollers.delete(token);
    clearTimeout(poller?.idle);
    poller?.connection.close();
    poller?.flush?.();
  }
}
