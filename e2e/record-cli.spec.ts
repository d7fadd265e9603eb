import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import net from 'node:net';
import { chromium } from '@playwright/test';
import { expect, settled, test } from './support/plume';

const PLUME = 'lib/plume.js';

async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts `plume record`, and connects to its page as a user's script would. */
async function record(url: string, out: string, command = ['node'], flags = ['--headless']) {
  const port = await freePort();
  const child = spawn(command[0], [
    ...command.slice(1),
    PLUME,
    'record',
    url,
    '--out',
    out,
    '--debug-port',
    `${port}`,
    ...flags,
  ]);
  const exited = once(child, 'exit').then(([code]) => code);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  await expect.poll(() => output, { timeout: 60_000 }).toMatch(/^Recording/);
  const browser = await chromium.connectOverCDP(`http://127.0.0.1:${port}`);
  const page = browser
    .contexts()[0]
    .pages()
    .find((open) => open.url().startsWith('http'));
  await settled(page);
  return { child, exited, browser, page };
}

const typesIn = (file: string) => JSON.parse(readFileSync(file, 'utf8')).steps.map(({ type }) => type);

test('records until SIGINT, and the flow file is enough to export', async ({ demo }, testInfo) => {
  const out = testInfo.outputPath('new product.flow.json');
  const { child, exited, browser, page } = await record(`${demo.url.replace('http://', '')}/products`, out);
  await page.getByRole('link', { name: 'New Product' }).click();
  await page.getByLabel('Name').fill('Widget');
  await browser.close();
  child.kill('SIGINT');
  expect(await exited).toBe(0);
  expect(spawnSync('node', [PLUME, 'export', out, '--app', 'shop'], { encoding: 'utf8' }).stdout)
    .toBe(`defmodule ShopWeb.NewProductTest do
  use ShopWeb.ConnCase, async: true

  import PhoenixTest

  test "new product", %{conn: conn} do
    conn
    |> visit("/products")
    |> click_link("New Product")
    |> assert_path("/products/new")
    |> fill_in("Name", with: "Widget")
  end
end
`);
});

const hasXvfb = spawnSync('xvfb-run', ['--help']).status === 0;

for (const how of ['window', 'browser']) {
  test(`writes the flow when the ${how} is closed`, async ({ demo }, testInfo) => {
    test.skip(how === 'window' && !hasXvfb && !process.env.CI, 'needs xvfb-run');
    const out = testInfo.outputPath('flow.json');
    const headful = how === 'window' ? [['xvfb-run', '--auto-servernum', 'node'], []] : [];
    const { exited, browser, page } = await record(`${demo.url}/contact`, out, ...headful);
    await page.getByLabel('Email').fill('bo@example.com');
    if (how === 'window') await page.close({ runBeforeUnload: true });
    else await (await browser.newBrowserCDPSession()).send('Browser.close').catch(() => undefined);
    expect(await exited).toBe(0);
    expect(typesIn(out)).toEqual(['visit', 'fill_in']);
  });
}

test('names the cause when it cannot record', async ({ demo }, testInfo) => {
  const run = (url, out = testInfo.outputPath('flow.json'), env = {}) => {
    const { status, stderr } = spawnSync('node', [PLUME, 'record', url, '--out', out, '--headless'], {
      encoding: 'utf8',
      env: { ...process.env, ...env },
    });
    expect(status).toBe(1);
    expect(stderr).not.toMatch(/\n\s+at /);
    return stderr;
  };
  expect(run('javascript:alert(1)')).toContain('is not a web address');
  expect(run(demo.url, testInfo.outputDir)).toContain('It is a folder');
  expect(run(demo.url, undefined, { PLUME_BROWSER: 'no-such-browser' })).toContain('PLUME_BROWSER');
  await demo.close();
  expect(run(demo.url)).toContain('Is the app running?');
});
