import { exportFlows, TARGETS } from '../src/export';
import { serializeFlow } from '../src/flow/flow-file';
import { expect, html, settled, sharedTest as test } from './support/plume';

const PASSWORD = 'hunter-2-Zebra';

/** Every value in the extension's storage areas and databases, as text. Compressed data is unpacked. */
async function allStorage() {
  const unpack = async (value) => {
    if (value instanceof Blob || ArrayBuffer.isView(value) || value instanceof ArrayBuffer) {
      const blob = new Blob([value]);
      for (const format of ['gzip', 'deflate', 'deflate-raw']) {
        const text = await new Response(blob.stream().pipeThrough(new DecompressionStream(format)))
          .text()
          .catch(() => undefined);
        if (text !== undefined) return text;
      }
      return blob.text();
    }
    if (typeof value !== 'object' || value === null) return String(value);
    return (await Promise.all(Object.entries(value).flat().map(unpack))).join(' ');
  };
  const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  const values = [await chrome.storage.local.get(null), await chrome.storage.session.get(null), { ...localStorage }];
  for (const { name } of await indexedDB.databases()) {
    const database = await result(indexedDB.open(name));
    for (const table of database.objectStoreNames)
      values.push(await result(database.transaction(table).objectStore(table).getAll()));
    database.close();
  }
  return unpack(values);
}

test('a password is in no storage, flow file or export, not even for a moment', async ({ plume, demo }) => {
  await plume.bridge.evaluate(() => {
    window.written = '';
    chrome.storage.onChanged.addListener((changes) => (window.written += JSON.stringify(changes)));
  });
  const page = await plume.record(`${demo.url}/login`);
  await page.getByLabel('Email').fill('ada@example.com');
  await page.getByLabel('Password').pressSequentially(PASSWORD);
  await page.getByRole('button', { name: 'Log in' }).click();
  await page.getByText('Welcome back').waitFor();
  await settled(page);
  const during = await plume.bridge.evaluate(allStorage);
  const flow = await plume.stop();

  const exports = TARGETS.map(({ id }) => exportFlows([flow], { target: id }).code);
  const written = await plume.bridge.evaluate(() => window.written);
  expect(written).toContain('ada@example.com');
  expect(during).toContain('ada@example.com');
  for (const text of [written, during, await plume.bridge.evaluate(allStorage), serializeFlow(flow), ...exports]) {
    expect(text).not.toContain(PASSWORD.slice(0, 6));
  }
  expect(demo.events.some((event) => JSON.stringify(event).includes(PASSWORD))).toBe(true);
  expect(exports[0]).toContain('@password System.get_env("PLUME_PASSWORD", ');
  expect(exports[0]).toContain('fill_in("Password", with: @password)');
});

test('equal secrets share a name, across pages too, and each kind is kept out', async ({ plume, demo }) => {
  const field = (label, attributes) => `<label>${label} <input ${attributes}></label>`;
  const first = [
    field('Pick', 'type="password" name="a" id="a"'),
    `<button type="button" onclick="a.type = 'text'">Show</button>`,
    field('Again', 'type="password" name="b"'),
    field('Old', 'type="password" name="c"'),
    field('Reference', 'name="d"'),
    field('Digits', 'name="e" autocomplete="one-time-code"'),
  ];
  const pages = {
    '/first': html(`<form action="/second">${first.join('')}<button>Next</button></form>`),
    '/second': html(
      `<p role="alert">You chose ${PASSWORD}</p><form>${field('Once more', 'type="password" name="f"')}</form>`,
    ),
  };
  demo.reset({ pages });
  const page = await plume.record(`${demo.url}/first`);
  await page.getByLabel('Pick').focus();
  await page.getByText('Show').click();
  const typed = {
    Pick: PASSWORD,
    Again: PASSWORD,
    Old: 'another-Quokka',
    Reference: '4111111111111111',
    Digits: '987654',
  };
  for (const [label, value] of Object.entries(typed)) await page.getByLabel(label).fill(value);
  await page.getByText('Next').click();
  await page.getByLabel('Once more').fill(PASSWORD);
  const flow = await plume.stop();

  const names = flow.steps.filter(({ type }) => type === 'fill_in').map(({ value }) => value.$secret);
  expect(names).toEqual(['password', 'password', 'password_2', 'card_number', 'code', 'password']);
  const stored = await plume.bridge.evaluate(allStorage);
  for (const value of Object.values(typed)) expect(stored).not.toContain(value);
});

test('a page cannot add steps or reach the extension', async ({ plume, demo }) => {
  demo.reset({
    pages: {
      '/page': html('<form><label>Name <input name="n"></label><input type="checkbox"></form><a href="#x">Link</a>'),
    },
  });
  const page = await plume.record(`${demo.url}/page`);
  const reach = await page.evaluate(async (origin) => {
    const input = document.querySelector('input');
    input.value = 'forged';
    for (const type of ['pointerdown', 'keydown', 'input', 'change'])
      input.dispatchEvent(new Event(type, { bubbles: true }));
    for (const element of document.querySelectorAll('a, [type=checkbox]')) element.click();
    const detail = JSON.stringify({ kind: 'confirm', message: 'forged', accepted: true, waited: 1e9 });
    document.dispatchEvent(new CustomEvent('plume:page-call', { detail }));
    window.postMessage({ channel: 'worker', type: 'stop', request: null }, '*');
    const manifest = await fetch(`${origin}/manifest.json`).catch(() => 'blocked');
    return [typeof window.chrome?.runtime?.sendMessage, document.querySelector('plume-overlay').shadowRoot, manifest];
  }, plume.origin);
  expect(reach).toEqual(['undefined', null, 'blocked']);
  expect((await plume.stop()).steps).toEqual([expect.not.objectContaining({ dialog: expect.anything() })]);
});

test("even Plume's own script in a page cannot start a recording or read a flow", async ({ plume, demo }) => {
  const page = await plume.record(`${demo.url}/contact`);
  const ask = (tabId, flowId) => {
    const func = (id) =>
      Promise.all(
        ['readFlow', 'start', 'stop'].map((type) =>
          chrome.runtime.sendMessage({ channel: 'worker', type, request: { flowId: id } }),
        ),
      );
    return chrome.scripting.executeScript({ target: { tabId }, func, args: [flowId] });
  };
  const [{ result }] = await plume.bridge.evaluate(`(${ask})(${await plume.tabIdOf(page)}, "${plume.flowId}")`);
  expect(result).toEqual([null, null, null]);
});

test('the overlay survives patches and changes nothing that the app sends', async ({ plume, demo }) => {
  const run = async (page) => {
    await page.getByRole('link', { name: 'New Product' }).click();
    await page.getByLabel('Name').fill('Widget');
    await settled(page);
    await page.getByLabel('Price').fill('3');
    await settled(page);
    await page.getByRole('button', { name: 'Save Product' }).click();
    await page.locator('#flash-info').waitFor();
    return demo.events
      .filter(({ type }) => type !== 'join')
      .map(({ type, name, path, value }) => ({ type, name, path, value }));
  };
  const without = await run(await plume.open(`${demo.url}/products`));
  demo.reset();
  const page = await plume.record(`${demo.url}/products`);
  expect(await run(page)).toEqual(without);
  await expect.poll(() => plume.overlayText(page)).toBe('Recording: Click button "Save Product"');
  expect(JSON.stringify(await plume.stop())).not.toContain('overlay');
  await expect(page.locator('plume-overlay')).toHaveCount(0);
});
