// What the panel and the `plume` command say to each other about the server's side.
import { z } from 'zod';
import { readTraceEvent, type TraceEvent } from './events';

/** A panel that has not renewed its watch for this long is taken as closed. */
export const WATCH_MS = 10_000;

export const requestSchema = z.discriminatedUnion('do', [
  /** Starts or renews a watch. The answer is the run, or with `history` a batch of all that is kept. */
  z.object({ do: z.literal('watch'), panel: z.string().max(100), history: z.boolean() }),
  z.object({ do: z.literal('leave'), panel: z.string().max(100) }),
  /** The answer is the next part of a value that was cut, or null. */
  z.object({ do: z.literal('more'), id: z.int() }),
  z.object({ do: z.literal('edit'), file: z.string().min(1).max(1000), line: z.int().min(1) }),
]);

export type TraceRequest = z.infer<typeof requestSchema>;

/** Batches are numbered without a gap. A history has the number of the last batch in it. */
export interface Batch {
  /** Changes when the app is started anew, and the numbers with it. */
  run: string;
  number: number;
  events: TraceEvent[];
}

const batchSchema = z.object({
  run: z.string(),
  number: z.int(),
  events: z.array(z.unknown().transform(readTraceEvent)),
});

export function readBatch(data: unknown): Batch | undefined {
  return batchSchema.safeParse(data).data;
}
