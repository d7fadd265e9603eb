import { methodOf, targetsNewTab } from '../../flow/new-tabs';
import type { PageCalls } from '../host';
import { windowOf } from './events';

/**
 * Does `act`, and gives the run each address that it would open in a new tab. A popup blocker stops the tab that a
 * synthetic event opens, and a sandbox must know a tab first. A form that is posted has no address to give.
 */
export function divertingTabs(element: Element, calls: PageCalls, act: () => void): void {
  const done = new AbortController();
  const divert = (event: Event, address: string | undefined): void => {
    if (!address || !/^https?:/.test(address)) return;
    if (!event.defaultPrevented) calls.opens = address;
    event.preventDefault();
  };
  const view = windowOf(element);
  for (const type of ['click', 'auxclick'] as const)
    view.addEventListener(type, (event) => divert(event, linkAddress(event)), { signal: done.signal });
  view.addEventListener('submit', (event) => divert(event, formAddress(event)), { signal: done.signal });
  try {
    act();
  } finally {
    done.abort();
  }
}

function linkAddress(event: MouseEvent): string | undefined {
  const link = (event.composedPath()[0] as Element).closest<HTMLAnchorElement>(
    'a[href]:not([data-method], [download])',
  );
  if (!link || event.button === 2) return undefined;
  const isAsked = event.button === 1 || event.ctrlKey || event.metaKey || event.shiftKey;
  return isAsked || targetsNewTab(link) ? link.href : undefined;
}

function formAddress({ target, submitter }: SubmitEvent): string | undefined {
  const form = target as HTMLFormElement;
  if (!targetsNewTab(form, submitter) || methodOf(form, submitter) !== 'get') return undefined;
  const action = submitter?.getAttribute('formaction') ?? form.getAttribute('action') ?? '';
  const url = new URL(action, form.ownerDocument.baseURI);
  const pairs = [...new FormData(form, submitter)].map(([name, value]) => [
    name,
    typeof value === 'string' ? value : value.name,
  ]);
  url.search = new URLSearchParams(pairs).toString();
  return url.href;
}
