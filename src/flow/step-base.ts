import { z } from 'zod';
import { addressSchema } from './sent-event';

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
