import path from 'node:path';
import type { Command } from 'commander';
import { UserError } from '../../common/user-error';
import { type Project, type ProjectFiles, readProject } from '../../project';
import { type App, type AppOptions, startApp } from '../../server/app/app';
import type { Mix } from '../../server/mix';
import type { Probe } from '../../server/ops';
import { startTests } from '../../server/tests';
import { folderFiles } from '../export/repo';
import type { Progress } from '../progress';
import { wholeNumber } from '../terminal';

export const parsePort = wholeNumber(1, 65_535, 'Give a port from 1 to 65535.');

export interface ProjectFlags {
  app?: string;
  port?: number;
  copyRemoteDatabase?: boolean;
}

export function withProjectFlags(command: Command): Command {
  return command
    .option('--app <name>', 'with a project: which of its web apps to run')
    .option('--copy-remote-database', 'with a project: allow a copy of a database that is on another host');
}

/** A Mix project that a command has been asked to run. */
export class Workspace {
  private constructor(
    readonly folder: string,
    readonly files: ProjectFiles,
    readonly project: Project,
    private readonly flags: ProjectFlags,
  ) {}

  static async open(folder: string, flags: ProjectFlags): Promise<Workspace> {
    const files = await folderFiles(folder);
    const project = await readProject(files, flags.app);
    if (project.isAmbiguous)
      throw new UserError(`The project has several web apps. Name one with --app: ${project.webModules.join(', ')}.`);
    return new Workspace(path.resolve(folder), files, project, flags);
  }

  /** The project as its files are now. */
  reread(): Promise<Workspace> {
    return Workspace.open(this.folder, this.flags);
  }

  async startApp(progress: Progress, options: Partial<AppOptions> = {}): Promise<App> {
    const { port, copyRemoteDatabase: copyRemote } = this.flags;
    const own = { folder: this.folder, webModule: this.project.options.webModule, port, copyRemote };
    return startApp({ ...own, onProgress: progress.show, log: progress.log, ...options }).finally(() =>
      progress.stop(),
    );
  }

  /** Gives `work` a way to get the test environment, which is started only if it asks, and ended afterwards. */
  async withTests<Result>(
    { onProgress, signal }: { onProgress: (text: string) => void; signal?: AbortSignal },
    work: (tests: () => Promise<Probe>) => Promise<Result>,
  ): Promise<Result> {
    let started: Promise<Mix> | undefined;
    const tests = async (): Promise<Probe> => {
      if (!started) onProgress("Starting the project's test environment");
      return (await (started ??= startTests({ folder: path.join(this.folder, this.project.appFolder), signal }))).probe;
    };
    try {
      return await work(tests);
    } finally {
      await (await started?.catch(() => undefined))?.stop();
    }
  }
}

/** Takes a path on the app, with or without its first slash. Of a whole address, it takes the path. */
export function urlOnApp({ url }: App, typed = '/'): URL {
  const address = typed.trim().replace(/^(https?:\/\/[^/]*|(localhost|127\.0\.0\.1)?:\d+)/i, '');
  return new URL(`/${address.replace(/^[/\\]+/, '')}`, url);
}
