import path from 'node:path';
import type { Worker } from 'playwright-core';
import { sleep } from '../../common/async';
import { messageOf, UserError } from '../../common/user-error';
import { targetIn } from '../../project';
import type { Call, Reply, WorkerLink } from '../../extension/link/command-line';
import type { CommandCalls, LinkedProject } from '../../extension/link/messages';
import type { App } from '../../server/app/app';
import type { PlumeBrowser } from '../browser';
import type { Workspace } from './workspace';

const RETRY_MS = 100;
const WORKER_MS = 30_000;

declare const plumeLink: WorkerLink;

export type Answers = {
  [Type in keyof CommandCalls]?: (
    request: Parameters<CommandCalls[Type]>[0],
  ) => Promise<ReturnType<CommandCalls[Type]>> | ReturnType<CommandCalls[Type]>;
};

export interface ExtensionLink {
  announce(project: LinkedProject): Promise<void>;
  trace(batch: unknown): void;
}

export function describeProject({ folder, project }: Workspace, app?: App): LinkedProject {
  return {
    name: path.basename(folder),
    origin: app?.url.origin ?? '',
    options: {
      ...project.options,
      target: 'phoenix_test' in project.options.versions ? targetIn(project).id : 'live-view-test',
    },
    hasDatabase: app?.database !== undefined,
    notes: app?.notes ?? [],
  };
}

/** Answers the calls of the extension's worker for as long as the browser runs. */
export function linkExtension(browser: PlumeBrowser, answers: Answers): ExtensionLink {
  let isClosed = false;
  browser.context.once('close', () => (isClosed = true));
  const workers = (): Worker[] =>
    browser.context.serviceWorkers().filter((worker) => worker.url().startsWith(browser.origin));
  const inWorker = async <Result>(act: (worker: Worker) => Promise<Result>): Promise<Result> => {
    // The worker may not have started yet, or not have run its script.
    for (const deadline = Date.now() + WORKER_MS; ; await sleep(RETRY_MS)) {
      const worker = workers().at(-1);
      try {
        if (!worker) throw new UserError("Plume's extension is not running.");
        return await act(worker);
      } catch (error) {
        if (isClosed || Date.now() > deadline) throw error;
      }
    }
  };
  const answer = async (worker: Worker, { id, type, request }: Call): Promise<void> => {
    const handle = answers[type] as ((request: unknown) => unknown) | undefined;
    const reply: Reply = await (async () => ({ value: await handle?.(request) }))().catch((error: unknown) => ({
      error: messageOf(error),
    }));
    await worker.evaluate((sent) => plumeLink.answer(sent.id, JSON.parse(sent.reply) as Reply), {
      id,
      reply: JSON.stringify(reply),
    });
  };
  // In a used profile, the worker that was replaced at the start can live on beside the new one. Each is served.
  const serve = async (worker: Worker): Promise<void> => {
    while (!isClosed && workers().includes(worker)) {
      const call = await worker.evaluate(async () => JSON.stringify(await plumeLink.next())).catch(() => undefined);
      if (call) answer(worker, JSON.parse(call) as Call).catch(() => undefined);
      else await sleep(RETRY_MS);
    }
  };
  for (const worker of workers()) void serve(worker);
  browser.context.on('serviceworker', (worker) => void serve(worker));
  return {
    announce: (project) =>
      inWorker((worker) =>
        worker.evaluate((text) => plumeLink.announce(JSON.parse(text) as LinkedProject), JSON.stringify(project)),
      ),
    trace: (batch) =>
      void inWorker((worker) =>
        worker.evaluate((text) => plumeLink.trace(JSON.parse(text)), JSON.stringify(batch)),
      ).catch(() => undefined),
  };
}
