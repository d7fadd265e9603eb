import type { Search } from '../locate/anchors';
import { childrenOf, chunksOf } from '../locate/dom';
import { elementText } from '../locate/phoenix-test/text';
import type { Changes, ListChange } from './changes';
import { nameOf } from './items';

const AMOUNT = /^\D{0,4}?(-?\d[\d,]*(?:\.\d+)?)\D{0,12}$/;
const MAX_RUNS = 5;
/** Two rows are in order by every column. */
const MIN_SORTED = 3;
/** A few rows are in order by some column by chance, so it takes more to assert an order that no step asked for. */
const MIN_EVIDENT = 4;
const collator = new Intl.Collator('en', { numeric: true });

/** A column that the rows are visibly sorted by. `direction` is 1 for ascending and -1 for descending. */
interface Sorting {
  column: number;
  direction: number;
}

const cellsByRow = new WeakMap<Element, string[]>();

function cellsOf(row: Element): string[] {
  const read = (): string[] =>
    row.localName === 'tr' ? childrenOf(row).map(elementText) : chunksOf(row).map(({ text }) => text);
  const cells = cellsByRow.get(row) ?? read();
  cellsByRow.set(row, cells);
  return cells;
}

function compareBy(column: number, one: Element, other: Element): number {
  const [first = '', second = ''] = [one, other].map((row) => cellsOf(row)[column]);
  const [a = NaN, b = NaN] = [first, second].map((text) => Number(AMOUNT.exec(text)?.[1]?.replaceAll(',', '')));
  return Math.sign(Number.isNaN(a - b) ? collator.compare(first, second) : a - b);
}

function sortingsOf(rows: Element[]): Sorting[] {
  if (!rows[0] || rows.length < MIN_SORTED) return [];
  return cellsOf(rows[0]).flatMap((_, column) => {
    const steps = new Set(rows.slice(1).map((row, index) => compareBy(column, row, rows[index] as Element)));
    steps.delete(0);
    return steps.size === 1 ? [...steps].map((direction) => ({ column, direction })) : [];
  });
}

/** Rows that tie may come in any order in a test, so a run takes one row from each group of them. */
function tiesIn(rows: Element[], sorting: Sorting | undefined): Element[][] {
  const groups: Element[][] = [];
  for (const row of rows) {
    const last = groups.at(-1);
    if (sorting && last?.[0] && compareBy(sorting.column, row, last[0]) === 0) last.push(row);
    else groups.push([row]);
  }
  return groups;
}

/**
 * Runs of up to three rows that stood in another order before the step, best first. Where the list shows other rows
 * now, as a sorted list of several pages does, their old order is read from the column that it was sorted by.
 */
export function reorderedRuns({ olds, nows, added, removed }: ListChange, { was }: Changes): Element[][] {
  const positions = new Map<Element | undefined, number>(olds.map((row, index) => [row, index]));
  const oldSortings = sortingsOf(olds);
  const [old] = oldSortings;
  const isReplaced = added.length > 1 && removed.length > 1;
  const stoodAfter = (one: Element, other: Element): boolean => {
    const [a, b] = [one, other].map((row) => positions.get(was.get(row)));
    if (a !== undefined && b !== undefined) return a > b;
    return old ? compareBy(old.column, one, other) === old.direction : b !== undefined;
  };
  const isNew = ({ column, direction }: Sorting): boolean =>
    !oldSortings.some((each) => each.column === column && each.direction === direction);
  const sorting = sortingsOf(nows).find(isNew);
  // The next page, or other matches, in the order that the list had.
  if (isReplaced && !sorting && old && sortingsOf(nows).length > 0) return [];

  const groups = tiesIn(isReplaced ? nows : nows.filter((row) => was.has(row)), sorting);
  const firsts = groups.map((group) => group.reduce((first, row) => (stoodAfter(first, row) ? row : first)));
  const lasts = groups.map((group) => group.reduce((last, row) => (stoodAfter(row, last) ? row : last)));
  const turns = firsts.flatMap((row, index) =>
    index > 0 && stoodAfter(lasts[index - 1] as Element, row) ? [index] : [],
  );
  const starts = turns.length === 0 && isReplaced && sorting ? [1] : turns;
  return starts.slice(0, MAX_RUNS).flatMap((index) => runsAround(lasts.with(index, firsts[index] as Element), index));
}

/** The first rows of a list that was and is sorted by something other than its names or its ids, such as a due date. */
export function sortedRuns({ olds, nows }: ListChange, search: Search): Element[][] {
  const [first] = nows;
  const sortings = sortingsOf(olds);
  if (!first || !sortings[0] || tiesIn(olds, sortings[0]).length < MIN_EVIDENT) return [];
  const isIncidental = (cell = ''): boolean =>
    search.ids.isIdWord(cell, /^\d+$/.test(cell)) || cell.includes(nameOf(first, search) ?? '');
  if (sortings.some(({ column }) => isIncidental(cellsOf(first)[column]))) return [];
  return runsAround(
    tiesIn(nows, sortings[0]).flatMap((group) => group.slice(0, 1)),
    1,
  );
}

/** The row at `index`, the one before it and a third, and then those two alone. */
function runsAround(rows: Element[], index: number): Element[][] {
  const start = Math.max(index - 2, 0);
  return [rows.slice(start, start + 3), rows.slice(index - 1, index + 1)].filter((run) => run.length > 1);
}
