import { isObject, type JsonObject, objectOf } from '../../common/json';
import { counted, formatBytes } from '../../common/units';
import { type Dynamic, rowsOf, type Template, type Tree } from './tree';

const STATIC_CONTEXT = 60;
const NOTES = new Map([
  ['s', 'statics'],
  ['p', 'shared statics'],
  ['c', 'components'],
  ['e', 'push_event'],
  ['t', 'page title'],
  ['d', 'rows'],
  ['k', 'keyed rows'],
  ['kc', 'row count'],
  ['km', 'rows moved'],
  ['stream', 'ref, inserts, deletes, reset'],
]);

/** A payload as a tree to browse. Children are made when a node is opened, so its size and depth cost nothing. */
export interface OutlineNode {
  key: string;
  value: string;
  note?: string;
  /** For a dynamic: the end of the static before it, and the start of the one after. */
  between?: [before: string, after: string];
  children?: () => OutlineNode[];
}

/** `diff` is the part of the payload that is a diff, and `tree` the view once it is merged. */
export function outline(key: string, value: unknown, diff?: JsonObject, tree?: Tree): OutlineNode {
  if (tree && diff && value === diff)
    return { ...plain(key, value), children: () => diffChildren(diff, tree.root, tree) };
  const node = plain(key, value);
  if (!node.children) return node;
  return {
    ...node,
    children: () => Object.entries(value as object).map(([name, item]) => outline(name, item, diff, tree)),
  };
}

function plain(key: string, value: unknown): OutlineNode {
  if (value instanceof Uint8Array) return { key, value: `${formatBytes(value.length)} of binary data` };
  if (typeof value !== 'object' || value === null) return { key, value: JSON.stringify(value) ?? 'undefined' };
  const size = Object.keys(value).length;
  const text = Array.isArray(value)
    ? `[${size ? counted(size, 'item') : ''}]`
    : `{${size ? counted(size, 'key') : ''}}`;
  return size === 0
    ? { key, value: text }
    : { key, value: text, children: () => Object.entries(value).map(([name, item]) => plain(name, item)) };
}

function diffChildren(
  diff: object,
  node: Pick<Template, 'statics' | 'dynamics'> & Partial<Template>,
  tree: Tree,
): OutlineNode[] {
  return Object.entries(diff).map(([key, value]: [string, unknown]) => {
    if (/^\d+$/.test(key)) return dynamic(key, value, node.statics, node.dynamics[Number(key)], tree);
    const note = key === 'r' ? (isObject(value) ? 'reply to the hook' : 'single root') : NOTES.get(key);
    const base = { ...plain(key, value), note };
    if (!base.children) return base;
    if (key === 'c') return { ...base, children: () => componentChildren(objectOf(value), tree) };
    if (key === 'd' || key === 'k')
      return { ...base, children: () => rowChildren(value as object, node as Template, tree) };
    return base;
  });
}

function dynamic(
  key: string,
  value: unknown,
  statics: readonly string[],
  merged: Dynamic | undefined,
  tree: Tree,
): OutlineNode {
  const squeeze = (text = ''): string =>
    text.replace(/<!--[^]{0,500}?-->| data-phx-loc="\d+"/g, '').replace(/\s+/g, ' ');
  const before = squeeze(statics[Number(key)]).slice(-STATIC_CONTEXT);
  const after = squeeze(statics[Number(key) + 1]).slice(0, STATIC_CONTEXT);
  const node: OutlineNode = { ...plain(key, value), between: [before, after] };
  if (typeof value === 'string') return { ...node, value };
  if (typeof value === 'number') return { ...node, value: `component ${value}` };
  return node.children && typeof merged === 'object'
    ? { ...node, children: () => diffChildren(value as object, merged, tree) }
    : node;
}

function componentChildren(diffs: JsonObject, tree: Tree): OutlineNode[] {
  return Object.entries(diffs).map(([cid, diff]) => {
    const node = { ...plain(cid, diff), note: 'component' };
    const merged = tree.components.get(Number(cid));
    return merged && node.children ? { ...node, children: () => diffChildren(diff as object, merged, tree) } : node;
  });
}

function rowChildren(rows: object, list: Template, tree: Tree): OutlineNode[] {
  return Object.entries(rows).map(([key, entry]: [string, unknown]) => {
    if (NOTES.has(key)) return { ...plain(key, entry), note: NOTES.get(key) };
    if (typeof entry === 'number') return { key, value: `moved from row ${entry}` };
    const isMove = !Array.isArray(rows) && Array.isArray(entry);
    const change: unknown = isMove ? entry[1] : entry;
    const node = { ...plain(key, change), note: isMove ? `moved from row ${plain('', entry[0]).value}` : 'row' };
    // A stream's rows are not at the index that they travel under, but every row has the same shape.
    const row = list.rows?.[Number(key)] ?? rowsOf(list)?.[0] ?? { statics: list.statics, dynamics: [] };
    return node.children ? { ...node, children: () => diffChildren(change as object, row, tree) } : node;
  });
}
