import { z } from 'zod';
import { MODIFIERS } from './modifiers';
import { valueSchema } from './sent-event';
import { action, onElement } from './step-base';
import { targetSchema } from './target';

const text = z.string();

/** A path on the flow's base URL, or a web URL. Schemes such as `javascript:` and `file:` are never opened. */
const visitable = text.regex(/^(\/(?![/\\])|https?:\/\/)[^\t\n\r]*$/i, 'must start with "/", "http://" or "https://"');

/** The keys that were held down. */
const modifiers = z.array(z.enum(MODIFIERS)).optional();

/** How a person moves through the app, and what they do with the pointer and the keys. */
export const GESTURE_STEPS = [
  z.object({
    type: z.literal('visit'),
    ...action,
    /** What was opened. `lands` says where its redirects ended. */
    path: visitable,
    pattern: text.optional(),
    /** The address held a token, such as a login link's. `path` has `*` in its place, so it cannot be opened. */
    token: z.boolean().optional(),
    /** The app's web module, as the page's LiveView names it. */
    app: text.regex(/^[A-Z]\w{0,60}Web$/).optional(),
    /** The text of the log-out link, when the page had one. */
    loggedIn: text.optional(),
  }),
  /** `lands` says where these led. */
  z.object({ type: z.enum(['back', 'forward', 'reload']), ...action }),
  /** `click` is for an element that is neither a link nor a button. */
  z.object({ type: z.enum(['click_link', 'click_button', 'click']), ...onElement, modifiers }),
  z.object({ type: z.enum(['double_click', 'right_click', 'middle_click']), ...onElement, modifiers }),
  /** A key that sent something or changed the page. Without a target it went to the page. */
  z.object({
    type: z.literal('press'),
    ...action,
    target: targetSchema.optional(),
    key: text,
    modifiers,
  }),
  /** A paste that a script handled. What the browser itself pastes into a field is a `fill_in`. */
  z.object({
    type: z.literal('paste'),
    ...action,
    target: targetSchema.optional(),
    value: valueSchema,
    /** The clipboard's formatted text. Read it with `formattedHtml`. */
    html: text.optional(),
  }),
  z.object({ type: z.enum(['focus', 'blur', 'hover']), ...onElement }),
  /** Without a target, the page itself was scrolled. */
  z.object({ type: z.literal('scroll'), ...action, target: targetSchema.optional(), top: z.number() }),
  z.object({ type: z.literal('drag'), ...onElement, to: targetSchema }),
  /** Drops the socket and waits for the rejoin. */
  z.object({ type: z.literal('reconnect'), ...action }),
] as const;
