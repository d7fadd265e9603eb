import type { Page } from 'playwright-core';
import { UserError } from '../../common/user-error';
import type { RunRequest } from '../../extension/replay/messages';
import type { SandboxSession } from '../../extension/sandbox/session';
import type { FlowRun, Run } from '../../extension/storage/run-state';
import type { Flow } from '../../flow/flow';
import { ask } from '../browser';
import { endSession, openSession } from '../sandbox';

/** A worker that Chrome stops loses the message that it was answering. The next one wakes it. */
const MAX_LOST_MESSAGES = 5;

export interface Watchers {
  /** Called as steps pass, with how many have. */
  onProgress?: (done: number, flowId: string) => Promise<void> | void;
  signal?: AbortSignal;
}

/** Has the extension replay one flow, and waits for the end. */
export async function replayFlow(
  bridge: Page,
  flow: Flow,
  request: Omit<RunRequest, 'flowIds'> = {},
  { onProgress, signal }: Watchers = {},
): Promise<FlowRun> {
  const flowId = await ask<string>(bridge, 'replay', 'add', { flow });
  await ask(bridge, 'replay', 'run', { unattended: true, ...request, flowIds: [flowId] });
  let session: SandboxSession | undefined;
  let done = -1;
  for (;;) {
    const run = await askAgainIfLost(async () => {
      const state = await ask<Run | undefined>(bridge, 'replay', 'progress', { done });
      if (state?.status === 'ended') return state;
      if (request.sandbox) session ??= await openSession(bridge);
      if (signal?.aborted) await ask(bridge, 'replay', 'stop');
      return state;
    });
    const entry = run?.flows[0];
    if (!entry) break;
    if (entry.done > done) await onProgress?.((done = entry.done), flowId);
    if (run.status === 'ended') return entry;
  }
  await endSession(session);
  throw new UserError('The browser was closed before the replay ended.');
}

/** Gives nothing once the extension has stopped answering. */
async function askAgainIfLost<Answer>(asking: () => Promise<Answer>): Promise<Answer | undefined> {
  for (let lost = 0; lost < MAX_LOST_MESSAGES; lost++) {
    try {
      return await asking();
    } catch (error) {
      if (error instanceof UserError) throw error;
    }
  }
  return undefined;
}
