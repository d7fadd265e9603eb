import { isSameJson } from '../common/json';
import { UserError } from '../common/user-error';
import type { Edit } from './edit';
import { type Step, stepSchema } from './step';

export type Update = Extract<Edit, { op: 'update' }>;

/** Validates one step. Unknown keys are dropped. */
export function checkStep(data: unknown): Step {
  const result = stepSchema.safeParse(data);
  if (result.success) return result.data;
  const faults = result.error.issues.slice(0, 3).map(({ path, message }) => `"${path.join('.')}": ${message}`);
  throw new UserError(`The step would not be valid. ${faults.join('; ')}.`);
}

export function applyUpdate(step: Step, { set, unset = [] }: Update): Step {
  const entries = Object.entries({ ...step, ...set }).filter(
    ([key, value]) => value !== undefined && !unset.includes(key),
  );
  return checkStep({ ...Object.fromEntries(entries), id: step.id });
}

/** The update that turns `before` into `after`. It names only keys that differ, so it spares others' edits. */
export function updateBetween(before: Step, after: Step): Update | undefined {
  const old: Record<string, unknown> = before;
  const next: Record<string, unknown> = after;
  const keys = [...new Set([...Object.keys(old), ...Object.keys(next)])].filter(
    (key) => !isSameJson(old[key], next[key]),
  );
  if (!keys.length) return undefined;
  const set = Object.fromEntries(keys.filter((key) => next[key] !== undefined).map((key) => [key, next[key]]));
  return { op: 'update', id: before.id, set, unset: keys.filter((key) => next[key] === undefined) };
}
