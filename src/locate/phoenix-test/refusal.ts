import type { Failure } from './types';

/** Ends a prediction from any depth, where the library would raise. `predict` turns it into a result. */
export class Refusal extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

export function refuse(kind: Failure['kind'], message: string, near: Element[] = []): never {
  throw new Refusal(near.length > 0 ? { kind, message, near } : { kind, message });
}

/** `sought` completes "No …" and "More than one …". */
export function exactlyOne(matches: Element[], sought: string, near: Element[] = []): Element {
  const [first] = matches;
  if (!first) refuse('not_found', `No ${sought} was found.`, near);
  if (matches.length > 1) refuse('ambiguous', `More than one ${sought} was found (${matches.length}).`, matches);
  return first;
}
