import { BUSY } from '../../builders/browser/plan';

/** The functions that a spec defines when its steps use them, with the types that each must import. */
export const HELPERS = {
  settled: {
    types: ['Page'],
    source: `/** Waits until every LiveView has joined and has answered every event. */
async function settled(page: Page) {
  const busy =
    "${BUSY}";
  await expect(page.locator(busy)).toHaveCount(0);
}`,
  },
  path: {
    types: [],
    source: `/** Matches a URL by its path, and by its whole query if one is given. */
function path(wanted: string | RegExp, query?: string) {
  const sorted = (search: string) => [...new URLSearchParams(search)].sort();
  return ({ pathname, search }: URL) =>
    (wanted instanceof RegExp ? wanted.test(pathname) : wanted === pathname) &&
    (query === undefined || \`\${sorted(query)}\` === \`\${sorted(search)}\`);
}`,
  },
  answerDialog: {
    types: ['Page'],
    source: `/** Accepts the next dialog, dismisses it, or types an answer into it. */
function answerDialog(page: Page, answer: boolean | string) {
  page.once("dialog", async (dialog) => {
    if (answer === false) await dialog.dismiss();
    else await dialog.accept(answer === true ? undefined : answer);
  });
}`,
  },
  valuesOf: {
    types: ['Locator'],
    source: `/** An expectation on the values of all the fields that match. */
function valuesOf(fields: Locator) {
  const read = (all: HTMLInputElement[]) => all.map((field) => field.value);
  return expect.poll(() => fields.evaluateAll(read));
}`,
  },
  fillOrSelect: {
    types: ['Locator'],
    source: `/** For a field that may be a select, or may take text. */
async function fillOrSelect(field: Locator, value: string) {
  const tag = await field.evaluate((element) => element.localName);
  await (tag === "select" ? field.selectOption(value) : field.fill(value));
}`,
  },
  paste: {
    types: [],
    source: `/** Pastes for the page's scripts, and leaves the real clipboard alone. */
function paste(element: HTMLElement, [text = "", html]: string[]) {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  if (html) clipboardData.setData("text/html", html);
  const init = { bubbles: true, cancelable: true, clipboardData };
  element.focus();
  element.dispatchEvent(new ClipboardEvent("paste", init));
}`,
  },
  setRichText: {
    types: [],
    source: `/** An editor watches its element, and takes in what it finds there. */
function setRichText(editor: HTMLElement, html: string) {
  editor.focus();
  editor.innerHTML = html;
  editor.dispatchEvent(new Event("input", { bubbles: true }));
}`,
  },
  scrollElement: {
    types: [],
    source: `function scrollElement(element: Element, top: number) {
  element.scrollTo(0, top);
}`,
  },
};

export type HelperName = keyof typeof HELPERS;

export const BASE_URL_FIXTURE = `test.use({ baseURL: ({ baseURL }, use) => use(baseURL ?? RECORDED_URL) });`;

export const SANDBOX_FIXTURE = `// Each test gets a database transaction of its own, which is then rolled back.
test.use({
  userAgent: async ({ baseURL }, use) => {
    const route = new URL(SANDBOX_PATH, baseURL);
    const checkout = await fetch(route, { method: "POST" });
    expect(checkout.status, \`POST \${route}\`).toBe(200);
    const metadata = await checkout.text();
    await use(metadata);
    const headers = { "user-agent": metadata };
    await fetch(route, { method: "DELETE", headers });
  },
});`;
