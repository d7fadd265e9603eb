import { z } from 'zod';
import { valueSchema } from './sent-event';
import { action, onElement } from './step-base';
import { targetSchema } from './target';

const text = z.string();

const onField = {
  ...onElement,
  field: z
    .object({
      name: text.optional(),
      /** An input's type, or `textarea`, `select`, `select-multiple` or `contenteditable`. */
      type: text,
      /** Identifies the field's form; see `FormState.key`. */
      form: text.optional(),
      /** A checkbox's or radio button's own value. */
      value: text.optional(),
      /** The values that the form's other controls had under the same name. */
      others: z.array(text).optional(),
      /** How many of `others` come before its own, where that is not all of them. */
      rank: z.int().min(0).optional(),
      /** The option or box stands for a stored record, which the test's database must hold too. */
      record: z.boolean().optional(),
      /** What a password field's `autocomplete` says of it. */
      password: z.enum(['current', 'new']).optional(),
    })
    .optional(),
};

const fillIn = z.object({
  type: z.literal('fill_in'),
  ...onField,
  value: valueSchema,
  /** A rich text editor's content, where it has formatting. Read it with `formattedHtml`. */
  html: text.optional(),
});
const click = z.object({ type: z.enum(['click_link', 'click_button', 'click']), ...onElement });
const press = z.object({ type: z.literal('press'), ...action, target: targetSchema.optional(), key: text });
const focus = z.object({ type: z.enum(['focus', 'blur']), ...onElement });

/** How an option was picked where the field is no `<select>`, but a text field with a list. */
const comboboxSchema = z.object({
  /** What opened the list and searched it. */
  opening: z.array(z.discriminatedUnion('type', [fillIn, click, press, focus])),
  /** The click or key that took the option. What it sent is in the step's own `events`. */
  choice: z.discriminatedUnion('type', [click, press]),
  /** The leaving of the field afterwards, if that sent something. */
  closing: focus.optional(),
  /** The option's text as it was recorded. */
  option: text,
  /** Picks the LiveComponent that the combobox is, as an event's `component` does. */
  component: text.optional(),
});

/** What a person does to a form. */
export const FORM_STEPS = [
  fillIn,
  /** Every option that is selected after the step. An option that the user wrote has no `value`. */
  z.object({
    type: z.literal('select'),
    ...onField,
    /** `part` stands for a text that holds an id, a date or a count, and no other option has it. */
    options: z.array(z.object({ text, value: text.optional(), part: text.optional() })),
    combobox: comboboxSchema.optional(),
  }),
  z.object({ type: z.enum(['check', 'uncheck', 'choose']), ...onField }),
  /** `files` are keys of the flow's `files`. `omitted` says why one of them is empty there. */
  z.object({
    type: z.literal('upload'),
    ...onField,
    files: z.array(text),
    omitted: text.optional(),
    /** The LiveView took no file in, as the next pick took its place. In a flow of version 1, also if it refused one. */
    refused: z.boolean().optional(),
    /** Some file that the input then held was never uploaded, so the LiveView may have refused these, at least at first. */
    heldBack: z.boolean().optional(),
  }),
  /** Enter in the field `target`. `button` is the form's default button. */
  z.object({ type: z.literal('submit'), ...action, target: targetSchema.optional(), button: targetSchema.optional() }),
] as const;
