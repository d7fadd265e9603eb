import type { Search } from '../locate/anchors';
import { childrenOf, chunksOf } from '../locate/dom';
import { elementText } from '../locate/phoenix-test/text';
import type { Changes, ListChange } from './changes';
import { nameOf } from './items';

const AMOUNT = /^\D{0,4}?(-?\d[\d,]*(?:\.\d+)?)\D{0,12}$/;
const MAX_RUNS = 5;
/** Two rows are in order by every column. */
const MIN_SORTED = 3;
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

/** Rows that tie may come in any order in a test, so one of them stands for all. */
function withoutTies(rows: Element[], sorting: Sorting | undefined): Element[] {
  if (!sorting) return rows;
  return rows.filter((row, index) => index === 0 || compareBy(sorting.column, row, rows[index - 1] as Element) !== 0);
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

  const rows = withoutTies(isReplaced ? nows : nows.filter((row) => was.has(row)), sorting);
  const turns = rows.flatMap((row, index) => (index > 0 && stoodAfter(rows[index - 1] as Element, row) ? [index] : []));
  const starts = turns.length === 0 && isReplaced && sorting ? [1] : turns;
  return starts.slice(0, MAX_RUNS).flatMap((index) => runsAround(rows, index));
}

/** The first rows of a list that is sorted by something other than its names or its ids, such as a due date. */
export function sortedRuns({ nows }: ListChange, search: Search): Element[][] {
  const [first] = nows;
  const sortings = sortingsOf(nows);
  const shown = sortings.map(({ column }) => (first && cellsOf(first)[column]) ?? '');
  const isIncidental = (cell: string): boolean =>
    search.ids.isIdWord(cell, /^\d+$/.test(cell)) || cell.includes((first && nameOf(first, search)) ?? '');
  return sortings.length === 0 || shown.some(isIncidental) ? [] : runsAround(withoutTies(nows, sortings[0]), 1);
}

/** The row at `index`, the one before it and a third, and then those two alone. */
function runsAround(rows: Element[], index: number): Element[][] {
  const start = Math.max(index - 2, 0);
  return [rows.slice(start, start + 3), rows.slice(index - 1, index + 1)].filter((run) => run.length > 1);
}
