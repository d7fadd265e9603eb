import { queryAll, queryWithin } from './query';
import { exactlyOne, refuse } from './refusal';
import type { Driver, TestPage } from './types';

/** The part of the page that a call works on, once its `within` blocks are entered. */
export interface Scope {
  /** The current view's container, or the document element. */
  root: Element;
  driver: Driver;
  elements: Element[];
  /** The `within` selectors as the library joins them, ready to go before another selector. */
  prefix: string;
  later?: boolean;
}

export function enterScope({ root, driver, later }: TestPage, within: string[] = []): Scope {
  return { ...within.reduce(narrow, scopeOf(root, driver, '')), later };
}

export function find(scope: Scope, selector: string, under = scope.elements): Element[] {
  return queryWithin(scope.root, under, selector, scope.driver);
}

function narrow(scope: Scope, selector: string): Scope {
  if (scope.driver === 'live' && selector.startsWith('#')) {
    const element = exactlyOne(find(scope, selector), `element for the scope ${selector}`);
    if (element.getAttribute('data-phx-session')) return enterChildView(scope, element, selector);
  }
  return scopeOf(scope.root, scope.driver, `${scope.prefix}${selector} `);
}

/** An outer `within` is kept, and now applies to the child's own HTML. */
function enterChildView(scope: Scope, child: Element, selector: string): Scope {
  const isChild = child !== scope.root && nestedViewAround(scope, child) === undefined;
  if (!isChild || selector !== `#${child.getAttribute('id')}`) {
    refuse('other', `within enters a LiveView only by the plain id of a direct child view, unlike ${selector}.`, [
      child,
    ]);
  }
  return scopeOf(child, scope.driver, scope.prefix);
}

/** The nested LiveView that holds the element, if the current view does not hold it itself. */
export function nestedViewAround({ root }: Scope, element: Element): Element | undefined {
  const view = element.parentElement?.closest('[data-phx-session]');
  return view && view !== root && root.contains(view) ? view : undefined;
}

function scopeOf(root: Element, driver: Driver, prefix: string): Scope {
  return { root, driver, prefix, elements: prefix ? queryAll(root, prefix, driver) : [root] };
}
