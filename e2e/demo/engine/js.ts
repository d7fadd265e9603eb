type Command = [string, Record<string, unknown>];

/** Encodes commands as `Phoenix.LiveView.JS` does. */
export function js(...commands: Command[]): string {
  return JSON.stringify(commands);
}

export const push = (event: string, value?: object): Command => ['push', { value, event }];
export const navigate = (href: string): Command => ['navigate', { href }];
export const show = (to: string, display?: string): Command => ['show', { display, to }];
export const hide = (to: string): Command => ['hide', { to }];
export const focusFirst = (to: string): Command => ['focus_first', { to }];
export const setAttribute = (name: string, to: string): Command => ['set_attr', { to, attr: [name, ''] }];
export const removeAttribute = (attr: string, to: string): Command => ['remove_attr', { to, attr }];
