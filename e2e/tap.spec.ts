// The tap on its own, under the real Phoenix client. devtools.spec.ts covers it inside the built extension.
import { once } from 'node:events';
import { expect, test as base } from '@playwright/test';
import { WebSocketServer } from 'ws';
import { findBrowser } from '../src/cli/find-browser';
import { Capture } from '../src/wire/capture/capture';
import { type Demo, startDemo } from './demo/server';
import { PLAIN_BROWSER_ARGS } from './support/browser-args';
import { bundle } from './support/bundle';

const test = base.extend<{ demo: Demo; echo: string }, { scripts: string[] }>({
  scripts: [
    // eslint-disable-next-line no-empty-pattern
    async ({}, use) => {
      const files = { tap: 'tap.iife.ts', listen: 'tap/listen.ts', control: 'tap/control.ts' };
      await use(await Promise.all(Object.entries(files).map(([name, file]) => bundle(`extension/${file}`, name))));
    },
    { scope: 'worker' },
  ],
  demo: async ({ page, scripts }, use) => {
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    for (const script of scripts) await page.addInitScript(script);
    const demo = await startDemo({ pages: { '/blank': '<p>Blank</p>' } });
    await use(demo);
    await demo.close();
    expect(errors).toEqual([]);
  },
  // eslint-disable-next-line no-empty-pattern
  echo: async ({}, use) => {
    const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
    server.on('connection', (socket) => socket.on('message', (data, binary) => socket.send(data, { binary })));
    await once(server, 'listening');
    await use(`ws://127.0.0.1:${server.address().port}`);
    for (const socket of server.clients) socket.terminate();
    server.close();
  },
});

test.use({ launchOptions: { executablePath: findBrowser(), args: PLAIN_BROWSER_ARGS } });

const connected = (page) => page.locator('[data-phx-main].phx-connected');
const heard = (page) => page.evaluate(() => window.heard);

function startListening(page) {
  return page.evaluate(() => {
    window.heard = [];
    window.listen.listenToTap((event) => window.heard.push(event), new AbortController().signal);
  });
}

for (const transport of ['websocket', 'longpoll', 'longpoll by fetch']) {
  test(`hears, delays, drops and restores ${transport}`, async ({ page, demo }) => {
    demo.reset({ transport: transport.split(' ')[0] });
    if (transport.endsWith('fetch'))
      await page.route('**/phoenix.js', async (route) => {
        await route.fulfill({
          body: `delete window.XMLHttpRequest;${await (await route.fetch()).text()}`,
          contentType: 'text/javascript',
        });
      });
    await page.goto(`${demo.url}/notes`);
    await connected(page).waitFor();
    await startListening(page);
    expect(await heard(page)).toMatchObject([
      { kind: 'open', transport: transport.split(' ')[0], replayed: true },
      { direction: 'sent', data: expect.stringContaining('phx_join') },
      { direction: 'received', data: expect.stringContaining('rendered') },
    ]);

    const duringClick = await page.evaluate(() => {
      window.control.setLatency(300);
      document.querySelector('[phx-click=increment]').click();
      return window.heard.at(-1).data;
    });
    expect(duringClick).toContain('increment');
    await expect(page.locator('#counter')).toHaveText('Count: 1');
    const [sent, received, ...rest] = (await heard(page)).slice(3);
    expect(rest).toEqual([]);
    expect(received.time - sent.time).toBeGreaterThanOrEqual(295);

    await page.evaluate(() => (window.control.setLatency(0), window.control.dropConnection()));
    await expect(connected(page)).toHaveCount(0);
    await page.waitForTimeout(500);
    expect(demo.events.filter(({ type }) => type === 'join')).toHaveLength(1);
    await page.evaluate(() => window.control.restoreConnection());
    await expect(page.locator('#counter')).toHaveText('Count: 0');
    const names = Capture.of(await heard(page)).timeline.exchanges.map(({ name }) => name);
    expect(names.slice(0, 6)).toEqual(['connect', 'join', 'increment', 'disconnect', 'connect', 'rejoin']);
  });
}

test('a long drop does not push the client onto long poll', async ({ page, demo }) => {
  await page.goto(`${demo.url}/notes`);
  await connected(page).waitFor();
  await page.evaluate(() => {
    window.liveSocket.socket.longPollFallbackMs = 300;
    window.control.dropConnection();
  });
  await page.waitForTimeout(1500);
  await page.evaluate(() => window.control.restoreConnection());
  await connected(page).waitFor();
  expect(await page.evaluate(() => window.liveSocket.socket.conn instanceof WebSocket)).toBe(true);
});

