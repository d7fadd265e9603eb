import { z } from 'zod';
import { base } from './step-base';
import { pathToElement, placeSchema, problemSchema, rowSchema } from './target';

const text = z.string();

/** The options mean what they mean in PhoenixTest: `at` counts from 1, before the text filter. */
export const hasOptions = {
  selector: text,
  text: text.optional(),
  exact: z.boolean().optional(),
  count: z.int().min(0).optional(),
  at: z.int().min(1).optional(),
  value: text.optional(),
  label: text.optional(),
  selected: text.optional(),
  checked: z.boolean().optional(),
};

const assertion = {
  ...base,
  /** Plume added it from what the server changed. */
  suggested: z.boolean().optional(),
  /** Milliseconds to wait, for a change that comes with a later server push. */
  timeout: z.int().min(0).optional(),
};

/** What an assertion is about, in a tester's terms. It shapes the step's sentence, and no export's code. */
const aboutSchema = z.object({
  /** A `cell` is a text inside a row, and a `part` is a form or a dialog. */
  kind: z.enum(['message', 'error', 'heading', 'text', 'row', 'cell', 'order', 'state', 'part', 'field']),
  /** The rows that it names, in the page's order. */
  rows: z.array(z.object({ name: text })).optional(),
  /** What a person would call the element, or the list that the row is in. */
  name: text.optional(),
  /** Such as `pressed`, or `not open`. */
  state: text.optional(),
});

export type About = z.infer<typeof aboutSchema>;

/** What a test checks on the page. */
export const ASSERTION_STEPS = [
  z.object({
    type: z.enum(['assert_has', 'refute_has']),
    ...assertion,
    ...hasOptions,
    /** Standard CSS with the same meaning in the browser, where `selector` is not that already. */
    css: text.optional(),
    /** `text` as the browser's `textContent` and `innerText` spell it, where that differs. Empty if it is not shown. */
    domText: text.optional(),
    shownText: text.optional(),
    ...pathToElement,
    place: placeSchema.optional(),
    /** Why it holds in the browser but not in the server's HTML. */
    problem: problemSchema.optional(),
    unchecked: z.boolean().optional(),
    /** The row that it is about. */
    row: rowSchema.optional(),
    about: aboutSchema.optional(),
    /**
     * It shows no change, and keeps a refutation from passing on an empty page. With `before`, it stands before its
     * action and shows what is refuted later. With `after`, it shows something that the action must leave.
     */
    guard: z.enum(['before', 'after']).optional(),
  }),
  z.object({
    type: z.enum(['assert_path', 'refute_path']),
    ...assertion,
    /** Without a query; `*` stands for any one segment. */
    path: text,
    /** The whole query, by flat names. */
    query: z.record(text, z.union([text, z.array(text)])).optional(),
  }),
] as const;
