import type { Flow } from '../../flow/flow';
import type { PlumeBrowser } from '../browser';
import { Progress } from '../progress';
import { describeProject, linkExtension } from './link';
import { type ReplayApp, startReplayApp } from './replay-app';
import type { Workspace } from './workspace';

type WithApp = (flow: Flow, secrets: Record<string, string>, play: (origin: string) => Promise<void>) => Promise<void>;

/** For `plume replay --repo`: gives a function that runs an app of its own around each flow's replay. */
export async function appsFor(browser: PlumeBrowser, workspace: Workspace, signal: AbortSignal): Promise<WithApp> {
  const progress = await Progress.start();
  let app: ReplayApp | undefined;
  const link = linkExtension(browser, {
    startReplay: () => app?.url.origin ?? '',
    emailedLink: ({ prefix }) => app?.emailedLink(prefix),
  });
  await link.announce(describeProject(workspace));
  return async (flow, secrets, play) => {
    const recorded = new URL(flow.baseUrl).hostname;
    const host = recorded.endsWith('localhost') ? recorded : '127.0.0.1';
    app = await startReplayApp(flow, {
      workspace,
      progress,
      context: browser.context,
      host,
      secrets,
      signal,
      log: errorsTo(progress),
    });
    try {
      for (const note of flow.data?.repo ? [] : app.notes) console.error(note);
      await play(app.url.origin);
    } finally {
      await app.stop();
    }
  };
}

/** A replay prints its steps, which a line for each request and statement would bury. */
function errorsTo(progress: Progress): (text: string) => void {
  let isQuiet = false;
  return (text) => {
    for (const line of text.split(/(?<=\n)/)) {
      const level = /\[(debug|info|notice|warning|error)\]/.exec(line)?.[1];
      if (level) isQuiet = level === 'debug' || level === 'info';
      if (!isQuiet && line.trim()) progress.log(line);
    }
  };
}
