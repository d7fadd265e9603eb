import { DEFAULT_RECORD_SETTINGS as settings } from '../../flow/settings';
import type { Assertion } from '../../locate/calls';
import { livePage } from '../../locate/testing/page';
import { digestOf } from '../digest';
import type { Circumstances } from '../scene';
import { suggestAssertions } from '../suggest';

interface Options extends Partial<Omit<Circumstances, 'before' | 'after'>> {
  from?: string;
  to?: string;
  /** The step loaded another document. */
  loads?: boolean;
  /** The root layout after the step. */
  layout?: string;
}

/** The suggestions for a step that turned one page into the other. It sent an event, unless `writes` says otherwise. */
export function assertionsFor(before: string, after: string, options: Options = {}): Assertion[] {
  const { from = '/', to = from, loads = false, layout, ...rest } = options;
  const old = livePage(before, { path: from });
  const pages = { before: loads ? digestOf(old) : old, after: livePage(after, { path: to, layout }) };
  return suggestAssertions({ settings, writes: true, moved: loads, ...pages, ...rest });
}

/** The same, each on one line. `:lexbor-contains` is shortened to `:text`, and `"…"!` is an exact text. */
export function suggested(before: string, after: string, options?: Options): string[] {
  return assertionsFor(before, after, options).map((assertion) => {
    if ('path' in assertion)
      return `path ${assertion.path}${assertion.query ? ` ${JSON.stringify(assertion.query)}` : ''}`;
    const { type, guard, selector, text, exact, count, at, checked, value } = assertion;
    return [
      guard ?? (type === 'assert_has' ? 'has' : 'no'),
      selector.replaceAll(':lexbor-contains', ':text'),
      text !== undefined && `"${text}"${exact ? '!' : ''}`,
      checked && 'checked',
      value && `=${value}`,
      count && `x${count}`,
      at && `at ${at}`,
    ]
      .filter(Boolean)
      .join(' ');
  });
}

export function list(...names: string[]): string {
  return `<ul id="l">${names.map((name) => `<li>${name}</li>`).join('')}</ul>`;
}

export function flash(html: string): string {
  return `<div id="flash-info" role="alert"><p>${html}</p></div>`;
}

/** A stream of records, each given as its id and its cells. */
export function table(...rows: [id: number, ...cells: (string | number)[]][]): string {
  const html = rows.map(
    ([id, ...cells]) => `<tr id="t-${id}">${cells.map((cell) => `<td>${cell}</td>`).join('')}</tr>`,
  );
  return `<table><tbody id="t" phx-update="stream">${html.join('')}</tbody></table>`;
}

export function rowOf(name: string): string {
  return `#t tr:has(td:text("${name}"))`;
}
