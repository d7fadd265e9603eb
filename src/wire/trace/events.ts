// What `Plume.Trace` posts, and a saved capture keeps. A trace is the server's work for one request, or for one
// message to a LiveView's process. Times are epoch milliseconds.
import { z } from 'zod';
import { valueSchema } from './value';

const time = z.number().min(0).max(8e15);
const trace = z.number();
const timed = { trace, time, ms: z.number().min(0), inTask: z.boolean().optional() };

const frameSchema = z.object({
  call: z.string(),
  file: z.string().nullish(),
  line: z.number().nullish(),
  inProject: z.boolean(),
});

const crashSchema = z.object({ message: valueSchema, stack: z.array(frameSchema) });

const causeSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('request'), method: z.string(), host: z.string(), port: z.number(), path: z.string() }),
  z.object({ kind: z.literal('mount') }),
  /** A frame from the browser. The ref is lost on a LiveView whose private messages differ. */
  z.object({ kind: z.literal('push'), event: z.string(), ref: z.string().nullish() }),
  /** A message from another process. */
  z.object({ kind: z.literal('info'), callback: z.string(), message: valueSchema.optional() }),
  /** A message of LiveView's own. */
  z.object({ kind: z.literal('internal') }),
]);

/** An owner of assigns is a view or a conn, with the cid 0, or a component. */
const ownerSchema = z.object({
  cid: z.number(),
  module: z.string(),
  changed: z.array(z.object({ name: z.string(), value: valueSchema, bytes: z.number() })),
  removed: z.array(z.string()),
});

const eventSchema = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('begin'),
    trace,
    time,
    cause: causeSchema,
    module: z.string(),
    topic: z.string().optional(),
    process: z.string().optional(),
    hasAssigns: z.boolean(),
  }),
  z.object({
    type: z.literal('callback'),
    ...timed,
    name: z.string(),
    module: z.string(),
    /** The event's name, or the template's. */
    detail: z.string().nullish(),
    params: valueSchema.nullish(),
  }),
  z.object({
    type: z.literal('query'),
    ...timed,
    sql: z.string(),
    params: z.array(valueSchema),
    table: z.string().nullish(),
    rows: z.number().nullish(),
    error: z.string().nullish(),
    /** The project's frames, innermost first. */
    callers: z.array(frameSchema),
  }),
  z.object({
    type: z.literal('email'),
    ...timed,
    subject: z.string().nullable(),
    to: z.array(z.string()),
    body: valueSchema,
    error: valueSchema.nullish(),
  }),
  z.object({ type: z.literal('job'), ...timed, worker: z.string(), queue: z.string(), args: valueSchema }),
  ownerSchema.extend({ type: z.literal('assigns'), trace }),
  /** All that a process holds, as the base for the changes that follow. */
  z.object({ type: z.literal('snapshot'), process: z.string(), owners: z.array(ownerSchema) }),
  z.object({ type: z.literal('crash'), trace, time, crash: crashSchema }),
  z.object({
    type: z.literal('end'),
    trace,
    time,
    status: z.number().nullish(),
    location: z.string().nullish(),
    /** The cids of components that no longer exist. */
    gone: z.array(z.number()).optional(),
  }),
  /** `trace` is a free id, for a crash that came between two messages. */
  z.object({ type: z.literal('exit'), trace, time, process: z.string(), crash: crashSchema.nullish() }),
  z.object({ type: z.literal('dropped'), count: z.number() }),
]);

export type TraceEvent = z.infer<typeof eventSchema>;
export type EventOf<Type extends TraceEvent['type']> = Extract<TraceEvent, { type: Type }>;
export type StackFrame = z.infer<typeof frameSchema>;
export type Crash = z.infer<typeof crashSchema>;
export type Cause = z.infer<typeof causeSchema>;
export type OwnerChanges = z.infer<typeof ownerSchema>;

/** What cannot be read counts as dropped, so that the rest is still shown. */
export function readTraceEvent(data: unknown): TraceEvent {
  try {
    return eventSchema.parse(data);
  } catch {
    return { type: 'dropped', count: 1 };
  }
}
