import { toFields } from '../../flow/params';
import type { PathStep } from '../../flow/step';
import type { RecordIds } from '../record-ids';

type PathOptions = Pick<PathStep, 'path' | 'query'>;

/** The path with `*` for its ids. PhoenixTest has no wildcard in a query, so one that holds an id is left out. */
export function pathOptions(path: string, ids: RecordIds): PathOptions {
  const [pathname = '', search] = (ids.pattern(path) ?? path).split('?');
  const pairs = [...new URLSearchParams(search)];
  const isStable = pairs.length > 0 && pairs.every(([name, value]) => value !== '*' && !ids.isChoice(name, value));
  return { path: pathname, query: isStable ? toFields(pairs) : undefined };
}
