import { UserError } from '../common/user-error';
import { barePath, pathMatches } from '../flow/paths';
import type { Address } from '../flow/sent-event';
import type { StepOf } from '../flow/step';

/** The ids that a replay has met in place of the recorded ones, by the segment before and the recorded id. */
export type IdMap = Record<string, string>;

/** Whether an address is the recorded one, whatever its origin, query and record ids. */
export function isAt({ path, pattern = path }: Address, actual: string): boolean {
  return pathMatches(barePath(pattern), barePath(actual));
}

export function learnIds(recorded: Address, actual: string): IdMap {
  if (!recorded.pattern || !isAt(recorded, actual)) return {};
  const [masked, old, found] = [segmentsOf(recorded.pattern), segmentsOf(recorded.path), segmentsOf(actual)];
  return Object.fromEntries(
    masked.flatMap((part, index) => (part === '*' ? [[`${old[index - 1]}/${old[index]}`, found[index] ?? '']] : [])),
  );
}

/** Where a visit step goes. Without a pattern its numbers are literal. */
export function stepUrl({ path, pattern, token }: StepOf<'visit'>, baseUrl: string, ids: IdMap): URL {
  if (!token) return visitUrl(path, baseUrl, pattern ? ids : {});
  throw new UserError(
    `${path} held a token, which Plume does not store. Give the step a whole address, or reach the page through a link.`,
  );
}

/** Where an address leads: on the run's base URL, and to the record that this run made if an earlier step showed its id. */
export function visitUrl(path: string, baseUrl: string, ids: IdMap = {}): URL {
  const url = URL.canParse(path, baseUrl) ? new URL(path, baseUrl) : undefined;
  if (!url || !['http:', 'https:'].includes(url.protocol))
    throw new UserError(`Plume opens only web addresses, and ${JSON.stringify(path.slice(0, 80))} is not one.`);
  const swap = (part: string, index: number, all: string[]): string => ids[`${all[index - 1]}/${part}`] ?? part;
  url.pathname = url.pathname.split('/').map(swap).join('/');
  return url;
}

function segmentsOf(address: string): string[] {
  return barePath(address).split('/');
}
