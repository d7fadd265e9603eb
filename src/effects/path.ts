import { toFields } from '../flow/params';
import type { PathStep } from '../flow/step';
import type { RecordIds } from '../locate/record-ids';
import { isCode } from '../locate/stable-text';

type PathOptions = Pick<PathStep, 'path' | 'query'>;

/** Segments with a digit that a router may well hold: `2024`, `v2`, `2fa`, `step-3`. */
const WRITTEN = /^(?:[\d-]+|\d?[a-z]+\d?|(?:page|step|stage|level|tab|v)[-_]?[\d.]+)$/;
const MIXED_CASE = /^(?=.*[a-z][A-Z])(?:[a-z]*[A-Z]){3}[a-zA-Z]*$/;
const CURSOR_KEY = /^(?:after|before)$|cursor|token/i;

/** The path with `*` for its ids. PhoenixTest has no wildcard in a query, so one that holds an id is left out. */
export function pathOptions(path: string, ids: RecordIds): PathOptions {
  const [pathname = '', search] = (ids.pattern(path) ?? path).split('?');
  const pairs = [...new URLSearchParams(search)];
  const isStable = ([name, value]: [string, string]): boolean =>
    value !== '*' && !ids.isChoice(name, value) && !CURSOR_KEY.test(name) && !isCode(value);
  return {
    path: pathname.replace(/[^/]+/g, (segment) => (mayBeMadeUp(segment) ? '*' : segment)),
    query: pairs.length > 0 && pairs.every(isStable) ? toFields(pairs) : undefined,
  };
}

/** A needless `*` costs an assertion little, so it takes less to earn one here than in a path to visit. */
function mayBeMadeUp(segment: string): boolean {
  const plain = segment.replace(/%[\dA-F]{2}/gi, ' ');
  return isCode(plain) || MIXED_CASE.test(plain) || (/\d/.test(plain) && !WRITTEN.test(plain));
}
