import { isObject, type JsonObject, objectOf } from '../../common/json';
import { checkDepth, MAX_ROWS, WireError } from '../limits';
import { type ComponentLookup, renderDynamic } from './render';
import { readStreamChange, Stream } from './stream';
import { firstId, lastStreamContainerId } from '../../common/html-tags';
import { type Components, type Dynamic, template, type Template, templatesIn } from './tree';

const NONE: readonly never[] = [];
const NO_COMPONENTS: Components = new Map();
/** How far back from a stream its container's start tag is looked for. */
const MAX_CONTAINER_DYNAMICS = 32;
const SPARSE_ROWS = 4;

/** What holds while the view's own tree, or one component's, is merged. */
interface Scope {
  components: ComponentLookup;
  /** The tree that this diff changes. */
  before: Template | undefined;
  /** The merge starts from another component's tree, whose stream rows are not ours. */
  borrowed: boolean;
  streamsBefore?: Map<string, Stream<Template>>;
}

export interface Merged {
  root: Template;
  /** Only the components that the diff names. */
  components: Components;
}

/** Merges a diff, changing neither it nor the earlier tree. Throws a `WireError` if it does not fit. */
export function mergeDiff(before: Template | undefined, known: Components, diff: JsonObject): Merged {
  const changed = isObject(diff.c) ? new ComponentMerge(known, diff.c) : undefined;
  const scope = { components: changed ?? known, before, borrowed: false };
  return { root: mergeTemplate(before, diff, undefined, scope, 0), components: changed?.merged ?? NO_COMPONENTS };
}

/** Merges components on demand: one may borrow from, or stream, another that comes later in the diff. */
class ComponentMerge implements ComponentLookup {
  readonly merged = new Map<number, Template>();
  #depth = 0;

  constructor(
    private readonly known: Components,
    private readonly diffs: JsonObject,
  ) {
    for (const cid in diffs) this.get(Number(cid));
  }

