import { JSDOM } from 'jsdom';
import { expect, test } from 'vitest';
import { layoutHtml } from './layout-html';

const parsed = (html: string) => new JSDOM(html).window.document;
const around = (view: string) => `<html lang="en"><head><title>a &amp; b</title></head><body class='x "y" &amp;lt;'>
  1 &lt;b> 2<nav><a href="/?a=1&amp;b=2">Home</a></nav><main>${view}<br></main><script>1 < 2</script></body></html>`;

test('keeps all of a page but what is in its main LiveView', () => {
  const html = layoutHtml(parsed(around('<div id="v" data-phx-main><p>Rows</p></div>')));
  expect(parsed(html).documentElement.outerHTML).toBe(
    parsed(around('<div id="v" data-phx-main></div>')).documentElement.outerHTML,
  );
});

test('keeps a controller page whole, with the first render of a LiveView that it embeds', () => {
  const document = parsed(around('<div id="v" data-phx-session="s"><p>Rows</p></div>'));
  expect(layoutHtml(document)).toBe(document.documentElement.outerHTML);
});
