import type { Flow } from '../flow/flow';
import { NEEDS_LIMIT, needsOf } from '../flow/needs';

/** The lines of the comment above a test. */
export function introOf(flow: Flow): string[] {
  const needs = needsOf(flow).map((need) => `- ${need.text}`);
  return needs.length > 0 ? ['This test starts on an empty database, and needs:', ...needs, NEEDS_LIMIT] : [];
}
