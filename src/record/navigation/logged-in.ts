import { chunksOf, collapse } from '../../locate/dom';
import type { RecordIds } from '../../locate/record-ids';

const LOG_OUT = /\b(?:log|sign)[ _-]?(?:out|off)\b/i;
const IN_ROW = 'tr, article, [phx-update=stream]';

/** The text of the page's log-out link. In any language that is a DELETE of something that is not a record. */
export function logOutText(document: Document, ids: RecordIds): string | undefined {
  const endsSession = (control: Element): boolean =>
    !control.closest(IN_ROW) &&
    ids.pattern(control.getAttribute('data-to') ?? control.getAttribute('href') ?? '') === undefined;
  const named = [...document.querySelectorAll('a, button')].find((control) => LOG_OUT.test(control.textContent ?? ''));
  if (named) return chunksOf(named).find(({ text }) => LOG_OUT.test(text))?.text;
  const deletes = [...document.querySelectorAll('[data-method=delete i]')].find(endsSession);
  return deletes && (collapse(deletes.textContent ?? '') || deletes.getAttribute('aria-label') || undefined);
}
