import { isToken, type RecordIds } from './record-ids';

const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\\.?';
const DAY = '(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?';
const UNIT = '(?:ms|s|m|h|d|(?:sec|second|min|minute|hr|hour|day|week|month|year)s?)';
const MOMENTS = new RegExp(
  [
    '\\d{4}-\\d\\d(?:-\\d\\d)?(?:[T ]\\d\\d:\\d\\d\\S*)?',
    '\\d{1,4}[./-]\\d{1,2}[./-]\\d{2,4}',
    '\\d{1,2}:\\d\\d(?::\\d\\d(?:\\.\\d+)?)?(?: ?[ap]m\\b| ?UTC|Z)?',
    `\\b${DAY}${MONTH} \\d{1,4}(?:st|nd|rd|th)?\\b(?:,? \\d{4})?`,
    `\\b${DAY}\\d{1,2}(?:st|nd|rd|th)? ${MONTH}(?:,? \\d{4})?`,
    `\\b(?:\\d+ ?|an? |a few )${UNIT} ago\\b`,
    `\\bin \\d+(?:\\.\\d+)? ?${UNIT}\\b`,
    '\\b\\d+(?:\\.\\d+)? ?(?:ms|µs)\\b',
    '\\b(?:just now|yesterday)\\b',
    '\\d{9,}',
  ].join('|'),
  'gi',
);
const COUNT_IN_BRACKETS = /\(\d+\)/g;
/** `ENG-4`, `BK-HAqsg`, `SKU442`, a long bare number, and the end of a masked key. */
const REFERENCE = /\b[A-Z]{2,5}(?:-(?![A-Z]?[a-z]+\b)[A-Za-z\d]+|\d{3,})|(?<![\d.,$€£])\d{6,}|[•*…]{2}\w/;
const CUT = '\0';
const MAX_LENGTH = 80;
const MAX_ASSERTED_LENGTH = 160;

/**
 * Which numbers to leave out, besides times, dates and tokens:
 * `ids` those that are plainly record ids, `known` any that equals one, `all` every word with a digit.
 * The last two are for assertions, which can do without a word, and leave out what looks like a random code too.
 */
export type NumberRule = 'ids' | 'known' | 'all';

/** The parts of a text that will read the same in a test, longest first. A stable text is its own only part. */
export function stableParts(text: string, ids: RecordIds, rule: NumberRule = 'ids'): string[] {
  const isUnstable = (word: string): boolean =>
    ids.isIdWord(word, rule === 'known') ||
    (rule === 'all' && /\d/.test(word)) ||
    (rule !== 'ids' && isCode(word, text));
  const marked = withoutMoments(text).replace(COUNT_IN_BRACKETS, (count) => (rule === 'known' ? count : CUT));
  return partsOf(text, marked, isUnstable, MAX_LENGTH);
}

/** The same for the text of an assertion. Its caller knows the step, and so which numbers and addresses are steady. */
export function assertableParts(text: string, isSteady: (word: string) => boolean): string[] {
  const isUnstable = (word: string): boolean => isCode(word, text) || (/\d|.@./.test(word) && !isSteady(word));
  return partsOf(text, withoutMoments(text), isUnstable, MAX_ASSERTED_LENGTH);
}

/** Tokens go first: a part of one can pass for a date, and the rest would then be no token. */
function withoutMoments(text: string): string {
  return text.replace(/[^ ]+/g, (word) => (isToken(word) ? CUT : word)).replace(MOMENTS, CUT);
}

function partsOf(text: string, marked: string, isUnstable: (word: string) => boolean, maxLength: number): string[] {
  const parts = marked.replace(/[^ \0]+/g, (word) => (isUnstable(word) ? CUT : word)).split(CUT);
  if (parts.length === 1) return text ? [shorten(text, maxLength)] : [];
  return parts
    .map((part) => shorten(part.replace(/^[\s,.:;)·|–-]+|[\s,:;(#·|–-]+$/g, ''), maxLength))
    .filter((part) => /\p{L}{2}/u.test(part))
    .sort((one, other) => other.length - one.length);
}

export function isStableText(text: string, ids: RecordIds, rule?: NumberRule): boolean {
  return stableParts(text, ids, rule)[0] === text;
}

/** A short code that an app has made up, such as an invitation's. In a sentence, capitals alone give it away. */
export function isCode(word: string, text = word): boolean {
  if (REFERENCE.test(word)) return true;
  const run = /[a-z\d]{6,}/i.exec(word)?.[0] ?? '';
  if (/\d[a-z]+\d|[a-z]\d+[a-z]/i.test(run) || /[a-z][A-Z]{2}[a-z]|[a-z][A-Z][a-z]?[A-Z][a-z]?[A-Z]/.test(run))
    return true;
  return /^[A-Z\d]+$/.test(run) && /[A-Z]/.test(run) && (/[a-z]/.test(text) || /[^AEIOUY\d]{4}/.test(run));
}

function shorten(text: string, maxLength: number): string {
  if (text.length <= maxLength) return text;
  const start = [...text].slice(0, maxLength).join('');
  return start.includes(' ') ? start.slice(0, start.lastIndexOf(' ')) : start;
}
