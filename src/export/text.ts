import { byteLength } from '../common/units';

/**
 * Characters that are never written into source as they are: controls (bidi ones too, but not the joiners that emoji
 * and some scripts need), unusual spaces, and the letters that join the next character, which may be the closing quote.
 */
export const UNSAFE_CHARACTERS =
  /(?![ \u200C\u200D])[\p{C}\p{Z}\u0D4E\u{111C2}\u{111C3}\u{113D1}\u{1193F}\u{11941}\u{11A3A}\u{11A84}-\u{11A89}\u{11D46}\u{11F02}]/gu;

export const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

const encoder = new TextEncoder();

/** Text on one line with nothing hidden in it, for comments and names. */
export function plainLine(text: string): string {
  return text.replace(/\s+/g, ' ').replace(UNSAFE_CHARACTERS, '\uFFFD').trim();
}

/** The lines of a comment. Those of a `- ` item hang under its first word. */
export function wrapComment(text: string, width: number): string[] {
  const line = plainLine(text);
  const hang = line.startsWith('- ') ? '  ' : '';
  const lines: string[] = [];
  for (const word of line.split(' ')) {
    const last = lines.at(-1);
    if (last === undefined) lines.push(word);
    else if (byteLength(`${last} ${word}`) <= width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(hang + word);
  }
  return lines;
}

export function truncateBytes(text: string, maxBytes: number): string {
  return text.slice(0, encoder.encodeInto(text, new Uint8Array(maxBytes)).read).trimEnd();
}
