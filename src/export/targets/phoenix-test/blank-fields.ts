import { nameKeys } from '../../../flow/params';
import { barePath } from '../../../flow/paths';
import type { SentField, RequestEvent } from '../../../flow/sent-event';
import type { ActionStep } from '../../../flow/step';

/**
 * The empty fields that a test must send as the browser did. A changeset that succeeds does not miss them, so most are
 * left out. They count in an address, as a key that a controller matches on, and where the form comes back with errors,
 * which show only for fields that were sent.
 */
export function neededBlanks({ lands }: ActionStep, { form, fields = {}, method, path }: RequestEvent): SentField[] {
  const blanks = form?.blank ?? [];
  if (method === 'get') return blanks;
  const rootOf = (name: string): string | undefined => nameKeys(name)[0];
  const sent = Object.keys(fields).filter((name) => !blanks.some((blank) => blank.name === name));
  const sentRoots = new Set(sent.map(rootOf));
  const cameBack = lands !== undefined && barePath(lands.path) === barePath(path);
  return blanks.filter(({ name, locator }) => locator && (cameBack || !sentRoots.has(rootOf(name))));
}