  get(cid: number): Template | undefined {
    const own = this.diffs[cid];
    const done = this.merged.get(cid);
    if (done || !isObject(own)) return done ?? this.known.get(cid);
    checkDepth((this.#depth += 2));
    const before = this.known.get(cid);
    const scope: Scope = { components: this, before, borrowed: typeof own.s === 'number' };
    const base = typeof own.s !== 'number' ? before : own.s > 0 ? this.get(own.s) : this.known.get(-own.s);
    if (scope.borrowed && !base)
      throw new WireError(`Component ${cid} borrows from component ${own.s}, which is unknown.`);
    const merged = mergeTemplate(base, scope.borrowed ? { ...own, s: undefined } : own, undefined, scope, this.#depth);
    this.#depth -= 2;
    this.merged.set(cid, merged);
    return merged;
  }
}

function mergeTemplate(
  old: Template | undefined,
  diff: JsonObject,
  outerShared: unknown,
  scope: Scope,
  depth: number,
  containerId?: string,
): Template {
  checkDepth(depth);
  const shared = diff.p ?? outerShared;
  const base = diff.s === undefined ? old : undefined;
  const statics = base ? base.statics : readStatics(diff.s, outerShared, diff.p);
  if (!changesRows(diff)) {
    if (base && isComprehension(base)) return base;
    return mergeDynamics(base, statics, diff, shared, scope, depth);
  }

  const rows = mergeRows(base?.rows ?? NONE, statics, diff, shared, scope, depth + 1);
  const kept = scope.borrowed ? undefined : base?.stream;
  if (diff.stream === undefined)
    return kept && rows.length === 0 ? template(statics, NONE, undefined, kept) : template(statics, NONE, rows);

  const identified = rows.flatMap((row) => {
    const id = firstId(renderDynamic(row, scope.components));
    return id === undefined ? [] : { id, template: row };
  });
  const change = readStreamChange(diff.stream, identified);
  const stream = kept ?? survivingStream(scope, change.ref, containerId);
  return template(statics, NONE, undefined, stream.with(change));
}

function changesRows(diff: JsonObject): boolean {
  return diff.d !== undefined || diff.k !== undefined || diff.stream !== undefined;
}

function isComprehension({ rows, stream }: Template): boolean {
  return Boolean(rows ?? stream);
}

/** Its rows then depend on the container that it stands in. */
function startsStream(diff: JsonObject, old: Template | undefined, scope: Scope): boolean {
  return diff.stream !== undefined && (diff.s !== undefined || Boolean(scope.borrowed) || !old?.stream);
}

/** Only indexes that the statics have room for are read, so no key of the diff ever becomes a property. */
function mergeDynamics(
  base: Template | undefined,
  statics: readonly string[],
  diff: JsonObject | unknown[],
  shared: unknown,
  scope: Scope,
  depth: number,
): Template {
  let dynamics: Dynamic[] | undefined;
  for (let index = 0; index < statics.length - 1; index++) {
    const value = (diff as unknown[])[index];
    if (value === undefined) {
      if (base) continue;
      throw new WireError(`A new template has no value for its dynamic ${index}.`);
    }
    dynamics ??= base ? base.dynamics.slice() : [];
    if (typeof value === 'string' || typeof value === 'number') {
      dynamics[index] = value;
    } else if (isObject(value)) {
      const old = dynamics[index];
      const node = typeof old === 'object' ? old : undefined;
      const containerId = startsStream(value, node, scope) ? containerBefore(index, statics, dynamics) : undefined;
      dynamics[index] = mergeTemplate(node, value, shared, scope, depth + 1, containerId);
    } else {
      throw new WireError(`Dynamic ${index} is not HTML, a template or a component id.`);
    }
  }
  return base && !dynamics ? base : template(statics, dynamics ?? NONE);
}

function mergeRows(
  old: readonly Template[],
  statics: readonly string[],
  diff: JsonObject,
  shared: unknown,
  scope: Scope,
  depth: number,
): Template[] {
  // Up to LiveView 1.0 all rows come again, in `d`. From 1.1 `k` names only those that changed or moved.
  const whole = Array.isArray(diff.d) ? (diff.d as unknown[]) : undefined;
  const keyed = objectOf(diff.k);
  const count = rowCount(whole ? whole.length : (keyed.kc ?? 0));
  const rows = whole ? [] : old.slice(0, count);
  const entries = (whole ?? keyed) as Record<number, unknown>;
  for (const index of namedRows(entries, rows, count)) {
    const entry = entries[index];
    const isMoved = !whole && (typeof entry === 'number' || Array.isArray(entry));
    const base = isMoved ? movedRow(old, entry) : rows[index];
    const change: unknown = isMoved && Array.isArray(entry) ? entry[1] : entry;
    const row =
      typeof change === 'object' && change !== null
        ? mergeDynamics(base, statics, change as JsonObject, shared, scope, depth)
        : base;
    if (!row) throw unknownRow(index);
    rows[index] = row;
  }
  return rows;
}

function rowCount(count: unknown): number {
  if (typeof count === 'number' && Number.isInteger(count) && count >= 0 && count <= MAX_ROWS) return count;
  throw new WireError(`A comprehension's row count is not a number from 0 to ${MAX_ROWS}.`);
}

/** The indexes that a diff names. It must name each row beyond those that are kept. */
function namedRows(entries: Record<number, unknown>, kept: readonly Template[], count: number): number[] {
  // Looking for each row in a diff that names few is slow, and so is listing the keys of one that names all.
  const isSparse = kept.length > SPARSE_ROWS && entries[kept.length >> 1] === undefined;
  const indexes = isSparse
    ? Object.keys(entries)
        .map(Number)
        .filter((index) => Object.hasOwn(kept, index))
    : [];
  for (let index = isSparse ? kept.length : 0; index < count; index++) {
    if (entries[index] !== undefined) indexes.push(index);
    else if (index >= kept.length) throw unknownRow(index);
  }
  return indexes;
}

/** A row that moved is its old index, or that index and a change. */
function movedRow(old: readonly Template[], entry: unknown): Template | undefined {
  const from: unknown = Array.isArray(entry) ? entry[0] : entry;
  return typeof from === 'number' ? old[from] : undefined;
}

function unknownRow(index: number): WireError {
  return new WireError(`Row ${index} of a comprehension is neither in the diff nor known from before.`);
}

function readStatics(value: unknown, outerShared: unknown, ownShared: unknown): string[] {
  if (value === undefined) throw new WireError('The diff changes a template that was never sent.');
  const statics = typeof value === 'number' ? (objectOf(ownShared)[value] ?? objectOf(outerShared)[value]) : value;
  if (Array.isArray(statics) && statics.every((part) => typeof part === 'string')) return statics;
  throw new WireError("A template's statics are missing or are not strings.");
}

function containerBefore(index: number, statics: readonly string[], dynamics: Dynamic[]): string | undefined {
  let html = '';
  for (let at = Math.max(0, index - MAX_CONTAINER_DYNAMICS); at <= index; at++) {
    const value = at < index ? dynamics[at] : '';
    html += statics[at] + (typeof value === 'string' ? value : '');
  }
  return lastStreamContainerId(html);
}

/** The browser keeps a container's rows when the template around it is sent again, as long as its id stays. */
function survivingStream(scope: Scope, ref: string, containerId: string | undefined): Stream<Template> {
  if (!scope.streamsBefore) {
    scope.streamsBefore = new Map();
    for (const { stream } of scope.before ? templatesIn(scope.before) : NONE) {
      if (stream) scope.streamsBefore.set(`${stream.ref} ${stream.containerId}`, stream);
    }
  }
  return scope.streamsBefore.get(`${ref} ${containerId}`) ?? new Stream(ref, containerId);
}
