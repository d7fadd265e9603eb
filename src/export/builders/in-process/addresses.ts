import type { Flow } from '../../../flow/flow';
import type { Address, Read } from '../../../flow/sent-event';
import type { StepOf } from '../../../flow/step';
import type { Problem } from '../../../flow/target';
import * as ex from '../elixir';
import { basicAuthStep, isInApp, subdomainOf, visitsSubdomain } from '../../sites';
import { namesRecord, onOwnHost, visitPath } from '../ex-unit/visits';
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
  const earlier = namesRecord(step) && !step.token ? saved(step.path) : undefined;
  if (earlier) return earlier;
  if (!isInApp(step.path, flow))
    return { reason: `It leaves the app for ${URL.canParse(step.path) ? new URL(step.path).origin : step.path}.` };
  // A conn keeps the host of its last request, so once one visit names a host, each must.
  const namesHost = subdomainOf(step.path, flow) !== undefined || visitsSubdomain(flow);
  return visitPath(onOwnHost(step), flow, namesHost ? `http://${new URL(step.path, flow.baseUrl).hostname}` : '');
}

/** What a user's first conn needs for the app to let it in. */
export function connStages(flow: Flow): ex.Stage[] {
  const { username, password } = basicAuthStep(flow)?.basicAuth ?? {};
  if (username === undefined) return [];
  const header = ex.call('Plug.BasicAuth.encode_basic_auth', [ex.json(username), ex.json(password)]);
  return [ex.call('Plug.Conn.put_req_header', [ex.string('authorization'), header])];
}
