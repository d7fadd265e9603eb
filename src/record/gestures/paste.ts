import { originOf } from '../../locate/dom';
import { begin, type Context, targetFor } from '../context';
import { editedElement } from '../fields';
import { formattingOf } from './formatted-text';
import { afterListeners } from './page-change';

/** A paste is a step where a script takes it over or sends something for it. Any other is a part of typing. */
export function recordPastes(context: Context): void {
  const { host, steps, secrets } = context;
  host.listen('paste', (event) => {
    const origin = originOf(event);
    const text = event.clipboardData?.getData('text/plain');
    if (!event.isTrusted || !origin || !text) return;
    const markup = event.clipboardData?.getData('text/html');
    const element = editedElement(origin) ?? (origin.matches('html, body') ? undefined : origin);

    const draft = begin(context, 'key', element, (own) => {
      const value = secrets.typed(element ?? origin, text, own.id);
      const isOpen = markup && typeof value === 'string' && !secrets.shows(text);
      const html = isOpen
        ? formattingOf(new host.window.DOMParser().parseFromString(markup, 'text/html').body)
        : undefined;
      return { type: 'paste', target: element && targetFor(context, own, element), value, html };
    });
    afterListeners(context, event, () => {
      if (event.defaultPrevented && steps.gesture === draft) steps.commit(draft);
    });
  });
}
