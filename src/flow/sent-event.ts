import { z } from 'zod';
import { locatorSchema, problemSchema } from './target';

const text = z.string();

/** Stands for a password, card detail or one-time code. Equal values share a name; see `secrets.ts`. */
const secretSchema = z.object({ $secret: text.regex(/^[a-z][a-z0-9_]*$/, { abort: true }) });
export const valueSchema = z.union([text, secretSchema]);

/** A form's values by input name, such as `user[email]`. A name that ends in `[]` has a list. */
const fieldsSchema = z.record(text, z.union([valueSchema, z.array(valueSchema)]));

/** Says where a test finds its own value for a record id that stood under `key` in the recorded params. */
const readSchema = z.object({
  key: text,
  value: text,
  css: text,
  attribute: text,
  /** What stands before and after the id in the attribute. */
  prefix: text.optional(),
  suffix: text.optional(),
  /** Where the element is, if not in the view's own HTML: in a portal's template, or in the root layout. */
  place: z.enum(['portal', 'layout']).optional(),
});

/** What a form sent under one name, with the field's locator if a `fill_in` could set it. */
const sentFieldSchema = z.object({
  name: text,
  values: z.array(valueSchema),
  locator: locatorSchema.optional(),
  readonly: z.boolean().optional(),
});

/** How the browser's form differed from the server's HTML at the moment that it was sent. */
const formStateSchema = z.object({
  /** Equal to `field.form` on the steps that filled this form. It is an identity, not a selector. */
  key: text,
  /** Picks the form in the server's HTML. Absent when a test cannot see the form. */
  css: text.optional(),
  /** Names that steps have set, and whose values the server has not rendered back. */
  typed: z.array(text).optional(),
  /** Names that steps had set, and that the app has since put back to what the server rendered. */
  reset: z.array(text).optional(),
  /** Values that came from neither a step nor the server. An empty list is a field that was left out. */
  scripted: z.array(sentFieldSchema).optional(),
  /** Rendered values that no step has touched, and that PhoenixTest reads otherwise than a browser does. */
  misread: z.array(sentFieldSchema).optional(),
  /** Empty fields that the browser's request has, and that PhoenixTest leaves out, since they have no `value`. */
  blank: z.array(sentFieldSchema).optional(),
  /** Why PhoenixTest would send its request to another address than the browser did. */
  diverted: problemSchema.optional(),
  /** The form has a phx-change, so filling in a field sends an event. */
  validates: z.boolean().optional(),
  /** The name and value of the button that submitted the form. */
  submitter: z.object({ name: text, value: text }).optional(),
  /** The name and value of the form's first submit button, which PhoenixTest sends whichever was clicked. */
  firstButton: z.object({ name: text, value: text }).optional(),
});

const common = {
  /** The step's own PhoenixTest call sends this event. */
  own: z.boolean().optional(),
  reads: z.array(readSchema).optional(),
  /** It led to an address with a `#fragment`. Paths in a flow leave that out, and LiveViewTest's do not. */
  fragment: z.boolean().optional(),
  /** How many rows the page gained and lost by it. A row whose text changed counts as both. */
  rows: z.object({ added: z.int().min(0), removed: z.int().min(0) }).optional(),
};

const toLiveView = {
  ...common,
  name: text,
  /** The receiver: nested LiveViews as in a target's `views`, then a selector for the LiveComponent's root. */
  views: z.array(text).optional(),
  component: text.optional(),
  /** In place of `component` when that is in a portal: where a test reads its cid. */
  cid: readSchema.optional(),
  /** The receiver is one that an in-process test has no handle on, such as a LiveView in the root layout. */
  unreachable: z.boolean().optional(),
  /** Picks, in the receiving view's HTML, the element whose binding sends this event to this receiver. */
  source: text.optional(),
};

const address = {
  /** With its query. A full URL when it is on another origin. */
  path: text,
  /** `path` with `*` for each record id, when it has any. */
  pattern: text.optional(),
};

/** One thing that the browser sent to the server because of a step. */
export const sentEventSchema = z.discriminatedUnion('type', [
  z.object({
    type: z.enum(['click', 'keydown', 'keyup', 'blur', 'focus', 'hook']),
    ...toLiveView,
    /** Any JSON; a secret inside it is `{"$secret": name}`. */
    params: z.json(),
    /** The keys of `params` that LiveViewTest takes from `source` by itself. */
    given: z.array(text).optional(),
    /** The `value` in `params` is not what was typed into the field: a script has replaced that. */
    rewritten: z.boolean().optional(),
  }),
  z.object({
    type: z.enum(['change', 'submit']),
    ...toLiveView,
    fields: fieldsSchema,
    /** The name of the input that changed. */
    changed: text.optional(),
    /** `source` is an input with its own `phx-change`, which sends that input alone. */
    single: z.boolean().optional(),
    /** Files of earlier steps with `heldBack`, which the browser uploaded before it sent this. */
    uploads: z.array(text).optional(),
    form: formStateSchema.optional(),
  }),
  /** Live navigation that the browser began: a link, a JS command or the history. */
  z.object({ type: z.enum(['patch', 'navigate']), ...common, ...address }),
  /** A page load that the browser began: a link, a form or a script. */
  z.object({
    type: z.literal('request'),
    ...common,
    ...address,
    method: z.enum(['get', 'post', 'put', 'patch', 'delete']),
    fields: fieldsSchema.optional(),
    form: formStateSchema.optional(),
    /** `phx-trigger-action` sent it, after the live submit before it. */
    triggered: z.boolean().optional(),
    /** Milliseconds to wait for `phx-trigger-action`, where it came with a later server push. */
    timeout: z.int().min(0).optional(),
    /** The answer was a download, so the page stayed. */
    download: z.boolean().optional(),
  }),
  /** A push on a plain Phoenix channel. */
  z.object({ type: z.literal('channel'), topic: text, name: text, params: z.json() }),
  /** A request that the page's script made. */
  z.object({ type: z.literal('fetch'), path: text }),
]);

export const addressSchema = z.object(address);

export type Secret = z.infer<typeof secretSchema>;
export type Value = z.infer<typeof valueSchema>;
export type Fields = z.infer<typeof fieldsSchema>;
export type Read = z.infer<typeof readSchema>;
export type FormState = z.infer<typeof formStateSchema>;
export type SentField = z.infer<typeof sentFieldSchema>;
export type Address = z.infer<typeof addressSchema>;
export type SentEvent = z.infer<typeof sentEventSchema>;
export type BindingEvent = Extract<SentEvent, { type: 'click' | 'keydown' | 'keyup' | 'blur' | 'focus' | 'hook' }>;
export type FormEvent = Extract<SentEvent, { type: 'change' | 'submit' }>;
export type RequestEvent = Extract<SentEvent, { type: 'request' }>;
export type Json = z.infer<ReturnType<typeof z.json>>;
