const MAX_QUOTED = 80;

/** A piece of a sentence. The editor styles each kind; `text` is the same as in the plain sentence. */
export interface Phrase {
  kind: 'words' | 'quoted' | 'code' | 'secret';
  text: string;
}

export type Part = string | Phrase | false | undefined | Part[];

export function quoted(text: string): Phrase {
  return { kind: 'quoted', text: `"${oneLine(text)}"` };
}

export function code(text: string): Phrase {
  return { kind: 'code', text: oneLine(text) };
}

/** Control and bidi characters would break a comment's line or reorder the sentence around them. */
function oneLine(text: string): string {
  const head = text.slice(0, MAX_QUOTED * 8);
  const characters = [...head.replace(/[\u202A-\u202E\u2066-\u2069]|\p{Cs}/gu, '').replace(/[\s\p{Cc}]+/gu, ' ')];
  const isWhole = characters.length <= MAX_QUOTED && head === text;
  return isWhole ? characters.join('') : `${characters.slice(0, MAX_QUOTED - 1).join('')}…`;
}

export function flatten(part: Part): Phrase[] {
  if (!part) return [];
  if (Array.isArray(part)) return part.flatMap(flatten);
  return [typeof part === 'string' ? { kind: 'words', text: part } : part];
}
