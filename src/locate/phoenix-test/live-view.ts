import { serverCommands } from './bindings';
import { exactlyOne, refuse } from './refusal';
import { find, nestedViewAround, type Scope } from './scope';
import { liveViewText } from './text';
import type { Hit } from './types';

/** LiveViewTest's `element/3`: it has its own text rule, knows no `within`, and never picks the container. */
export function viewElement(scope: Scope, selector: string, text = ''): Element {
  const candidates = find(scope, selector, [scope.root]).filter((element) => element !== scope.root);
  const matches = text ? candidates.filter((element) => liveViewText(element).includes(text)) : candidates;
  const sought = `match for ${selector}${text ? ` with the text "${text}" as LiveViewTest reads it` : ''}`;
  const element = exactlyOne(matches, sought, candidates);
  if (element.hasAttribute('disabled')) refuse('not_actionable', 'The element is disabled.', [element]);
  return element;
}

/** LiveViewTest's `render_click/1`. A click does not bubble. */
export function renderClick(scope: Scope, element: Element): Hit {
  const commands = serverCommands(element, 'phx-click');
  if (commands.some(([name]) => name === 'push')) requireOwnView(scope, element);
  if (commands.length > 0) return { kind: 'hit', element, effect: 'event' };
  if (element.localName !== 'a' || !element.hasAttribute('href')) {
    refuse('not_actionable', 'The element has no href, and no phx-click that reaches the server.', [element]);
  }
  if (element.getAttribute('data-phx-link') === 'patch') return { kind: 'hit', element, effect: 'navigate' };
  return followHref(element);
}

export function followHref(element: Element): Hit {
  if (!isRooted(element.getAttribute('href') ?? '')) {
    refuse('other', 'The link has no whole path in its href, so the test would not go where a browser does.', [
      element,
    ]);
  }
  return { kind: 'hit', element, effect: 'navigate' };
}

/** The test sends every event to its current view, whichever view the element is in. */
export function requireOwnView(scope: Scope, element: Element): void {
  const view = nestedViewAround(scope, element);
  if (!view) return;
  const way = `within("#${view.getAttribute('id')}")`;
  refuse('other', `The element is in a nested LiveView, but its event would go to the parent. Use ${way}.`, [element]);
}

export function requireUniqueIds(root: Element): void {
  const seen = new Set<string | null>();
  for (const element of root.querySelectorAll('[id]')) {
    const id = element.getAttribute('id');
    if (seen.has(id)) refuse('other', `LiveViewTest stops a view that has the id "${id}" twice.`, [element]);
    seen.add(id);
  }
}

/** The library resolves no address against the current page. */
export function isRooted(address: string): boolean {
  return /^(?:\/|https?:)/i.test(address);
}
