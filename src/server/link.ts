import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import net from 'node:net';
import { z } from 'zod';
import { UserError } from '../common/user-error';
import type { Ops, Probe, ProbeEvent } from './ops';

const HEADER_BYTES = 4;

const messageSchema = z.union([
  z.looseObject({ event: z.string() }),
  z.object({ id: z.int(), error: z.string() }),
  z.object({ id: z.int(), value: z.unknown() }),
]);

/** The probe's answer that it could not do something. */
export class ProbeError extends UserError {
  override name = 'ProbeError';
}

export interface Doorway {
  /** For the probe's environment. */
  address: string;
  connected: Promise<Link>;
  close(): void;
}

/** Listens on loopback until one connection shows the key. A page cannot know it, and after that nothing listens. */
export async function awaitProbe(): Promise<Doorway> {
  const key = randomBytes(24).toString('hex');
  const greeting = frame(key);
  const waiting = new Set<net.Socket>();
  const server = net.createServer().listen(0, '127.0.0.1');
  const close = (): void => {
    server.close();
    for (const socket of waiting) socket.destroy();
  };
  const connected = new Promise<Link>((resolve) => {
    server.on('connection', (socket) => {
      waiting.add(socket.on('error', () => undefined));
      socket.on('readable', function check() {
        const first = socket.read(greeting.length) as Buffer | null;
        if (!first) return;
        if (first.length !== greeting.length || !timingSafeEqual(first, greeting)) return void socket.destroy();
        waiting.delete(socket.off('readable', check));
        close();
        resolve(new Link(socket));
      });
    });
  });
  await once(server, 'listening');
  return { address: `${(server.address() as net.AddressInfo).port}:${key}`, connected, close };
}

export class Link implements Probe {
  readonly #listeners = new Set<(event: ProbeEvent) => void>();
  readonly #asked = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
  #lastId = 0;
  #chunks: Buffer[] = [];
  #received = 0;
  #wanted = HEADER_BYTES;

  constructor(private readonly socket: net.Socket) {
    socket.setNoDelay().on('data', (chunk: Buffer) => this.#take(chunk));
    socket.resume().on('close', () => this.#asked.forEach(({ reject }) => reject(stopped())));
  }

  ask<Op extends keyof Ops>(op: Op, args: Parameters<Ops[Op]>[0]): Promise<ReturnType<Ops[Op]>> {
    if (this.socket.destroyed) return Promise.reject(stopped());
    const id = ++this.#lastId;
    this.#send(JSON.stringify({ id, op, args }, wellFormed));
    return new Promise((resolve, reject) => this.#asked.set(id, { resolve, reject }));
  }

  listen(listener: (event: ProbeEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** The probe ends its VM when the connection closes. */
  close(): void {
    this.socket.destroy();
  }

  #send(text: string): void {
    keep(text);
    this.socket.write(frame(text));
  }

  #take(chunk: Buffer): void {
    this.#chunks.push(chunk);
    if ((this.#received += chunk.length) < this.#wanted) return;
    let rest = Buffer.concat(this.#chunks);
    const sizeOfNext = (): number => HEADER_BYTES + (rest.length < HEADER_BYTES ? 0 : rest.readUInt32BE());
    for (let size = sizeOfNext(); rest.length >= size; size = sizeOfNext()) {
      const text = rest.toString('utf8', HEADER_BYTES, size);
      keep(text);
      this.#deliver(messageSchema.parse(JSON.parse(text)));
      rest = rest.subarray(size);
    }
    [this.#chunks, this.#received, this.#wanted] = [[rest], rest.length, sizeOfNext()];
  }

  #deliver(message: z.infer<typeof messageSchema>): void {
    if ('event' in message) return this.#listeners.forEach((listener) => listener(message));
    const asked = this.#asked.get(message.id);
    this.#asked.delete(message.id);
    if ('error' in message) asked?.reject(new ProbeError(message.error));
    else asked?.resolve(message.value);
  }
}

/** For making the fixtures that stand in for a real app. The file gets all that the probe sees, secrets too. */
function keep(message: string): void {
  if (process.env.PLUME_PROBE_LOG) appendFileSync(process.env.PLUME_PROBE_LOG, `${message}\n`, { mode: 0o600 });
}

function stopped(): UserError {
  return new UserError('The app has stopped. Its log may say why.');
}

/** Elixir's JSON readers refuse half of a surrogate pair. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === 'string' ? value.replace(/\p{Cs}/gu, '\uFFFD') : value;
}

function frame(text: string): Buffer {
  const body = Buffer.from(text);
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt32BE(body.length);
  return Buffer.concat([header, body]);
}
