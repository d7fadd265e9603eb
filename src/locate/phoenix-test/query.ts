import { withinLexborLimit } from '../../common/lexbor-limit';
import { findMatches } from './selector-matcher';
import { parseSelector } from './selector-parser';
import { remembered } from './snapshots';
import type { Driver } from './types';

export { SelectorError } from './selector-parser';

/**
 * What lexbor matches in and under `root`, in document order; the DOM is only read. `root` is the top of the page that
 * the test sees, so `body p` finds nothing in a LiveView's container. Throws a `SelectorError` where lexbor would.
 * A long text is matched in the pieces that an export gives lexbor.
 */
export function queryAll(root: Element, selector: string, driver: Driver = 'static'): Element[] {
  return queryWithin(root, [root], selector, driver);
}

/** The matches in and under `scopes`. As in a `within` block, the selector may name a scope's ancestors up to `root`. */
export function queryWithin(root: Element, scopes: Element[], selector: string, driver: Driver = 'static'): Element[] {
  const search = (): Element[] => findMatches({ root, driver }, scopes, parseSelector(withinLexborLimit(selector)));
  const isWhole = scopes.length === 1 && scopes[0] === root;
  return isWhole ? [...remembered(root, `query ${driver} ${selector}`, search)] : search();
}
