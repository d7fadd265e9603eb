import { escapeRegex } from '../common/escape-regex';
import type { Address } from '../flow/sent-event';

/** Without the query, and with `*` for each record id. */
export function pathnameOf({ path, pattern }: Address): string {
  return (pattern ?? path).replace(/[?#].*/s, '');
}

/** The source of a regular expression for a path in which `*` stands for one segment. */
export function pathRegex(path: string): string {
  return `^${path.split('*').map(escapeRegex).join('[^/]+')}$`;
}
