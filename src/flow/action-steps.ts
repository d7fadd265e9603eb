import { z } from 'zod';
import { MODIFIERS } from './modifiers';
import { sentEventSchema, valueSchema } from './sent-event';
import { base, pageSchema } from './step-base';
import { targetSchema } from './target';

const text = z.string();

/** A path on the flow's base URL, or a web URL. Schemes such as `javascript:` and `file:` are never opened. */
const visitable = text.regex(/^(\/(?![/\\])|https?:\/\/)[^\t\n\r]*$/i, 'must start with "/", "http://" or "https://"');

const action = {
  ...base,
  /** What reached the server, in order. Empty when nothing did; absent when it is not known. */
  events: z.array(sentEventSchema).optional(),
  /** Where the step led: by a patch, by live navigation, by a page load, or in a new tab. */
  lands: pageSchema.extend({ by: z.enum(['patch', 'navigate', 'load', 'tab']) }).optional(),
  dialog: z
    .object({
      kind: z.enum(['confirm', 'alert', 'prompt']),
      message: text,
      accepted: z.boolean(),
      answer: valueSchema.optional(),
    })
    .optional(),
};

const onElement = { ...action, target: targetSchema };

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

/** What a person does. */
export const ACTION_STEPS = [
  z.object({
    type: z.literal('visit'),
    ...action,
    path: visitable,
    pattern: text.optional(),
    /** The app's web module, as the page's LiveView names it. */
    app: text.regex(/^[A-Z]\w{0,60}Web$/).optional(),
    /** The text of the log-out link, when the page had one. */
    loggedIn: text.optional(),
  }),
  /** `lands` says where these led. */
  z.object({ type: z.enum(['back', 'forward', 'reload']), ...action }),
  /** `click` is for an element that is neither a link nor a button. */
  z.object({ type: z.enum(['click_link', 'click_button', 'click']), ...onElement }),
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
  /** A key that a binding or hook answered. Without a target it went to the page. */
  z.object({
    type: z.literal('press'),
    ...action,
    target: targetSchema.optional(),
    key: text,
    modifiers: z.array(z.enum(MODIFIERS)).optional(),
  }),
  z.object({ type: z.enum(['focus', 'blur', 'hover']), ...onElement }),
  /** Without a target, the page itself was scrolled. */
  z.object({ type: z.literal('scroll'), ...action, target: targetSchema.optional(), top: z.number() }),
  z.object({ type: z.literal('drag'), ...onElement, to: targetSchema }),
  /** Drops the socket and waits for the rejoin. */
  z.object({ type: z.literal('reconnect'), ...action }),
] as const;
