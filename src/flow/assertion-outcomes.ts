import { z } from 'zod';

const text = z.string();

/** What a test checks in the file that a step downloads. The browser does not see the file, so the server tells. */
const downloadSchema = z.object({
  name: text.optional(),
  /** Texts that the file must hold, and texts that it must not. */
  holds: z.array(text).optional(),
  lacks: z.array(text).optional(),
});

const failureSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('crash') }),
  z.object({ kind: z.literal('error_page'), status: z.int() }),
]);

/** The keys of an action for outcomes that are not on the page. */
export const outcomes = {
  download: downloadSchema.optional(),
  /** The app broke on this step while it was recorded: its LiveView crashed, or it answered with an error page. */
  failure: failureSchema.optional(),
};

export type Download = z.infer<typeof downloadSchema>;
export type Failure = z.infer<typeof failureSchema>;
