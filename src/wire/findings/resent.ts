import { isObject, type JsonObject, objectOf } from '../../common/json';
import { MAX_DEPTH } from '../limits';
import { sharedEnds } from '../views/shared-ends';
import { type Dynamic, templatesIn, type Tree } from '../views/tree';

/** The quotes and comma around a value in a row, and the key as well in an object. */
const ARRAY_OVERHEAD = 3;
const OBJECT_OVERHEAD = 7;
const LONG_TEXT = 1000;
const NOT_DYNAMICS = new Set(['s', 'p', 'stream', 'c', 'e', 'r', 't']);

/** How many characters of a diff carry values that the client already had in the same part of the view. */
export function resentSize(diff: JsonObject, before: Tree): number {
  let size = inPlace(diff, before.root, 0);
  for (const [cid, own] of Object.entries(objectOf(diff.c)))
    size += inPlace(own, before.components.get(Number(cid)), 0);
  return size;
}

function inPlace(value: unknown, old: Dynamic | undefined, depth: number): number {
  if (typeof value === 'string' && typeof old === 'string') return repeatedText(value, old);
  if (!isObject(value) || typeof old !== 'object' || depth > MAX_DEPTH) return 0;
  // A stream that is not reset sends only what it was told to.
  if (Array.isArray(value.stream) && value.stream[3] !== true) return 0;
  if (value.s === undefined && value.d === undefined && value.k === undefined) {
    return old.dynamics.reduce<number>((size, child, index) => size + inPlace(value[index], child, depth + 1), 0);
  }

  // Rows shift when one is added, so a value counts wherever in the list it stood.
  const had = new Map<string, number>();
  for (const node of templatesIn(old)) {
    for (const text of node.dynamics) if (typeof text === 'string') had.set(text, (had.get(text) ?? 0) + 1);
  }
  return anywhere(value, had, OBJECT_OVERHEAD, depth);
}

function anywhere(value: unknown, had: Map<string, number>, overhead: number, depth: number): number {
  if (typeof value === 'string') {
    const left = had.get(value) ?? 0;
    if (left === 0) return 0;
    had.set(value, left - 1);
    return value.length + overhead;
  }
  if (typeof value !== 'object' || value === null || depth > MAX_DEPTH) return 0;
  const inner = Array.isArray(value) ? ARRAY_OVERHEAD : OBJECT_OVERHEAD;
  let size = 0;
  for (const [key, item] of Object.entries(value)) {
    if (!NOT_DYNAMICS.has(key)) size += anywhere(item, had, inner, depth + 1);
  }
  return size;
}

/** A long block of raw HTML comes again whole for a change of one word. */
function repeatedText(text: string, old: string): number {
  if (text === old) return text.length;
  if (text.length < LONG_TEXT) return 0;
  const [head, tail] = sharedEnds(text, old);
  return head + tail;
}
