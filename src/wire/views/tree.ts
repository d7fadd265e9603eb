import type { Stream } from './stream';

/** HTML, a component's id, or a nested template. */
export type Dynamic = string | number | Template;

/**
 * A node of a view's rendered tree. A merge copies the nodes that it changes and shares the rest,
 * so an earlier tree stays valid and keeps its cached HTML.
 */
export interface Template {
  readonly statics: readonly string[];
  /** The values between the statics. Empty in a comprehension. */
  readonly dynamics: readonly Dynamic[];
  /** A comprehension's rows, which share its statics. */
  readonly rows: readonly Template[] | undefined;
  readonly stream: Stream<Template> | undefined;
  html: string | undefined;
  /** The render that `html` holds for, if it has components inside. Without any it holds for good. */
  htmlPass: object | undefined;
}

export type Components = ReadonlyMap<number, Template>;

export interface Tree {
  readonly root: Template;
  readonly components: Components;
}

export function template(
  statics: readonly string[],
  dynamics: readonly Dynamic[],
  rows?: readonly Template[],
  stream?: Stream<Template>,
): Template {
  return { statics, dynamics, rows, stream, html: undefined, htmlPass: undefined };
}

export function rowsOf(node: Template): readonly Template[] | undefined {
  return node.stream ? node.stream.rows().map((row) => row.template) : node.rows;
}

/** The node and every template below it, each once. It does not enter components. */
export function templatesIn(node: Template): Set<Template> {
  const found = new Set([node]);
  for (const next of found) {
    for (const child of rowsOf(next) ?? next.dynamics) if (typeof child === 'object') found.add(child);
  }
  return found;
}
