import browser from 'webextension-polyfill';
import type { Step } from '../../flow/step';
import { ServerPage } from '../../record/server-page';
import { listenToTap } from '../tap/listen';
import { InputHub } from './input-hub';
import { Overlay } from './overlay';

/** What the features of one frame's content script share. */
export interface PageServices {
  hub: InputHub;
  overlay: Overlay;
  /** The page as the server rendered it. Nothing is decoded until the first call. */
  serverPage: () => ServerPage;
  /** The steps that a replay has played in this document, with the time at which each began. */
  replayed: { time: number; step: Step }[];
  /** Ends when an update of the extension has left this script behind. */
  signal: AbortSignal;
}

export function createServices(): PageServices {
  const controller = new AbortController();
  const { signal } = controller;
  const isAlive = (): boolean => {
    if (!browser.runtime?.id) controller.abort();
    return !signal.aborted;
  };

  let documentHtml: string | undefined;
  const keepHtml = (): void => void (documentHtml ??= document.documentElement.outerHTML);
  // The first change of state comes when parsing ends, before deferred scripts run. It cannot wait for a
  // recording, which may start on this page long after scripts have changed it.
  if (document.readyState === 'loading')
    document.addEventListener('readystatechange', keepHtml, { once: true, signal });

  let page: ServerPage | undefined;
  const serverPage = (): ServerPage => {
    if (page) return page;
    const { traffic } = (page = new ServerPage(document, () => documentHtml));
    listenToTap((event) => isAlive() && traffic.take(event), signal);
    return page;
  };
  return { hub: new InputHub(isAlive, signal), overlay: new Overlay(signal), serverPage, replayed: [], signal };
}

export function whenParsed(callback: () => void, signal: AbortSignal): void {
  if (document.readyState !== 'loading') callback();
  else document.addEventListener('DOMContentLoaded', callback, { once: true, signal });
}
