import type { Settings } from './target';

/** Stands for the version of a git or path dependency, which is taken to be current. */
export const UNKNOWN_VERSION = 'unknown';

/** Compares the numbers only, so a release candidate counts as its release. */
export function isAtLeast(version: string, minimum: string): boolean {
  if (version === UNKNOWN_VERSION) return true;
  const [have = [], want = []] = [version, minimum].map((text) => text.split('.').map((part) => parseInt(part) || 0));
  const difference = want.map((part, index) => (have[index] ?? 0) - part).find((part) => part !== 0);
  return (difference ?? 0) >= 0;
}

/** Whether the project's copy of a library has what came in version `since`. One that is not known is current. */
export function hasVersion({ versions }: Pick<Settings, 'versions'>, library: string, since: string): boolean {
  const version = versions[library];
  return version === undefined || isAtLeast(version, since);
}
