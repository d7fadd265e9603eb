import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { start, startRecord } from './support/cli';
import { expect, fillStorage, html, test } from './support/plume';

const PLUME = 'lib/plume.js';

const record = (url: string, out: string) => ['node', PLUME, 'record', url, '--out', out];
const typesIn = (file: string) => JSON.parse(readFileSync(file, 'utf8')).steps.map(({ type }) => type);

test('records until SIGINT, and the flow file is enough to export', async ({ demo }, testInfo) => {
  const out = testInfo.outputPath('new product.flow.json');
  writeFileSync(out, 'an earlier flow');
  const { stop, exited, output, browser, page } = await startRecord([
    ...record(`${demo.url.replace('http://', '')}/products`, out),
    '--headless',
  ]);
  await page.getByRole('link', { name: 'New Product' }).click();
  await page.getByLabel('Name').fill('Widget');
  await browser.close();
  await stop();
  expect(await exited).toBe(0);
  expect(readFileSync(/is now in (.*)\.$/m.exec(output())![1], 'utf8')).toBe('an earlier flow');
  expect(spawnSync('node', [PLUME, 'export', out, '--app', 'shop'], { encoding: 'utf8' }).stdout)
    .toBe(`defmodule ShopWeb.NewProductTest do
  use ShopWeb.ConnCase, async: true

  import PhoenixTest

  test "new product", %{conn: conn} do
    conn
    |> visit("/products")
    |> click_link("New Product")
    |> assert_path("/products/new")
    |> assert_has("h1", text: "New Product")
    |> fill_in("Name", with: "Widget")
  end
end
`);
});

test('writes the steps that were stored, and fails, when the browser ran out of room', async ({ demo }, testInfo) => {
  const out = testInfo.outputPath('flow.json');
  const { stop, exited, output, browser, page } = await startRecord([
    ...record(`${demo.url}/contact`, out),
    '--headless',
  ]);
  await fillStorage(browser.contexts()[0]);
  await page.getByLabel('Email').fill('bo@example.com');
  await browser.close();
  await stop();
  expect(await exited).toBe(1);
  expect(output()).toMatch(/lacks some of what you did.*no more room/);
  expect(typesIn(out)).toEqual(['visit']);
});

test('records and replays uploads that are together larger than one extension message', async ({ demo }, info) => {
  test.slow();
  const onchange = `fetch('/sizes?all=' + [...this.files].map((file) => file.size))`;
  const form = html(`<label>Files <input type="file" multiple onchange="${onchange}"></label>`);
  demo.reset({ pages: { '/upload': form, '/sizes': '' } });
  const size = 17 * 2 ** 20;
  const files = ['a', 'b', 'c'].map((name) => info.outputPath(`${name}.bin`));
  for (const file of files) writeFileSync(file, Buffer.alloc(size, file));
  const out = info.outputPath('flow.json');
  const { stop, exited, output, browser, page } = await startRecord([
    ...record(`${demo.url}/upload`, out),
    '--headless',
  ]);
  const session = await page.context().newCDPSession(page);
  const { result } = await session.send('Runtime.evaluate', { expression: 'document.querySelector("input")' });
  await session.send('DOM.setFileInputFiles', { files, objectId: result.objectId });
  await browser.close();
  await stop();
  expect(await exited, output()).toBe(0);
  const kept = JSON.parse(readFileSync(out, 'utf8')).files;
  expect(Buffer.from(kept['c.bin'].base64, 'base64').equals(readFileSync(files[2]))).toBe(true);

  demo.events.length = 0;
  const replay = start(['node', PLUME, 'replay', out, '--headless']);
  expect(await replay.exited, replay.output).toBe(0);
  expect(demo.events.find(({ path }) => path === '/sizes')?.value).toEqual({ all: [size, size, size].join() });
});

const hasXvfb = spawnSync('xvfb-run', ['--help']).status === 0;

for (const how of ['window', 'browser']) {
  test(`writes the flow when the ${how} is closed`, async ({ demo }, testInfo) => {
    test.skip(how === 'window' && !hasXvfb && !process.env.CI, 'needs xvfb-run');
    const out = testInfo.outputPath('flow.json');
    const command = record(`${demo.url}/contact`, out);
    const { exited, output, browser, page } = await startRecord(
      how === 'window' ? ['xvfb-run', '--auto-servernum', ...command] : [...command, '--headless'],
    );
    await page.getByLabel('Email').fill('bo@example.com');
    if (how === 'window') await page.close({ runBeforeUnload: true });
    else await (await browser.newBrowserCDPSession()).send('Browser.close').catch(() => undefined);
    expect(await exited, output()).toBe(0);
    expect(typesIn(out)).toEqual(['visit', 'fill_in']);
  });
}

test('names the cause when it cannot record', async ({ demo }, testInfo) => {
  const refusal = async (url, out = testInfo.outputPath('flow.json'), env = {}) => {
    const run = start([...record(url, out), '--headless'], undefined, env);
    expect(await run.exited).toBe(1);
    expect(run.output).not.toMatch(/\n\s+at /);
    return run.output;
  };
  expect(await refusal('javascript:alert(1)')).toContain('is not a web address');
  expect(await refusal(demo.url, testInfo.outputDir)).toContain('It is a folder');
  expect(await refusal(demo.url, undefined, { PLUME_BROWSER: 'no-such-browser' })).toContain('PLUME_BROWSER');
  await demo.close();
  expect(await refusal(demo.url)).toContain('Is the app running?');
});
