import type { MarkupFault } from '../flow/target';
import { childrenOf } from './dom';
import { remembered } from './phoenix-test/snapshots';
import type { TestView } from './test-view';

const UPDATES = ['ignore', 'stream', 'replace'];
const MAX_SHOWN = 60;

/** The first thing on a LiveView's page that a browser takes, and on which LiveViewTest raises. */
export function markupFaultIn(view: TestView): MarkupFault | undefined {
  if (!view.live) return undefined;
  const { root } = view.page;
  return remembered(root, 'markup fault', () => {
    const updated = [...root.querySelectorAll('[phx-update]')];
    return updated.map(updateFault).find(Boolean) ?? repeatedId(root, view.layoutIds);
  });
}

function updateFault(container: Element): MarkupFault | undefined {
  const kind = container.getAttribute('phx-update') ?? '';
  const shown = `<${container.localName} phx-update="${kind.slice(0, MAX_SHOWN)}">`;
  if (!UPDATES.includes(kind))
    return { reason: `LiveViewTest raises on ${shown}.`, fix: 'use a stream in its place', since: '1.0.0' };
  if (kind === 'replace') return undefined;
  if (!container.getAttribute('id'))
    return { reason: `LiveViewTest raises on ${shown}, which has no id.`, fix: 'give that element an id' };
  const child = kind === 'stream' ? childrenOf(container).find((each) => !each.hasAttribute('id')) : undefined;
  return (
    child && {
      reason: `LiveViewTest raises on a <${child.localName}> with no id in the stream #${container.getAttribute('id')}.`,
      fix: 'give every child of that element an id',
    }
  );
}

function repeatedId(root: Element, layoutIds: string[]): MarkupFault | undefined {
  const seen = new Set<string>();
  const all = [...layoutIds, ...[...root.querySelectorAll('[id]')].map((element) => element.getAttribute('id') ?? '')];
  const id = all.find((each) => seen.has(each) || !seen.add(each));
  if (id === undefined) return undefined;
  return {
    reason: `LiveViewTest raises on a page that has id="${id.slice(0, MAX_SHOWN)}" twice.`,
    fix: 'give each of those elements an id of its own',
    since: '1.1.0',
  };
}
