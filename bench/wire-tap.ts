// The tap's share of a burst of diffs, beside the official client's handling of the same messages in one page.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { chromium } from 'playwright-core';
import { WebSocketServer } from 'ws';
import { bundle } from '../e2e/support/bundle';
import { findBrowser, QUIET_BROWSER_ARGS } from '../src/cli/find-browser';
import { CLIENT_SCRIPT, viewContainer } from '../src/wire/testing/official-client';
import { dashboard, dashboardDiff } from '../src/wire/testing/traffic';

const DIFFS = 2000;
/** Enough to fill the tap's history, after which it folds old frames as new ones come. */
const FILLER = 22_000;

/** Listeners run in the order in which they were added: ours, the tap's, ours, the client's, ours. */
const BEFORE_TAP = `{
  window.spent = { tap: 0, page: 0, count: 0, at: 0 };
  window.WebSocket = class extends WebSocket {
    constructor(...args) {
      super(...args);
      this.addEventListener('message', (event) => { event.data; spent.at = performance.now(); });
    }
  };
}`;
const CONNECT = `{
  const lap = (name) => { const now = performance.now(); spent[name] += now - spent.at; spent.at = now; };
  class Timed extends WebSocket {
    constructor(...args) {
      super(...args);
      this.addEventListener('message', () => lap('tap'));
      setTimeout(() => this.addEventListener('message', ({ data }) => {
        lap('page');
        if (data.includes('"start"')) Object.assign(spent, { tap: 0, page: 0, count: 0 });
        else if (data.includes('"diff"')) spent.count++;
      }));
    }
  }
  new LiveView.LiveSocket('/live', Phoenix.Socket, { transport: Timed }).connect();
}`;

// Isolation gives the page a clock that is fine enough.
const server = createServer((_, response) => {
  const isolated = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };
  response.writeHead(200, { 'Content-Type': 'text/html', ...isolated }).end(viewContainer());
});
await once(server.listen(0, '127.0.0.1'), 'listening');
let filler = 0;
new WebSocketServer({ server }).on('connection', (socket) => {
  socket.once('message', (join) => {
    const [joinRef] = JSON.parse(String(join));
    const send = (ref: string | null, topic: string, event: string, payload: unknown): void => {
      socket.send(JSON.stringify([joinRef, ref, topic, event, payload]));
    };
    const joined = { status: 'ok', response: { rendered: dashboard(), liveview_version: '1.2.10' } };
    send(joinRef, 'lv:a', 'phx_reply', joined);
    // The client ignores a view that it has not joined, which keeps the filling quick. The tap does not.
    send(joinRef, 'lv:filler', 'phx_reply', joined);
    for (let step = 1; step <= filler; step++) send(null, 'lv:filler', 'diff', dashboardDiff(step));
    send(null, 'bench', 'start', {});
    for (let step = 1; step <= DIFFS; step++) send(null, 'lv:a', 'diff', dashboardDiff(step));
  });
});

const tap = await bundle('extension/tap.iife.ts', 'tap');
const listener = `${await bundle('extension/tap/listen.ts', 'listen')}; listen.listenToTap(() => {}, new AbortController().signal)`;
const cases = [
  { name: "no tap (the timing's own cost)", scripts: [], filler: 0 },
  { name: 'tap', scripts: [tap], filler: 0 },
  { name: 'tap, history full', scripts: [tap], filler: FILLER },
  { name: 'tap with a listener', scripts: [tap, listener], filler: 0 },
];

const browser = await chromium.launch({ executablePath: findBrowser(), args: QUIET_BROWSER_ARGS });
const rows = [];
for (const each of cases) {
  filler = each.filler;
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  for (const content of [
    BEFORE_TAP,
    ...each.scripts,
    CLIENT_SCRIPT,
    'sessionStorage["phx:live-socket:debug"] = "false"',
    CONNECT,
  ]) {
    await page.addScriptTag({ content });
  }
  await page.waitForFunction(`document.querySelector('h1')?.textContent === 'Orders: ${DIFFS}'`, null, {
    timeout: 300_000,
    polling: 250,
  });
  const spent = await page.evaluate<{ tap: number; page: number; count: number }>('spent');
  rows.push({
    case: each.name,
    diffs: spent.count,
    'page ms': Math.round(spent.page),
    'tap ms': Math.round(spent.tap),
    'added %': Number(((spent.tap / spent.page) * 100).toFixed(2)),
  });
  await page.close();
}
console.table(rows);
console.log(`The tap is ${(tap.length / 1000).toFixed(1)} kB, minified.`);
await browser.close();
server.close();
