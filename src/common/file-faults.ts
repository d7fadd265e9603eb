// The faults that any file can have, each in one wording.

import { UserError } from './user-error';

export function checkSize(size: number, maxBytes: number): void {
  if (size > maxBytes) throw new UserError(`The file is larger than the limit of ${maxBytes / 2 ** 20} MB.`);
}

export function checkConflicts(text: string): void {
  const conflict = text.search(/^<{7}( |\r?$)/m);
  if (conflict >= 0) throw new UserError(`Line ${lineAt(text, conflict)} has a merge conflict. Resolve it first.`);
}

export function cutShort(text: string): UserError {
  return new UserError(`The file is cut short at line ${lineAt(text, text.trimEnd().length)}. Get a whole copy.`);
}

export function lineAt(text: string, position: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < position; at = text.indexOf('\n', at + 1)) line++;
  return line;
}
