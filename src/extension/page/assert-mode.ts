import type { RecordSettings } from '../../flow/settings';
import { offersFor, pathOffers } from '../../effects/offers';
import { holderOfIcon, originOf } from '../../locate/dom';
import type { Recorder } from '../../record/recorder';
import { fromPage } from '../messages';
import { Menu, type MenuItem } from './menu';
import type { PageServices } from './services';

const SWALLOWED = [
  'pointerdown',
  'mousedown',
  'mouseup',
  'click',
  'auxclick',
  'dblclick',
  'dragstart',
  'keyup',
] as const;
/** These go on as usual in the browser, but the page does not hear of them. */
const MUTED = ['mouseover', 'focus', 'blur', 'focusout'] as const;

/** Pointing and clicking choose an element and an assertion about it. None of it reaches the page. */
export function startAssertMode(
  services: PageServices,
  recorder: Recorder,
  settings: RecordSettings,
  signal: AbortSignal,
): void {
  const { overlay, hub, serverPage } = services;
  const listen = hub.listener(signal, true);
  let menu: Menu | undefined;
  let pointed: Element | undefined;

  const point = (element: Element | undefined): void => {
    pointed = element && holderOfIcon(element);
    overlay.outline(pointed && !pointed.matches('html, body') ? [pointed] : []);
  };
  const close = (): void => {
    menu?.close();
    menu = undefined;
  };
  /** `later` opens the menu of refutations. */
  const open = (element: Element, x: number, y: number, later = false): void => {
    const view = serverPage().view();
    const isPage = element.matches('html, body');
    const offers = [
      ...(isPage ? [] : offersFor(element, view, settings, recorder.isSecret(element))),
      ...(window === top ? pathOffers(view) : []),
    ];
    const items = offers
      .filter((offer) => Boolean(offer.later) === later)
      .map((offer): MenuItem => ({ label: offer.label, group: 'offers', choose: () => recorder.assert(offer) }));
    if (!later && offers.some((offer) => offer.later))
      items.push({
        label: 'After a later step, this no longer holds…',
        group: 'more',
        choose: () => open(element, x, y, true),
      });
    const parent = element.parentElement;
    if (parent && !isPage && !later)
      items.push({
        label: `Pick the <${parent.localName}> around it`,
        group: 'more',
        choose: () => open(parent, x, y),
      });
    point(element);
    menu = items.length > 0 ? new Menu(overlay, items, x, y) : undefined;
  };
  const choose = (): void => {
    const item = menu?.active;
    close();
    item?.choose();
  };

  for (const type of SWALLOWED) listen(type, swallow);
  for (const type of MUTED) listen(type, (event) => event.stopImmediatePropagation());
  listen('scroll', () => point(pointed));
  listen('focusin', (event) => {
    event.stopImmediatePropagation();
    if (!menu) point(originOf(event));
  });
  listen('pointermove', (event) => {
    event.stopImmediatePropagation();
    if (menu) menu.point(event.clientX, event.clientY);
    else point(originOf(event));
  });
  // A disabled control gets no click, but does get this.
  listen('pointerup', (event) => {
    swallow(event);
    if (!event.isTrusted || event.button !== 0) return;
    if (menu) return menu.point(event.clientX, event.clientY) ? choose() : close();
    point(originOf(event));
    if (pointed) open(pointed, event.clientX, event.clientY);
  });
  listen('keydown', (event) => {
    event.stopImmediatePropagation();
    const isBrowsers = event.ctrlKey || event.metaKey || event.altKey || /^F\d|^Page/.test(event.key);
    if (!event.isTrusted || isBrowsers || (event.key === 'Tab' && !menu)) return;
    event.preventDefault();
    if (event.key === 'Escape') return menu ? close() : void fromPage.send('endAsserting', null);
    if (event.key === 'ArrowDown' || event.key === 'ArrowUp') return menu?.move(event.key === 'ArrowUp' ? -1 : 1);
    if (event.key !== 'Enter' && event.key !== ' ') return;
    const element = pointed ?? document.body;
    const { left, bottom } = element.getBoundingClientRect();
    if (menu) choose();
    else open(element, left, bottom);
  });
  signal.addEventListener('abort', () => {
    close();
    point(undefined);
  });
}

function swallow(event: Event): void {
  if (!event.isTrusted) return;
  event.preventDefault();
  event.stopImmediatePropagation();
}
