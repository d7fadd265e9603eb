import { JSDOM } from 'jsdom';
import { TestView } from '../test-view';

/** A LiveView's page. The browser shows `shown`, which is `rendered` unless a script has changed it. */
export function livePage(rendered: string, { shown = rendered, path = '/', layout = '' } = {}): TestView {
  const { window } = new JSDOM(`<!doctype html>${layout}<div id="phx-main" data-phx-main>${shown}</div>`);
  // css-selector-generator looks for these.
  for (const name of ['Node', 'NodeList', 'HTMLCollection', 'Element', 'ShadowRoot', 'CSS'])
    Object.assign(globalThis, { [name]: window[name] });
  return new TestView(window.document, {
    documentHtml: undefined,
    path,
    viewHtml: (id) => (id === 'phx-main' ? rendered : undefined),
  });
}

/** The element that a test has marked with a bare `it` attribute. */
export function marked({ browser }: TestView): Element {
  const element = browser.querySelector('[it]');
  if (!element) throw new Error('No element is marked.');
  return element;
}
