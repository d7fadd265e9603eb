import type { Node } from 'libpg-query';

type Kind = Node extends infer Each ? (Each extends unknown ? keyof Each : never) : never;
type NodeOf<Name extends Kind> = Extract<Node, Record<Name, unknown>>[Name];

/** The outermost nodes of a kind in a part of a parse tree. It does not look inside a subquery. */
export function nodesIn<Name extends Kind>(part: unknown, kind: Name): NodeOf<Name>[] {
  if (typeof part !== 'object' || part === null) return [];
  if (kind in part) return [(part as Record<Name, NodeOf<Name>>)[kind]];
  return 'SelectStmt' in part ? [] : Object.values(part).flatMap((child) => nodesIn(child, kind));
}

/** The names in a list such as that of `alias.column`. */
export function namesIn(part: unknown): string[] {
  return nodesIn(part, 'String').map(({ sval = '' }) => sval);
}
