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
    })
    .optional(),
};

/** What a person does to a form. */
export const FORM_STEPS = [
  z.object({ type: z.literal('fill_in'), ...onField, value: valueSchema }),
  /** Every option that is selected after the step. An option that the user wrote has no `value`. */
  z.object({
    type: z.literal('select'),
    ...onField,
    /** `part` stands for a text that holds an id, a date or a count, and no other option has it. */
    options: z.array(z.object({ text, value: text.optional(), part: text.optional() })),
  }),
  z.object({ type: z.enum(['check', 'uncheck', 'choose']), ...onField }),
  /** `files` are keys of the flow's `files`. `omitted` says why one of them is empty there. */
  z.object({
    type: z.literal('upload'),
    ...onField,
    files: z.array(text),
    omitted: text.optional(),
    /** The LiveView took no file in: it refused one, or the next pick took its place. */
    refused: z.boolean().optional(),
  }),
  /** Enter in the field `target`. `button` is the form's default button. */
  z.object({ type: z.literal('submit'), ...action, target: targetSchema.optional(), button: targetSchema.optional() }),
] as const;
