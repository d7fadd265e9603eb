import type { JsonObject } from '../../common/json';
import { MAX_ROWS, WireError } from '../limits';
import type { Dynamic, Template, Tree } from './tree';

const MAX_TEMPLATES = 2 * MAX_ROWS;

/** The `rendered` of a join reply that would give this tree. It lets old frames go without losing the view. */
export function toRendered(tree: Tree): JsonObject {
  let budget = MAX_TEMPLATES;

  function dynamicsOf(node: Template): JsonObject {
    if (--budget < 0) throw new WireError(`The view has more than ${MAX_TEMPLATES} templates.`);
    return Object.fromEntries(node.dynamics.map(write).entries());
  }

  function keyed(rows: JsonObject[]): JsonObject {
    return { ...Object.fromEntries(rows.entries()), kc: rows.length };
  }

  function write(value: Dynamic): unknown {
    if (typeof value !== 'object') return value;
    const { statics: s, rows, stream } = value;
    if (rows) return { s, k: keyed(rows.map(dynamicsOf)) };
    if (!stream) return { ...dynamicsOf(value), s };
    // A row from before the statics changed cannot be written with today's.
    const kept = stream.rows().filter((row) => row.template.statics.length === s.length);
    const inserts = kept.map((row) => [row.id, -1, null]);
    return { s, k: keyed(kept.map((row) => dynamicsOf(row.template))), stream: [stream.ref, inserts, []] };
  }

  const components = Array.from(tree.components, ([cid, node]) => [cid, write(node)]);
  return { ...(write(tree.root) as JsonObject), c: Object.fromEntries(components) };
}
