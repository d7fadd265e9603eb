import type { Flow } from '../../../flow/flow';
import type { Address, Read } from '../../../flow/sent-event';
import type { StepOf } from '../../../flow/step';
import type { Problem } from '../../../flow/target';
import * as ex from '../elixir';
import { namesRecord, visitPath } from '../ex-unit/visits';
import { PageReads } from './page-reads';

export const ID_IN_PATH: Problem = {
  reason: 'The address holds a record id, and the test has no way to learn its own.',
  fix: 'reach the page through a link',
};

export type Destination = Address & { reads?: Read[] };

/** The variable that holds an address that the test has been on, by its recorded path. */
export type SavedPath = (path: string) => ex.Expr | undefined;

/** Code for an address, with the test's own record ids. Undefined when it cannot learn them. */
export function pathOf(
  { path, pattern, reads: known }: Destination,
  reads: PageReads,
  saved: SavedPath,
): ex.Expr | undefined {
  if (pattern === undefined) return ex.string(path);
  const read = known?.find(({ key }) => key === '');
  return read ? reads.variable(read, 'path') : saved(path);
}

/** Code for the address that a visit opens. A test in the server's process can open only the app's own. */
export function ownVisitPath(step: StepOf<'visit'>, flow: Flow, saved: SavedPath): ex.Expr | Problem {
  const earlier = namesRecord(step) ? saved(step.path) : undefined;
  if (earlier || step.path.startsWith('/')) return earlier ?? visitPath(step, flow);
  const [url, base] = [step.path, flow.baseUrl].map((address) =>
    URL.canParse(address) ? new URL(address) : undefined,
  );
  if (url && url.origin === base?.origin) return ex.string(url.pathname + url.search);
  return { reason: `It leaves the app for ${url?.origin ?? step.path}.` };
}
