import { z } from 'zod';
import { phxId } from './session';
import { attrs, rooted, type Template } from './template';

const CHUNK_BYTES = 64_000;
const CHUNK_TIMEOUT_MS = 10_000;

export const offersSchema = z.array(z.object({ ref: z.string(), name: z.string(), size: z.number() }));
type Offer = z.infer<typeof offersSchema>[number];

export interface Entry extends Offer {
  progress: number;
  chunks: Buffer[];
  token?: string;
  error?: 'not_accepted' | 'too_large' | 'too_many_files';
}

export interface UploadRules {
  name: string;
  accept: string[];
  maxEntries: number;
  maxBytes: number;
}

/** The server's side of `allow_upload`. */
export class Upload {
  readonly ref = phxId();
  entries: Entry[] = [];

  constructor(readonly rules: UploadRules) {}

  offer(offers: Offer[]): void {
    for (const offer of offers) {
      if (this.entries.some(({ ref }) => ref === offer.ref)) continue;
      this.entries.push({ ...offer, progress: 0, chunks: [], error: this.errorOf(offer) });
    }
  }

  /** The answer to the client's `allow_upload`: a token for each file that it may send. */
  preflight(offers: Offer[]): object {
    this.offer(offers);
    const entries: Record<string, string> = {};
    const errors: Record<string, string[]> = {};
    for (const entry of this.entries.filter(({ ref }) => offers.some((offer) => offer.ref === ref))) {
      if (entry.error) errors[entry.ref] = [entry.error];
      else entries[entry.ref] = entry.token = phxId();
    }
    const { maxEntries, maxBytes } = this.rules;
    const chunks = { chunk_size: CHUNK_BYTES, chunk_timeout: CHUNK_TIMEOUT_MS };
    return { ref: this.ref, entries, errors, config: { ...chunks, max_entries: maxEntries, max_file_size: maxBytes } };
  }

  cancel(ref: string | null): void {
    this.entries = this.entries.filter((entry) => entry.ref !== ref);
  }

  consume(): { name: string; content: Buffer }[] {
    const done = this.entries.filter(isDone);
    this.entries = this.entries.filter((entry) => !isDone(entry));
    return done.map(({ name, chunks }) => ({ name, content: Buffer.concat(chunks) }));
  }

  input(): Template {
    const refs = (test: (entry: Entry) => unknown): string =>
      this.entries
        .filter(test)
        .map(({ ref }) => ref)
        .join(',');
    return rooted`<input id="${this.ref}" type="file" name="${this.rules.name}" data-phx-hook="Phoenix.LiveFileUpload"${attrs(
      {
        accept: this.rules.accept.join(','),
        'data-phx-upload-ref': this.ref,
        'data-phx-active-refs': refs(() => true),
        'data-phx-done-refs': refs(isDone),
        'data-phx-preflighted-refs': refs((entry) => entry.token),
        'data-phx-error-refs': refs((entry) => entry.error) || false,
        multiple: this.rules.maxEntries > 1,
      },
    )}>`;
  }

  private errorOf({ name, size }: Offer): Entry['error'] {
    if (this.entries.length >= this.rules.maxEntries) return 'too_many_files';
    if (!this.rules.accept.some((extension) => name.toLowerCase().endsWith(extension))) return 'not_accepted';
    return size > this.rules.maxBytes ? 'too_large' : undefined;
  }
}

function isDone(entry: Entry): boolean {
  return entry.progress === 100;
}
