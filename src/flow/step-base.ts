import { z } from 'zod';
import { outcomes } from './assertion-outcomes';
import { addressSchema, sentEventSchema, valueSchema } from './sent-event';
import { markupFaultSchema, targetSchema } from './target';

const text = z.string();

/** An export may open a step's page again, for a reload. A page's script can also show `about:blank` or a blob. */
const shown = text.regex(/^(\/|https?:\/\/|about:|blob:)/i, 'must start with "/", "http://" or "https://"');

export const pageSchema = addressSchema.extend({
  /** A LiveView, not a controller page. */
  live: z.boolean(),
});

/** The keys that every step has. */
export const base = {
  id: text.min(1),
  disabled: z.boolean().optional(),
  /** The user who acts. Each has cookies of their own. Absent for the first. */
  session: text.optional(),
  /** The session's tab, counted in the order of first use. Absent for the first. */
  tab: z.int().min(2).optional(),
  /** Where the step took place. */
  page: pageSchema.extend({ path: shown }).optional(),
};
export const action = {
  ...base,
  ...outcomes,
  /** What reached the server, in order. Empty when nothing did; absent when it is not known. */
  events: z.array(sentEventSchema).optional(),
  /** Where the step led: by a patch, by live navigation, by a page load, or in a new tab. */
  lands: pageSchema.extend({ by: z.enum(['patch', 'navigate', 'load', 'tab']) }).optional(),
  /** The HTTP status of the controller page that the step loaded. */
  status: z.int().min(100).max(599).optional(),
  /** The site of that page asks for HTTP basic authentication, with this name and password from here on. */
  basicAuth: z.object({ username: valueSchema, password: valueSchema }).optional(),
  /** Markup that the page had after the step, and on which LiveViewTest raises. */
  markupFault: markupFaultSchema.optional(),
  dialog: z
    .object({
      kind: z.enum(['confirm', 'alert', 'prompt']),
      message: text,
      accepted: z.boolean(),
      answer: valueSchema.optional(),
    })
    .optional(),
};

export const onElement = { ...action, target: targetSchema };
