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
