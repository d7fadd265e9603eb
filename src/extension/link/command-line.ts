import { UserError } from '../../common/user-error';
import { sessionArea } from '../storage/areas';
import { type CommandCalls, fromProject, type LinkedProject, PROJECT_KEY } from './messages';

// The command drives this worker through the browser's debugging pipe, which only the process that started the
// browser has. It takes calls from a queue here, so nothing listens on a port, and no page has a way in.

export interface Call {
  id: number;
  type: keyof CommandCalls;
  request: unknown;
}

export type Reply = { value: unknown } | { error: string };

/** What the command finds in the worker's global `plumeLink`. */
export interface WorkerLink {
  next(): Promise<Call>;
  answer(id: number, reply: Reply): void;
  announce(project: LinkedProject): Promise<void>;
  trace(batch: unknown): void;
}

const queue: Call[] = [];
const replies = new Map<number, (reply: Reply) => void>();
let wake: (() => void) | undefined;
let lastId = 0;

export function offerLink(): void {
  const plumeLink: WorkerLink = {
    async next() {
      while (queue.length === 0) await new Promise<void>((resolve) => (wake = resolve));
      return queue.shift() as Call;
    },
    answer(id, reply) {
      replies.get(id)?.(reply);
      replies.delete(id);
    },
    announce: (project) => sessionArea.write(PROJECT_KEY, project),
    trace: (batch) => void fromProject.send('trace', batch).catch(() => undefined),
  };
  Object.assign(globalThis, { plumeLink });
}

export function readProject(): Promise<LinkedProject | undefined> {
  return sessionArea.read<LinkedProject>(PROJECT_KEY);
}

export async function askCommand<Type extends keyof CommandCalls>(
  type: Type,
  request: Parameters<CommandCalls[Type]>[0],
): Promise<ReturnType<CommandCalls[Type]>> {
  if (!(await readProject())) throw new UserError('Plume did not start this app. Run "plume open" in its project.');
  const id = ++lastId;
  const reply = await new Promise<Reply>((resolve) => {
    replies.set(id, resolve);
    queue.push({ id, type, request });
    wake?.();
  });
  if ('error' in reply) throw new UserError(reply.error);
  return reply.value as ReturnType<CommandCalls[Type]>;
}
