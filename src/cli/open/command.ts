import { createHash } from 'node:crypto';
import os from 'node:os';
import path from 'node:path';
import { Command } from 'commander';
import { UserError } from '../../common/user-error';
import { hasDisplay, launchPlume, type PlumeBrowser } from '../browser';
import { Progress } from '../progress';
import { parsePort, type ProjectFlags, urlOnApp, withProjectFlags, Workspace } from '../project/workspace';
import { allClosed, openApp } from '../recording';
import { examples, interruption } from '../terminal-help';
import { Desk } from './desk';

export interface OpenOptions extends ProjectFlags {
  repo: string;
  debugPort?: number;
  headless?: boolean;
  profile?: string;
}

export function openCommand(): Command {
  const command = new Command('open')
    .description('start a Phoenix app on a copy of its database, and open it with the editor connected')
    .argument('[path]', 'the page to start on', '/')
    .option('--repo <dir>', 'the Mix project', '.')
    .option('--port <port>', 'serve the app on this port, not on the configured one', parsePort)
    .option('--headless', 'show no window')
    .option('--debug-port <port>', 'let a script drive the browser through this loopback port', parsePort)
    .addHelpText('after', examples('plume open /products'));
  return withProjectFlags(command).action(openProject);
}

export async function openProject(address: string, options: OpenOptions): Promise<void> {
  const { headless, debugPort } = options;
  const workspace = await Workspace.open(options.repo, options);
  if (!headless && !hasDisplay())
    throw new UserError('There is no display to open a browser on. Try "plume record --headless".');
  const { signal, stopAsked } = interruption();
  const progress = await Progress.start();
  const app = await workspace.startApp(progress, { signal });
  let browser: PlumeBrowser | undefined;
  let desk: Desk | undefined;
  try {
    const url = urlOnApp(app, address);
    const profile = options.profile ?? process.env.PLUME_PROFILE ?? profileFor(workspace.folder);
    browser = await launchPlume({ profile, headless, debugPort, allow: [url] });
    desk = new Desk(workspace, browser, progress, app);
    await desk.open();
    if (!headless) await openSidePanel(browser);
    await openApp(browser, url);
    for (const note of app.notes) console.error(note);
    console.log(
      `Opened ${url.href}${app.database ? ' on a copy of the dev database' : ''}. Ctrl+C or closing the browser ends this.`,
    );
    const hasDied = await Promise.race([stopAsked, allClosed(browser), desk.ended.then(() => true)]);
    if (hasDied) throw new UserError('The app has stopped. Its log above may say why. Your flows are kept.');
  } finally {
    await Promise.all([browser?.close(), desk ? desk.close() : app.stop()]);
  }
}

/** Each project has its own library of flows, which outlasts the command. */
function profileFor(folder: string): string {
  const mark = createHash('sha256').update(folder).digest('hex').slice(0, 8);
  return path.join(os.homedir(), '.plume', `${path.basename(folder)}-${mark}`);
}

/** Chrome opens a side panel only for a gesture, which a script that the debugger runs counts as. */
async function openSidePanel(browser: PlumeBrowser): Promise<void> {
  const bridge = await browser.openBridge();
  const windowId = await bridge.evaluate(async () => (await chrome.windows.getCurrent()).id ?? -1);
  await bridge.evaluate((id) => chrome.sidePanel.open({ windowId: id }), windowId).catch(() => undefined);
  await bridge.close();
}
