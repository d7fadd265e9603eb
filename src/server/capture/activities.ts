import { z } from 'zod';
import { type Term, termSchema } from '../../flow/data/term';
import type { ProbeEvent } from '../ops';

const text = z.string();
const maybe = text.nullable();
const owned = { activity: z.int() };

const eventSchema = z.discriminatedUnion('event', [
  z.object({ event: z.literal('request'), ...owned, method: text, url: text }),
  z.object({
    event: z.literal('callback'),
    ...owned,
    callback: z.enum(['mount', 'handle_params', 'handle_event']),
    /** Names the socket, which one tab keeps across live navigation. */
    tab: text,
    module: text,
    url: maybe,
    name: maybe,
    /** The keys of the field that changed. */
    changed: z.array(text).nullable().catch(null),
  }),
  z.object({ event: z.literal('route'), ...owned, module: text, action: maybe }),
  z.object({ event: z.literal('redirect'), ...owned, to: text }),
  z.object({ event: z.literal('session'), ...owned, session: termSchema }),
  z.object({ event: z.literal('download'), ...owned, body: termSchema }),
  z.object({ event: z.literal('email'), ...owned, subject: maybe, to: z.array(text), body: maybe }),
  z.object({ event: z.literal('job'), ...owned, worker: text }),
  z.object({
    event: z.literal('statement'),
    ...owned,
    repo: text,
    sql: text,
    params: z.custom<Term[]>(Array.isArray),
    /** A map for each row that an INSERT returned. */
    returned: z.custom<Term[]>(Array.isArray),
    failed: z.boolean(),
  }),
]);

type Observed = z.infer<typeof eventSchema>;
export type EventOf<Kind> = Extract<Observed, { event: Kind }>;

/** One request or LiveView callback, and all that it caused. */
export interface Activity {
  start: EventOf<'request' | 'callback'>;
  events: Observed[];
}

/** Sorts the probe's events by activity. Those of an activity that began earlier are left out. */
export function activitiesIn(events: ProbeEvent[]): Activity[] {
  const activities = new Map<number, Activity>();
  for (const event of events.flatMap((each) => eventSchema.safeParse(each).data ?? [])) {
    if (event.event === 'request' || event.event === 'callback')
      activities.set(event.activity, { start: event, events: [] });
    else activities.get(event.activity)?.events.push(event);
  }
  return [...activities.values()];
}

export function eventsOf<Kind extends Observed['event']>({ events }: Activity, kind: Kind): EventOf<Kind>[] {
  return events.filter((event): event is EventOf<Kind> => event.event === kind);
}
