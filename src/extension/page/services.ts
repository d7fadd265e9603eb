import type { Step } from '../../flow/step';
import { ServerPage } from '../../record/server-page';
import { listenToTap } from '../tap/listen';
import type { InputHub } from './input-hub';
import { Overlay } from './overlay';
import type { Resident } from './resident';

/** What the parts of one frame's engine share. */
export interface PageServices {
  resident: Resident;
  hub: InputHub;
  overlay: Overlay;
  /** The page as the server rendered it. Nothing is decoded until the first call. */
  serverPage: () => ServerPage;
  /** The steps that a replay has played in this document, with the time at which each began. */
  replayed: { time: number; step: Step }[];
  /** Ends when an update of the extension has left this script behind. */
  signal: AbortSignal;
}

export function createServices(resident: Resident): PageServices {
  const { hub, signal } = resident;
  let page: ServerPage | undefined;
  const serverPage = (): ServerPage => {
    if (page) return page;
    const { traffic } = (page = new ServerPage(document, () => resident.documentHtml));
    listenToTap((event) => resident.isAlive() && traffic.take(event), signal);
    return page;
  };
  return { resident, hub, overlay: new Overlay(signal), serverPage, replayed: [], signal };
}

export function whenParsed(callback: () => void, signal: AbortSignal): void {
  if (document.readyState !== 'loading') callback();
  else document.addEventListener('DOMContentLoaded', callback, { once: true, signal });
}
