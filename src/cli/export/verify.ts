import type { Flow } from '../../flow/flow';
import { type Verification, verifyFlows, type VerifyOptions } from '../../verify';
import type { FlowReport } from '../../verify/report';
import { Progress } from '../progress';
import type { Workspace } from '../project/workspace';
import { printable } from '../terminal';
import { interruption } from '../terminal-help';

type Asked = Omit<VerifyOptions, 'files' | 'project' | 'tests'>;

export async function verifyIn(workspace: Workspace, flows: Flow[], asked: Asked): Promise<Verification> {
  const { files, project } = workspace;
  const progress = await Progress.start();
  const watch = { onProgress: progress.show, signal: interruption().signal };
  return workspace
    .withTests(watch, (tests) => verifyFlows(flows, { ...asked, ...watch, files, project, tests }))
    .finally(() => progress.stop());
}

/** What passed goes to standard output, and a failure to standard error. */
export function printReport({ name, failure, notes, catches, misses }: FlowReport): void {
  const lines = [
    failure ? `"${name}" fails. ${failure.place}:` : `"${name}" passes.`,
    ...(failure?.message.split('\n') ?? []),
    ...notes.map((note) => `  ${note}`),
    ...(catches.length > 0 ? [`  Catches: ${catches.join('; ')}.`] : []),
    ...(misses.length > 0 ? [`  Misses: ${misses.join('; ')}.`] : []),
  ];
  console[failure ? 'error' : 'log'](lines.map(printable).join('\n'));
}
