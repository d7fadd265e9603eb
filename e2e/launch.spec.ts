import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { findBrowser, findBrowsers } from '../src/cli/find-browser';
import { finish, openApp, startOn } from '../src/cli/recording';
import { behindHttps, hasOpenssl } from './support/https';
import { expect, html, Plume, test } from './support/plume';
import { CREATE_PRODUCT, flowOf, verdict } from './support/replay';

const realEnv = { ...process.env };
test.afterEach(() => {
  for (const name of ['PATH', 'DISPLAY', 'PLUME_BROWSER', 'PLUME_PROFILE']) {
    if (name in realEnv) process.env[name] = realEnv[name];
    else delete process.env[name];
  }
});

/** A folder of shell scripts with these names. */
function programs(scripts: Record<string, string>) {
  const folder = test.info().outputPath('bin');
  mkdirSync(folder);
  for (const [name, script] of Object.entries(scripts))
    writeFileSync(path.join(folder, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return folder;
}

test.describe('with several browsers', () => {
  test.skip(process.platform === 'win32', 'The stand-ins are shell scripts.');

  test('Google Chrome comes first, then Chromium, Edge and Brave', () => {
    const PATH = programs({ 'brave-browser': '', chromium: '', 'google-chrome': '', 'microsoft-edge': '' });
    const found = findBrowsers({ PATH }).filter((file) => file.startsWith(PATH));
    expect(found.map((file) => path.basename(file)).join()).toBe('google-chrome,chromium,microsoft-edge,brave-browser');
  });

  test("one that does not start is passed over, and its own error is shown if it's the last", async () => {
    const folder = programs({
      'google-chrome': 'echo "This command requires a snap to be installed." >&2; exit 1',
      chromium: `exec "${findBrowser()}" "$@"`,
    });
    process.env.PLUME_BROWSER = path.join(folder, 'google-chrome');
    await expect(Plume.launch()).rejects.toThrow(/google-chrome with Plume:\n {2}This command requires a snap/);

    delete process.env.PLUME_BROWSER;
    process.env.PATH = `${folder}${path.delimiter}${realEnv.PATH}`;
    const plume = await Plume.launch();
    expect(await plume.bridge.title().finally(() => plume.browser.close())).toBe('Plume');
  });
});

test("a person's browser blocks popups, caches for Back, and keeps downloads by name", async ({ demo }, info) => {
  test.skip(Boolean(spawnSync('Xvfb', ['-help']).error) && !process.env.CI, 'needs Xvfb');
  const first = html(`<script>onpageshow = (event) => event.persisted && fetch('/told?cached=true')</script>`);
  const second = html(`<a download="notes.txt" href="data:,hello">Notes</a>
    <script>fetch('/told?blocked=' + (window.open('/told') === null))</script>`);
  demo.reset({ pages: { '/first': first, '/second': second, '/told': '' } });
  const [profile, downloads] = [info.outputPath('profile'), info.outputPath('downloads')];
  for (const folder of [`${profile}/Default`, downloads]) mkdirSync(folder, { recursive: true });
  writeFileSync(`${profile}/Default/Preferences`, JSON.stringify({ download: { default_directory: downloads } }));

  const display = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp']);
  try {
    process.env.DISPLAY = `:${String((await once(display.stdout, 'data'))[0]).trim()}`;
    const { browser } = await Plume.launch({ headless: false, profile });
    try {
      const page = await openApp(browser, new URL(`${demo.url}/first`));
      // Chrome does not cache a page that is left while it loads.
      await page.waitForLoadState('networkidle');
      await page.goto(`${demo.url}/second`);
      await page.click('a');
      await expect.poll(() => readdirSync(downloads)).toEqual(['notes.txt']);
      await page.evaluate('history.back()');
      const told = () => demo.events.filter((event) => event.path === '/told').map(({ value }) => value);
      await expect.poll(told).toEqual([{ blocked: 'true' }, { cached: 'true' }]);
    } finally {
      await browser.close();
    }
    expect(readdirSync(downloads)).toEqual(['notes.txt']);
  } finally {
    display.kill();
  }
});

test('a recording that cannot be read is kept, in a profile that the error names', async ({ demo }) => {
  const { browser } = await Plume.launch();
  const { flowId } = await startOn(browser, new URL(`${demo.url}/contact`), { name: 'kept' });
  const message = await finish(browser, 'no such flow').then(String, (error) => error.message);
  await browser.close();
  const profile = /kept in the browser profile (.*)\. To get it, set PLUME_PROFILE/.exec(message)?.[1] ?? '';
  expect(existsSync(profile), message).toBe(true);

  process.env.PLUME_PROFILE = profile;
  const again = await Plume.launch();
  try {
    expect(await again.ask('readFlow', { flowId })).toMatchObject({ name: 'kept', steps: [{ path: '/contact' }] });
  } finally {
    await again.browser.close();
    rmSync(profile, { recursive: true, maxRetries: 5 });
  }
});

test('on https with a self-signed certificate, the socket is in the sandbox too', async ({ plume, demo }) => {
  test.skip(!hasOpenssl && !process.env.CI, 'needs openssl');
  demo.reset({ sandbox: { timeoutMs: 600_000 } });
  const secure = await behindHttps(demo.url);
  try {
    const sandbox = { path: '/sandbox', header: 'user-agent' };
    expect(await verdict(plume, flowOf(secure.url, CREATE_PRODUCT), { sandbox })).toBe('passed');
    expect(demo.events.find(({ name }) => name === 'save')?.sandbox).toBeTruthy();
    expect([demo.store.products, demo.sandboxes.size]).toEqual([[], 0]);
  } finally {
    secure.close();
  }
});
