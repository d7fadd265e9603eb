import { checkConflicts, cutShort, lineAt } from './file-faults';
import { messageOf, UserError } from './user-error';

const MAX_NESTING = 64;
/** Values in one JSON file. Parsed, an empty object takes twenty times the room of its text. */
export const MAX_VALUES = 20_000_000;
const QUOTED_BEFORE = 10;

/** `JSON.parse` with errors that name the cause and the line. */
export function parseJson(given: string): unknown {
  const text = given.replace(/^\uFEFF/, '');
  if (!text.trim()) throw new UserError('The file is empty.');
  if (!/^\s*[[{]/.test(text) && !text.startsWith('<<<<<<<')) {
    throw new UserError(`The file is not JSON: it starts with ${JSON.stringify(text.trimStart().slice(0, 30))}.`);
  }
  const unclosed = checkShape(text);
  try {
    return JSON.parse(text);
  } catch (error) {
    checkConflicts(text);
    const position = positionOf(messageOf(error), text);
    if (unclosed && !(position < text.trimEnd().length - 1)) throw cutShort(text);
    const place = Number.isNaN(position) ? 'The file' : `Line ${lineAt(text, position)}`;
    throw new UserError(`${place} is not valid JSON (${messageOf(error).replace(/\s+/g, ' ')}).`);
  }
}

/** For an unexpected token, V8 gives no position, but quotes the text from ten characters before it. */
function positionOf(message: string, text: string): number {
  const [, cut, quoted] = /^Unexpected token '.+?', (\.\.\.)?"(.*)"(?:\.\.\.)? is not valid JSON$/s.exec(message) ?? [];
  if (quoted === undefined) return Number(/position (\d+)/.exec(message)?.[1] ?? NaN);
  return cut && text.includes(quoted) ? text.indexOf(quoted) + QUOTED_BEFORE : NaN;
}

/** Refuses what would overflow the stack or the memory later. Returns whether anything is left open at the end. */
function checkShape(text: string): boolean {
  let depth = 0;
  let values = 0;
  let quoted = false;
  for (let index = 0; index < text.length; index++) {
    const char = text[index];
    if (quoted && char === '\\') index++;
    else if (char === '"') quoted = !quoted;
    else if (quoted) continue;
    else if (char === '}' || char === ']') depth--;
    else if (char === '{' || char === '[' || char === ',') {
      if (char !== ',' && ++depth > MAX_NESTING)
        throw new UserError(`Line ${lineAt(text, index)} is nested more than ${MAX_NESTING} levels deep.`);
      if (++values > MAX_VALUES)
        throw new UserError(`The file holds more than ${MAX_VALUES / 1e6} million values, the limit. Split it.`);
    }
  }
  return depth > 0;
}
