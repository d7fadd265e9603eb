import { UserError } from '../common/user-error';
import { interrupted } from './terminal';

/** The end of a command's help. */
export function examples(...lines: string[]): string {
  return `\nExample${lines.length > 1 ? 's' : ''}:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}

/** Ctrl+C, as a promise for the wait at the end and as a signal for the work before it. */
export function interruption(): { stopAsked: Promise<void>; signal: AbortSignal } {
  const stopping = new AbortController();
  const stopAsked = interrupted().then(() => stopping.abort(new UserError('Stopped.')));
  return { stopAsked, signal: stopping.signal };
}
