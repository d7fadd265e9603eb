// A path's pattern has `*` for each segment that is a record id.

import { escapeRegex } from '../common/escape-regex';
import type { Address } from './sent-event';

/** Without the query, and with `*` for each record id. */
export function pathnameOf({ path, pattern }: Address): string {
  return (pattern ?? path).replace(/[?#].*/s, '');
}

/** The source of a regular expression for a path in which `*` stands for one segment. */
export function pathRegex(path: string): string {
  return `^${path.split('*').map(escapeRegex).join('[^/]+')}$`;
}

export function pathMatches(expected: string, actual: string): boolean {
  const wanted = expected.split('/');
  const segments = actual.split('/');
  return wanted.length === segments.length && wanted.every((part, index) => part === '*' || part === segments[index]);
}

/** Without its origin, query and fragment. */
export function barePath(address: string): string {
  return address.replace(/^https?:\/\/[^/]+|[?#].*/gs, '');
}
