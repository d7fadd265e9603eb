import type { z } from 'zod';
import { parseJson } from '../common/parse-json';
import { UserError } from '../common/user-error';
import { type Flow, FLOW_VERSION, flowSchema } from './flow';
import { MAX_FLOW_BYTES, MAX_STEPS } from './limits';

/** Stops at the first fault. A list of every fault in a large file would not fit in memory. */
export const FIRST_FAULT: z.core.ParseContextInternal<z.core.$ZodIssue> = { abortEarly: true };

export function parseFlow(text: string): Flow {
  if (text.length > MAX_FLOW_BYTES) throw new UserError(`A flow file can be ${MAX_FLOW_BYTES / 2 ** 20} MB at most.`);
  return checkFlow(parseJson(text));
}

/** Validates data from outside as a flow of the current version. Unknown keys are dropped. */
export function checkFlow(data: unknown): Flow {
  const { format, version, steps, log } = (data ?? {}) as Record<string, unknown>;
  if (format !== 'plume-flow') {
    const hint = log ? ' It looks like a HAR capture, which `plume inspect` and the LiveView panel open.' : '';
    throw new UserError(`This is not a Plume flow: it has no "format": "plume-flow".${hint}`);
  }
  if (typeof version === 'number' && version > FLOW_VERSION) {
    throw new UserError(
      `The flow has format version ${version}, and this Plume reads up to ${FLOW_VERSION}. Update Plume.`,
    );
  }
  checkStepCount(steps);
  const result = flowSchema.safeParse(data, FIRST_FAULT);
  if (result.success) return { ...result.data, version: FLOW_VERSION };
  throw new UserError(result.error.issues.slice(0, 3).map(describeIssue).join('\n'));
}

function checkStepCount(steps: unknown): void {
  if (Array.isArray(steps) && steps.length > MAX_STEPS)
    throw new UserError(`The flow has ${steps.length} steps, and the limit is ${MAX_STEPS}. Split it.`);
}

/** Keys come in the schema's order and only files in use are kept, so equal flows give equal text. */
export function serializeFlow(flow: Flow): string {
  const used = new Set(flow.steps.flatMap((step) => (step.type === 'upload' ? step.files : [])));
  const files = Object.fromEntries(Object.entries(flow.files).filter(([name]) => used.has(name)));
  return `${JSON.stringify(checkFlow({ ...flow, files }), null, 2)}\n`;
}

function describeIssue(issue: z.core.$ZodIssue): string {
  const [section, index, ...rest] = issue.path;
  const inStep = section === 'steps' && typeof index === 'number';
  const key = (inStep ? rest : issue.path).map(String).join('.');
  const message = issue.code === 'invalid_key' ? (issue.issues[0]?.message ?? issue.message) : issue.message;
  return `${inStep ? `Step ${index + 1}` : 'The flow'}${key ? `, "${key}"` : ''}: ${message}.`;
}