/** All that a page can see of WebSocket short of reading function source. */
async function probe(url) {
  const attempt = (action) => {
    try {
      return String(action());
    } catch (error) {
      return `${error.name}: ${error.message}`;
    }
  };
  class Own extends WebSocket {}
  const socket = new Own(url);
  const facts = [
    [WebSocket.name, WebSocket.length, WebSocket.OPEN, WebSocket.prototype.send.name, WebSocket.prototype.send.length],
    [Object.getOwnPropertyNames(WebSocket), Object.keys(WebSocket.prototype), Object.keys(socket), String(socket)],
    [
      socket instanceof Own,
      socket instanceof WebSocket,
      WebSocket.prototype.constructor === WebSocket,
      socket.onmessage,
    ],
    { ...Object.getOwnPropertyDescriptor(window, 'WebSocket'), value: 0 },
    [() => WebSocket(url), () => new WebSocket(), () => new WebSocket('ftp://x'), () => socket.send('early')].map(
      attempt,
    ),
  ];
  socket.binaryType = 'arraybuffer';
  await new Promise((resolve) => (socket.onopen = resolve));
  facts.push([() => socket.send(), () => WebSocket.prototype.send.call({}, 'x')].map(attempt));
  for (const data of ['é', 42, new Uint8Array([0, 1, 2, 3]).subarray(1, 3), new Blob(['b'])]) {
    facts.push(socket.send(data), socket.bufferedAmount > 0);
    const event = await new Promise((resolve) => (socket.onmessage = resolve));
    facts.push(event.isTrusted, typeof event.data === 'string' ? event.data : [...new Uint8Array(event.data)]);
  }
  socket.close(4001, 'bye');
  const { code, reason, wasClean } = await new Promise((resolve) => (socket.onclose = resolve));
  return [...facts, code, reason, wasClean];
}

test('the page sees the same WebSocket, and other sockets are not heard', async ({ page, demo, echo, context }) => {
  const plain = await context.newPage();
  for (const each of [page, plain]) await each.goto(`${demo.url}/blank`);
  await startListening(page);
  await page.evaluate(probe, `${echo}/hmr`);
  expect(await heard(page)).toEqual([]);

  const url = `${echo}/any/path/websocket?vsn=2.0.0`;
  expect(await page.evaluate(probe, url)).toEqual(await plain.evaluate(probe, url));
  const received = (await heard(page)).filter(({ direction }) => direction === 'received');
  expect(received.map(({ data }) => data)).toEqual(['é', '42', Uint8Array.of(1, 2), Uint8Array.of(98)]);
});

test('a late listener learns what was dropped, and can still rebuild the view', async ({ page, demo, echo }) => {
  await page.goto(`${demo.url}/blank`);
  await page.evaluate(async (url) => {
    const socket = new WebSocket(url);
    await new Promise((resolve) => (socket.onopen = resolve));
    const bounce = (event, payload) => {
      socket.send(JSON.stringify(['1', null, 'lv:a', event, payload]));
      return new Promise((resolve) => (socket.onmessage = resolve));
    };
    await bounce('phx_reply', { response: { rendered: { s: ['', ' ', ''], 0: '', 1: '' } } });
    await bounce('diff', { 0: 'early' });
    for (let count = 0; count < 100; count++) await bounce('diff', { 1: String(count), t: 'x'.repeat(60_000) });
  }, `${echo}/live/websocket?vsn=2.0.0`);
  await startListening(page);
  const capture = Capture.of(await heard(page));
  expect(capture.dropped).toBeGreaterThan(50);
  expect(capture.bytes).toBeLessThan(8 * 2 ** 20);
  expect(capture.viewsAt(Infinity).html('lv:a')).toBe('early 99');
});

test('a listener gets nothing malformed from a page that forges events', async ({ page, demo }) => {
  await page.goto(`${demo.url}/blank`);
  await page.evaluate(() =>
    document.addEventListener('plume:tap-command', (event) => (window.command = JSON.parse(event.detail))),
  );
  await startListening(page);
  await page.evaluate(() => {
    const line = (header) => `${JSON.stringify({ socket: 's', time: 1, ...header })}\n%`;
    const headers = [
      { kind: 'step' },
      { kind: 'close', time: 1e300 },
      { kind: 'open', url: 1 },
      { kind: 'frame', direction: 'sent', binary: true },
    ];
    for (const detail of [null, {}, 'x', '[]\n', ...headers.map(line), line({ kind: 'close', extra: true })]) {
      document.dispatchEvent(new CustomEvent(`plume:tap:${window.command.listener}`, { detail }));
    }
  });
  expect(await heard(page)).toEqual([{ kind: 'close', socket: 's', time: 1 }]);
});
