import { ownTexts } from '../locate/dom';
import { markSnapshot } from '../locate/phoenix-test/snapshots';
import type { TestPage } from '../locate/phoenix-test/predict';
import type { TestView } from '../locate/test-view';

const NO_CONTENT = 'script, style, link, meta, svg path';
const PRIVATE_ATTRIBUTES = ['value', 'data-csrf', 'data-phx-static', 'data-phx-session'];

/** What is left of a page once another document has replaced it. */
export interface Digest {
  path: string;
  /** Its HTML, without scripts, tokens and what its fields held. */
  text: string;
}

export function digestOf({ path, page }: TestView): Digest {
  const root = page.root.cloneNode(true) as Element;
  for (const element of root.querySelectorAll(NO_CONTENT)) element.remove();
  for (const field of root.querySelectorAll('textarea')) if (ownTexts(field).length > 0) field.textContent = '';
  for (const name of PRIVATE_ATTRIBUTES)
    for (const element of [root, ...root.querySelectorAll(`[${name}]`)]) element.removeAttribute(name);
  return { path, text: root.outerHTML };
}

/** The digest as an inert page again. `browser` only lends its parser. */
export function pageOfDigest({ path, text }: Digest, browser: Document): TestPage {
  const { DOMParser } = browser.defaultView as typeof globalThis;
  const parsed = new DOMParser().parseFromString(`<!doctype html>${text}`, 'text/html');
  const view = text.startsWith('<html') ? null : parsed.querySelector('[data-phx-main]');
  view?.remove();
  markSnapshot(parsed);
  return { driver: 'static', root: view ?? parsed.documentElement, path };
}
