import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { parseFlow } from '../../flow/flow-file';
import type { Flow } from '../../flow/flow';
import { ProbeError } from '../link';
import type { Probe, ProbeEvent } from '../ops';

const FOLDER = 'fixtures/probe';

type Message = { id?: number; op?: string; args?: unknown; value?: unknown; error?: string; event?: string };

export function recordedFlow(name: string): Flow & Required<Pick<Flow, 'data'>> {
  return parseFlow(readFileSync(`${FOLDER}/${name}.flow.json`, 'utf8')) as never;
}

export function recordedMessages(name: string, command: 'record' | 'export'): Message[] {
  const lines = gunzipSync(readFileSync(`${FOLDER}/${name}.${command}.jsonl.gz`))
    .toString()
    .split('\n');
  return lines.map((line) => JSON.parse(line) as Message);
}

/** Answers as the real probe did, and sends its events at the first `flush`. A question that it was not asked fails. */
export function recordedProbe(messages: Message[]): Probe {
  const keyOf = (op: unknown, args: unknown): string => JSON.stringify([op, op === 'connect' ? null : args]);
  const answerTo = (id: unknown): Message | undefined => messages.find((each) => each.id === id && !each.op);
  const answers = new Map(messages.filter(({ op }) => op).map(({ id, op, args }) => [keyOf(op, args), answerTo(id)]));
  const events = messages.filter(({ event }) => event) as ProbeEvent[];
  const listeners = new Set<(event: ProbeEvent) => void>();
  return {
    async ask(op, args) {
      if (op === 'flush') for (const event of events.splice(0)) listeners.forEach((listener) => listener(event));
      const answer = answers.get(keyOf(op, args));
      if (!answer)
        throw new Error(`The real probe was not asked this. See ${FOLDER}/README.md.\n${op} ${JSON.stringify(args)}`);
      if (answer.error !== undefined) throw new ProbeError(answer.error);
      return answer.value as never;
    },
    listen(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}
