import type { App } from '../../server/app/app';
import { serveTrace } from '../../server/trace';
import type { PlumeBrowser } from '../browser';
import { describeProject, linkExtension } from './link';
import type { Workspace } from './workspace';

/** Lets the DevTools panel see the server, in a browser whose recording the command itself takes care of. */
export async function linkPanel(browser: PlumeBrowser, workspace: Workspace, app: App): Promise<void> {
  const link = linkExtension(browser, { trace: (request) => trace.answer(request) });
  const trace = serveTrace(app.probe, { folder: workspace.folder, push: link.trace });
  browser.context.once('close', () => trace.stop());
  await link.announce({ ...describeProject(workspace, app), isForPanel: true });
}
