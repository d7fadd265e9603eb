import type { ActionStep } from './step';

/** A flow may be about a controller's error page, but then it must be the one that was recorded. */
export function isExpectedStatus({ status: recorded, lands, events }: ActionStep, status: number): boolean {
  if (status >= 500) return false;
  if (recorded !== undefined) return status === recorded || Math.max(status, recorded) < 400;
  if (status < 400) return true;
  // A flow of version 1 has no status. Its page may have been "not found", or a form that came back with its errors.
  const sentForm = events?.some((event) => event.type === 'request' && event.method !== 'get');
  return lands?.live === false && (!sentForm || status === 400 || status === 422);
}
