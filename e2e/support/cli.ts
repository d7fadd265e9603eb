import { spawn } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import { chromium } from '@playwright/test';
import { expect, settled } from './plume';

/** A test that has failed must not leave its program running. */
const MAX_RUN_MS = 180_000;

/** Starts a program without blocking, so that a demo in this process can answer it. */
export function start([program, ...args]: string[], cwd?: string, env = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env }, timeout: MAX_RUN_MS });
  const run = { child, output: '', exited: once(child, 'close').then(([code]) => code as number | null) };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (run.output += text));
  return run;
}

/** Runs a command that holds `plume record`, and connects to its page as a user's script would. */
export async function startRecord(command: string[], cwd?: string) {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as net.AddressInfo;
  await once(server.close(), 'close');

  const run = start([...command, '--debug-port', `${port}`], cwd);
  await expect.poll(() => run.output, { timeout: 60_000 }).toMatch(/^Recording/);
  const browser = await chromium.connectOverCDP(`http://127.0.0.1:${port}`);
  const pages = browser.contexts()[0].pages();
  const page = pages.find((open) => open.url().startsWith('http'))!;
  await settled(page);
  /** Ends it as Ctrl+C does. On Windows a signal would kill the program, so there its browser is closed. */
  async function stop() {
    if (process.platform !== 'win32') return void run.child.kill('SIGINT');
    const again = await chromium.connectOverCDP(`http://127.0.0.1:${port}`);
    await (await again.newBrowserCDPSession()).send('Browser.close').catch(() => undefined);
  }
  return { child: run.child, stop, exited: run.exited, output: () => run.output, browser, page };
}
