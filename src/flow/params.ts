import type { Value } from './sent-event';

export type Params<Leaf = Value> = { [key: string]: Leaf | Leaf[] | Params<Leaf> };

/** `user[tags][]` gives `user`, `tags` and an empty key. */
export function nameKeys(name: string): string[] {
  const match = /^([^[]+)\[(.*)\]$/s.exec(name);
  return match ? [match[1] ?? '', ...(match[2] ?? '').split('][')] : [name];
}

export function isListName(name: string): boolean {
  return name.endsWith('[]');
}

/** Groups name and value pairs as Plug does: a name that ends in `[]` collects, and otherwise the last one wins. */
export function toFields<Leaf>(pairs: Iterable<[string, Leaf]>): Record<string, Leaf | Leaf[]> {
  const fields = new Map<string, Leaf | Leaf[]>();
  for (const [name, value] of pairs) {
    const list = fields.get(name);
    if (!isListName(name)) fields.set(name, value);
    else if (Array.isArray(list)) list.push(value);
    else fields.set(name, [value]);
  }
  return Object.fromEntries(fields);
}

/** Turns flat input names into the nested params that a Phoenix handler gets. */
export function nestFields<Leaf>(fields: Record<string, Leaf | Leaf[]>): Params<Leaf> {
  const branches = new Set<unknown>();
  const branch = (): Params<Leaf> => {
    const created = Object.create(null) as Params<Leaf>;
    branches.add(created);
    return created;
  };
  const root = branch();
  for (const [name, value] of Object.entries(fields)) {
    const keys = nameKeys(name).slice(0, isListName(name) ? -1 : undefined);
    const last = keys.pop() ?? name;
    let node = root;
    for (const key of keys) node = (branches.has(node[key]) ? node[key] : (node[key] = branch())) as Params<Leaf>;
    node[last] = value;
  }
  return root;
}

/** The reverse of `toFields`. */
export function toPairs(query: Record<string, string | string[]> = {}): [string, string][] {
  return Object.entries(query).flatMap(([name, values]) =>
    [values].flat().map((value): [string, string] => [name, value]),
  );
}

/** The last key of a field's name, by which params and forms both know the field: `tags` for `post[tags][]`. */
export function lastKey(name: string): string {
  return nameKeys(name).findLast(Boolean) ?? '';
}
