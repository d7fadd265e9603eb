import { newId } from './new-id';

// Chrome carries 64 MiB in one extension message, and a flow with uploads can be larger. A request or a reply whose
// JSON is long goes as several messages.

/** A character takes at most 6 bytes once it is escaped. */
const PART_LENGTH = 8 * 2 ** 20;

/** What goes in one message. Anything else is a whole request or reply. */
type Part =
  /** A piece of the request `id`. The last one is answered with the reply. */
  | { part: 'request'; id: string; text: string; offset: number; length: number }
  /** Stands for a reply that is too long, and is to be fetched. */
  | { part: 'held'; id: string; length: number }
  | { part: 'fetch'; id: string; offset: number };

const LOST = 'Plume was restarted in the middle of a long message. Try again.';

/** Sends a request through `post` and gives the reply, whatever their sizes. */
export async function askInParts(
  request: unknown,
  post: (body: unknown) => Promise<unknown>,
  partLength = PART_LENGTH,
): Promise<unknown> {
  const whole = JSON.stringify(request);
  const reply = whole.length <= partLength ? await post(request) : await postPieces(whole, post, partLength);
  const held = partIn(reply);
  if (held?.part !== 'held') return reply;
  let text = '';
  while (text.length < held.length) {
    const piece = await post({ part: 'fetch', id: held.id, offset: text.length } satisfies Part);
    if (typeof piece !== 'string' || piece === '') throw new Error(LOST);
    text += piece;
  }
  return JSON.parse(text);
}

async function postPieces(whole: string, post: (body: unknown) => Promise<unknown>, size: number): Promise<unknown> {
  const id = newId();
  let reply: unknown;
  for (let offset = 0; offset < whole.length; offset += size) {
    const text = whole.slice(offset, offset + size);
    reply = await post({ part: 'request', id, text, offset, length: whole.length } satisfies Part);
  }
  return reply;
}

/** The other end of `askInParts`. */
export class PartsReceiver {
  readonly #texts = new Map<string, string>();

  constructor(private readonly partLength = PART_LENGTH) {}

  /** Gives what to answer one message with. `answer` is called once a request is whole. */
  async take(body: unknown, answer: (request: unknown) => Promise<unknown>): Promise<unknown> {
    const part = partIn(body);
    if (part?.part === 'fetch') return this.#piece(part.id, part.offset);
    if (part?.part !== 'request') return this.#shortened(await answer(body));
    const text = (this.#texts.get(part.id) ?? '') + part.text;
    this.#texts.delete(part.id);
    if (text.length !== part.offset + part.text.length) throw new Error(LOST);
    if (text.length === part.length) return this.#shortened(await answer(JSON.parse(text)));
    this.#texts.set(part.id, text);
    return null;
  }

  #shortened(reply: unknown): unknown {
    const text = JSON.stringify(reply) ?? '';
    if (text.length <= this.partLength) return reply;
    const id = newId();
    this.#texts.set(id, text);
    return { part: 'held', id, length: text.length } satisfies Part;
  }

  #piece(id: string, offset: number): string {
    const text = this.#texts.get(id) ?? '';
    if (offset + this.partLength >= text.length) this.#texts.delete(id);
    return text.slice(offset, offset + this.partLength);
  }
}

function partIn(body: unknown): Part | undefined {
  return typeof body === 'object' && body !== null && 'part' in body ? (body as Part) : undefined;
}
