import { z } from 'zod';
import type { App, Visitor } from '../app';
import { LiveChannel } from './live-channel';
import { NotFound } from './view';

const BINARY_HEADER_BYTES = 5;

const refSchema = z.string().nullable();
const frameSchema = z.tuple([refSchema, refSchema, z.string(), z.string(), z.unknown()]);
type Frame = z.infer<typeof frameSchema>;

interface Channel {
  joinRef: string | null;
  ending: AbortController;
  handle(event: string, payload: unknown): object;
  live?: LiveChannel;
}

/** One Phoenix socket with its channels, over any transport. */
export class Connection {
  private readonly channels = new Map<string, Channel>();
  private sending = Promise.resolve();

  constructor(
    private readonly app: App,
    private readonly visitor: Visitor,
    private readonly write: (text: string) => void,
  ) {}

  /** Throws when the data is not a frame. */
  receive(data: string | Buffer): void {
    const frame = typeof data === 'string' ? frameSchema.parse(JSON.parse(data)) : decodeBinary(data);
    const [joinRef, , topic, event, payload] = frame;
    if (topic === 'phoenix') return this.reply(frame, 'ok', {});
    if (event === 'phx_join') return this.join(frame);

    const channel = this.channels.get(topic);
    if (!channel) return this.reply(frame, event === 'phx_leave' ? 'ok' : 'error', { reason: 'unmatched topic' });
    if (channel.joinRef !== joinRef) return;
    try {
      this.reply(frame, 'ok', event === 'phx_leave' ? {} : channel.handle(event, payload));
      if (event === 'phx_leave' || channel.live?.redirect) this.end(topic, 'phx_close', {});
    } catch (error) {
      this.logCrash(topic, error);
      this.end(topic, 'phx_error', { reason: 'channel_crash' });
    }
  }

  close(): void {
    for (const channel of this.channels.values()) channel.ending.abort();
    this.channels.clear();
  }

  private join(frame: Frame): void {
    const [joinRef, , topic, , payload] = frame;
    this.end(topic, 'phx_close', {});
    const ending = new AbortController();
    try {
      if (topic.startsWith('lvu:')) {
        this.channels.set(topic, { joinRef, ending, handle: this.chunkReceiver(payload) });
        return this.reply(frame, 'ok', {});
      }
      const push = (event: string, data: object): void => this.send([joinRef, null, topic, event, data]);
      const live = new LiveChannel(this.app, this.visitor, { push, signal: ending.signal }, payload);
      this.reply(frame, 'ok', live.joined());
      this.channels.set(topic, { joinRef, ending, live, handle: (event, data) => live.handle(event, data) });
    } catch (error) {
      ending.abort();
      // "unauthorized" makes the client load the page over HTTP, which then shows what is there.
      if (error instanceof NotFound) return this.reply(frame, 'error', { reason: 'unauthorized' });
      this.logCrash(topic, error);
      this.reply(frame, 'error', { reason: 'join crashed' });
    }
  }

  private chunkReceiver(payload: unknown): Channel['handle'] {
    const { token } = z.object({ token: z.string() }).parse(payload);
    const entries = [...this.channels.values()].flatMap(({ live }) => live?.view.upload?.entries ?? []);
    const entry = entries.find((candidate) => candidate.token === token);
    if (!entry) throw new Error('No upload has this token.');
    return (_event, chunk) => {
      entry.chunks.push(z.instanceof(Buffer).parse(chunk));
      return {};
    };
  }

  private end(topic: string, event: string, payload: object): void {
    const channel = this.channels.get(topic);
    if (!channel) return;
    channel.ending.abort();
    this.channels.delete(topic);
    this.send([channel.joinRef, channel.joinRef, topic, event, payload]);
  }

  private logCrash(topic: string, error: unknown): void {
    const { sandbox } = this.visitor;
    this.app.events.push({ type: 'crash', name: topic, path: '', value: { error: String(error) }, sandbox });
  }

  private reply([joinRef, ref, topic]: Frame, status: string, response: object): void {
    this.send([joinRef, ref, topic, 'phx_reply', { status, response }]);
  }

  /** Each frame has its own delay, but waits for the one before it. */
  private send(frame: Frame): void {
    const text = JSON.stringify(frame);
    this.sending = Promise.all([this.sending, this.app.delay()]).then(() => this.write(text));
  }
}

/** A kind byte, four lengths, the four fields, then the payload. */
function decodeBinary(data: Buffer): Frame {
  let offset = BINARY_HEADER_BYTES;
  const fields = [...data.subarray(1, BINARY_HEADER_BYTES)].map((length) =>
    data.toString('utf8', offset, (offset += length)),
  );
  return frameSchema.parse([...fields, data.subarray(offset)]);
}
