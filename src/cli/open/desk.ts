import { UserError } from '../../common/user-error';
import { describeRefusal } from '../../export';
import type { VerifiedTest, VerifyRequest } from '../../extension/link/messages';
import { mergeData } from '../../flow/data/merge';
import type { Flow } from '../../flow/flow';
import { checkFlow } from '../../flow/flow-file';
import { applySave, type SavePlan } from '../../project';
import type { App } from '../../server/app/app';
import { type Capture, startCapture } from '../../server/capture/capture';
import { serveTrace } from '../../server/trace';
import { verifyFlows } from '../../verify';
import type { PlumeBrowser } from '../browser';
import type { Progress } from '../progress';
import { describeProject, type ExtensionLink, linkExtension } from '../project/link';
import { type ReplayApp, startReplayApp } from '../project/replay-app';
import type { Workspace } from '../project/workspace';

/** What `plume open` does for the editor while the browser is open. */
export class Desk {
  readonly #link: ExtensionLink;
  #app: App;
  #replayApp: ReplayApp | undefined;
  #trace: ReturnType<typeof serveTrace> | undefined;
  #capture: Capture | undefined;
  #verifying: AbortController | undefined;
  #verified: SavePlan | undefined;
  #onEnded: () => void = () => undefined;
  /** Resolves when the app has ended by itself. */
  readonly ended = new Promise<void>((resolve) => (this.#onEnded = resolve));

  constructor(
    private readonly workspace: Workspace,
    private readonly browser: PlumeBrowser,
    private readonly progress: Progress,
    app: App,
  ) {
    this.#app = app;
    this.#link = linkExtension(browser, {
      beginCapture: ({ origin }) => this.#beginCapture(origin),
      endCapture: async ({ steps, earlier }) => {
        const capture = this.#capture;
        this.#capture = undefined;
        const data = await this.#busy('Finding the rows of the flow', async () => capture?.finish(steps));
        return data && earlier ? mergeData(earlier, data) : data;
      },
      verify: ({ flows, ...request }) => this.#verify(flows.map(checkFlow), request),
      cancel: () => this.#verifying?.abort(),
      save: ({ withFlow }) => this.#save(withFlow),
      reset: () => this.#busy('Copying the dev database again', () => this.#reset()),
      startReplay: ({ flow, secrets }) =>
        this.#busy("Starting the app on the flow's rows", () => this.#startReplay(flow, secrets)),
      emailedLink: ({ prefix }) => this.#replayApp?.emailedLink(prefix),
      trace: (request) => this.#trace?.answer(request),
    });
  }

  async open(): Promise<void> {
    const app = this.#app;
    void app.ended.then(() => app === this.#app && this.#trace && this.#onEnded());
    this.#trace = serveTrace(app.probe, { folder: this.workspace.folder, push: this.#link.trace });
    await this.#announce();
  }

  async close(): Promise<void> {
    this.#verifying?.abort();
    await Promise.all([this.#replayApp?.stop(), this.#stopApp()]);
  }

  async #stopApp(): Promise<void> {
    this.#trace?.stop();
    this.#trace = this.#capture = undefined;
    await this.#app.stop();
  }

  #announce(progress?: string): Promise<void> {
    return this.#link.announce({ ...describeProject(this.workspace, this.#app), progress });
  }

  async #busy<Result>(text: string, work: () => Promise<Result>): Promise<Result> {
    await this.#announce(text);
    return work().finally(() => this.#announce());
  }

  async #beginCapture(origin: string): Promise<boolean> {
    await this.#capture?.cancel().catch(() => undefined);
    // A subdomain of the app, or its other loopback name, is the same app.
    const app = [this.#app, this.#replayApp].find((each) => each?.url.port === new URL(origin).port);
    this.#capture = app && (await startCapture(app));
    return app !== undefined;
  }

  async #reset(): Promise<void> {
    await this.#stopApp();
    try {
      this.#app = await this.workspace.startApp(this.progress);
    } catch (error) {
      this.progress.log(`${error instanceof Error ? error.message : ''}\n`);
      this.#onEnded();
      throw error;
    }
    await this.open();
    const pages = this.browser.context.pages().filter((page) => page.url().startsWith(`${this.#app.url.origin}/`));
    await Promise.allSettled(pages.map((page) => page.reload()));
  }

  async #startReplay(flow: Flow, secrets: Record<string, string>): Promise<string> {
    const { workspace, progress, browser } = this;
    const last = this.#replayApp;
    const left = browser.context.pages().filter((page) => last && page.url().startsWith(`${last.url.origin}/`));
    await Promise.allSettled([...left.map((page) => page.close()), last?.stop()]);
    const host = this.#app.url.hostname === '127.0.0.1' ? 'localhost' : '127.0.0.1';
    this.#replayApp = await startReplayApp(flow, {
      workspace,
      progress,
      context: browser.context,
      host,
      secrets,
      log: progress.log,
    });
    return this.#replayApp.url.origin;
  }

  async #verify(flows: Flow[], request: VerifyRequest): Promise<VerifiedTest> {
    this.#verifying?.abort();
    this.#verified = undefined;
    const { signal } = (this.#verifying = new AbortController());
    const { files, project } = await this.workspace.reread();
    const onProgress = (text: string): void => void (signal.aborted || this.#announce(text));
    const { plan, reports, passed } = await this.#busy('Writing the test', () =>
      this.workspace.withTests({ onProgress, signal }, (tests) =>
        verifyFlows(flows, { ...request, withFlow: true, files, project, tests, onProgress, signal }),
      ),
    );
    const [refusal] = plan.export.refusals;
    if (refusal) throw new UserError(describeRefusal(refusal));
    this.#verified = plan;
    const { command, install, warnings, lacks } = plan;
    const planned = plan.files.map(({ path, state, diff }) => ({ path, state, diff }));
    return { passed, reports, code: plan.export.code, files: planned, command, install, warnings, lacks };
  }

  async #save(withFlow: boolean): Promise<void> {
    if (!this.#verified) throw new UserError('No test has been run yet.');
    // The editor has shown what saving replaces.
    const files = this.#verified.files.filter(({ path }) => withFlow || !path.endsWith('.flow.json'));
    await applySave(this.workspace.files, { ...this.#verified, files }, { force: true });
    console.log(`Saved ${this.#verified.files[0]?.path}. Run it with: ${this.#verified.command}`);
  }
}
