import { diffArrays } from 'diff';
import { type HtmlLine, htmlLines } from './html-lines';
import { sharedEnds } from './shared-ends';

const CONTEXT_LINES = 3;
/** Past this many edits the changed region is shown as replaced whole, which keeps the time bounded. */
const MAX_EDITS = 1500;

export interface DiffLine extends HtmlLine {
  change: 'same' | 'added' | 'removed';
  /** The part of `text` that differs from the line that it replaces, or that replaces it. */
  span?: [start: number, end: number];
}

export type FoldedLine = DiffLine | { change: 'fold'; count: number };

export function diffHtml(before: string, after: string): DiffLine[] {
  const [old, now] = [htmlLines(before), htmlLines(after)];
  const isSame = (a: HtmlLine | undefined, b: HtmlLine | undefined): boolean =>
    a?.text === b?.text && a?.depth === b?.depth;
  const [head, tail] = sharedEnds(old, now, isSame);

  const [gone, come] = [old.slice(head, old.length - tail), now.slice(head, now.length - tail)];
  const whole = [
    { value: gone, removed: true, added: false },
    { value: come, removed: false, added: true },
  ];
  const parts = diffArrays(gone, come, { comparator: isSame, maxEditLength: MAX_EDITS }) ?? whole;
  const runs = parts.map(({ value, added, removed }) => marked(value, added ? 'added' : removed ? 'removed' : 'same'));
  runs.forEach((run, index) => markSpans(runs[index - 1] ?? [], run));
  return [...marked(now.slice(0, head), 'same'), ...runs.flat(), ...marked(now.slice(now.length - tail), 'same')];
}

/** Replaces the unchanged lines that are far from any change with a count of them. */
export function foldUnchanged(lines: DiffLine[]): FoldedLine[] {
  const folded: FoldedLine[] = [];
  lines.forEach((line, index) => {
    const around = lines.slice(Math.max(0, index - CONTEXT_LINES), index + CONTEXT_LINES + 1);
    const last = folded.at(-1);
    if (around.some(({ change }) => change !== 'same')) folded.push(line);
    else if (last?.change === 'fold') last.count++;
    else folded.push({ change: 'fold', count: 1 });
  });
  return folded;
}

function marked(lines: HtmlLine[], change: DiffLine['change']): DiffLine[] {
  return lines.map((line) => ({ ...line, change }));
}

function markSpans(removed: DiffLine[], added: DiffLine[]): void {
  if (removed.length !== added.length || removed[0]?.change !== 'removed' || added[0]?.change !== 'added') return;
  removed.forEach((old, index) => {
    const now = added[index] as DiffLine;
    const [head, tail] = sharedEnds(old.text, now.text);
    for (const line of [old, now]) line.span = wholeWords(line.text, head, line.text.length - tail);
  });
}

/** Two lines can share letters by chance, as `class` and `checked` do. An empty span stays empty. */
function wholeWords(text: string, from: number, to: number): [start: number, end: number] {
  const splitsWord = (at: number): boolean => at > 0 && /^[a-z]{2}/i.test(text.slice(at - 1, at + 1));
  let [start, end] = [from, to];
  // An insertion that begins inside a word is the same text, begun at the word's start.
  while (start < end && splitsWord(start) && text[start - 1] === text[end - 1]) [start, end] = [start - 1, end - 1];
  while (start < end && splitsWord(start)) start--;
  while (start < end && splitsWord(end)) end++;
  return [start, end];
}
