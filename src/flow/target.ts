import { z } from 'zod';

const text = z.string();

/** The arguments of one PhoenixTest call. Selectors may hold `:lexbor-contains("…")`, which browsers reject. */
export const locatorSchema = z.object({
  /** How it finds the element, plainest first. `typed` is one that the user wrote. */
  kind: z.enum(['text', 'scope', 'row', 'position', 'structure', 'typed']),
  within: text.optional(),
  selector: text.optional(),
  /** `within` and `selector` as one selector, where the call was seen to work that way too. */
  inline: text.optional(),
  /** A link's or button's text, or a field's label. */
  text,
  /** False when `text` is only part of the label. */
  exact: z.boolean().optional(),
  /** The call that can click the element, where it is not the one that the step's type names. */
  via: z.enum(['click_link', 'click_button']).optional(),
});

/** Why something cannot be done the plain way, and the change to the markup that would allow it. */
export const problemSchema = z.object({ reason: text, fix: text.optional() });

/** Markup that a browser takes and LiveViewTest raises on. `since` is the first LiveView that does, if not all do. */
export const markupFaultSchema = problemSchema.extend({ since: text.optional() });

/** Why an element that the browser shows is missing from the HTML that an in-process test sees. */
export const placeSchema = z.enum(['layout', 'portal', 'script', 'frame', 'shadow']);

/** A repeated item, known by its text: of the elements that match `css`, only this one holds `text`. */
export const rowSchema = z.object({
  css: text,
  text,
  /** Picks the step's element inside the row. Absent when the element is the row. */
  inner: text.optional(),
  /** The row stands for a stored record, which the test's database must hold too. */
  record: z.boolean().optional(),
});

/** The way from the top document to an element: iframes, then shadow hosts, outermost first. */
export const pathToElement = { frames: z.array(text).optional(), hosts: z.array(text).optional() };

/** The element of a step. Selectors hold no record id. A step that the user wrote has little more than a locator. */
export const targetSchema = z.object({
  /** What a person would call it: its text, label, `aria-label` or placeholder. */
  name: text,
  tag: text.optional(),
  /** Absent when no user-level PhoenixTest call can reach the element; `problem` then says why. */
  locator: locatorSchema.optional(),
  alternatives: z.array(locatorSchema).optional(),
  problem: problemSchema.optional(),
  /** In place of `locator`: one that works from a later version of PhoenixTest on. */
  later: z.object({ since: text, locator: locatorSchema }).optional(),
  /** In place of `locator`, for a link in the root layout: the one that finds it in the whole response. */
  inLayout: locatorSchema.optional(),
  /** A click on it closes a flash message. */
  flash: z.boolean().optional(),
  /** The locator was edited while its page was closed, so nothing has checked it. */
  unchecked: z.boolean().optional(),
  /** Standard CSS that picks this element alone in the browser. */
  css: text.optional(),
  /**
   * Present when `name` is the element's visible text or label and picks it alone among the browser's links, buttons
   * or fields, hidden ones included: even as a substring in any case, or only as the whole name.
   */
  byName: z.enum(['substring', 'exact']).optional(),
  row: rowSchema.optional(),
  /** The text of the stored record that the element belongs to, where that does not tell its row from the others. */
  record: text.optional(),
  ...pathToElement,
  /** Picks this element alone in its LiveView's or controller page's own HTML. Absent when `place` is set. */
  serverCss: text.optional(),
  place: placeSchema.optional(),
  /** The nested LiveViews around it, outermost first: `#id`, or another selector where the id is not stable. */
  views: z.array(text).optional(),
  /** The element came with a later server push, so a test must first wait for this. */
  awaits: z.object({ selector: text, text: text.optional(), timeout: z.int().min(0) }).optional(),
});

export type Locator = z.infer<typeof locatorSchema>;
export type Problem = z.infer<typeof problemSchema>;
export type Place = z.infer<typeof placeSchema>;
export type Row = z.infer<typeof rowSchema>;
export type Target = z.infer<typeof targetSchema>;
export type MarkupFault = z.infer<typeof markupFaultSchema>;
