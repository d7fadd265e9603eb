const MEBI = 1024 * 1024;

/** Characters of a text frame, or bytes of a binary one. */
export const MAX_FRAME_SIZE = 16 * MEBI;
/** Levels of templates and components inside one another. */
export const MAX_DEPTH = 500;
/** Rows in one comprehension. */
export const MAX_ROWS = 1_000_000;
/** Characters of one view's HTML. */
export const MAX_HTML_SIZE = 64 * MEBI;
/** Characters of a HAR file. */
export const MAX_HAR_SIZE = 256 * MEBI;

/** Traffic or a capture that cannot be read. The message is written for the user. */
export class WireError extends Error {}

export function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH) throw new WireError(`Templates are nested more than ${MAX_DEPTH} deep.`);
}
