import { containsSelector, CSS_ESCAPE, cssUnescape } from './css';
import { byteLength } from './units';

/** The lexbor that lazy_html 0.1.7 to 0.1.11 pins copies the text of `:lexbor-contains` into a 16-byte buffer. */
export const MAX_CONTAINS_BYTES = 15;
/** What a piece repeats of the one before it, at most. */
const MAX_OVERLAP_BYTES = 7;

const NAME = String.raw`(?:[\w\-\u0080-\uffff]|${CSS_ESCAPE})+`;
const GAP = String.raw`(?:\s|/\*[^]*?\*/)*`;
// CSS closes a string and a bracket that are still open at the end.
const STRING = String.raw`"(?:\\[^]|[^"\\])*(?:"|$)|'(?:\\[^]|[^'\\])*(?:'|$)`;
const CALL = String.raw`:(${NAME})\(${GAP}(${STRING}|${NAME})${GAP}([iIsS]?)${GAP}(?:\)|$)`;
const STRING_OR_CALL = new RegExp(`${STRING}|${CSS_ESCAPE}|${CALL}`, 'g');

/**
 * The selector as a test may hold it: a `:lexbor-contains` with a longer text becomes a chain of short ones.
 * A flow keeps the whole text, so that it can be read and edited, and so that other engines get it as it is.
 */
export function withinLexborLimit(selector: string): string {
  if (!selector.includes('(')) return selector;
  return selector.replace(STRING_OR_CALL, (whole, name?: string, argument: string = '', flag: string = '') => {
    if (name === undefined || cssUnescape(name).toLowerCase() !== 'lexbor-contains') return whole;
    const text = cssUnescape(argument.replace(/^(["'])([^]*?)\1?$/, '$2'));
    if (byteLength(text) <= MAX_CONTAINS_BYTES) return whole;
    return piecesOf(text)
      .map((piece) => containsSelector(piece, flag))
      .join('');
  });
}

/** Each piece overlaps the one before it, so that a text with other words between them does not match. */
function piecesOf(text: string): string[] {
  const pieces: string[] = [];
  let overlap = '';
  for (let rest = text; rest !== '';) {
    const added = startOf(rest, MAX_CONTAINS_BYTES - byteLength(overlap));
    pieces.push(overlap + added);
    overlap = endOf(overlap + added);
    rest = rest.slice(added.length);
  }
  return pieces;
}

/** As many whole words as fit, or else as many characters. */
function startOf(text: string, maxBytes: number): string {
  const start = fitting([...text.slice(0, maxBytes + 1)], maxBytes).join('');
  if (start === text) return start;
  return /^[^]*\S(?=\s)/u.exec(text.slice(0, start.length + 1))?.[0] ?? start;
}

/** The last word, or as much of its end as fits. */
function endOf(piece: string): string {
  const lastWord = /\S*\s*$/u.exec(piece)?.[0] ?? '';
  return fitting([...lastWord].reverse(), MAX_OVERLAP_BYTES)
    .reverse()
    .join('');
}

function fitting(characters: string[], maxBytes: number): string[] {
  let bytes = 0;
  return characters.filter((character) => (bytes += byteLength(character)) <= maxBytes);
}
