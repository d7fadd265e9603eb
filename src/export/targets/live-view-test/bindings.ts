import * as ex from '../../builders/elixir';

/** `pattern = value`, where `pattern` has a `%` in place of `name`. A name that nothing reads would be a warning. */
export interface Binding {
  kind: 'binding';
  name: string;
  pattern: string;
  value: ex.Expr;
  /** The value has no effect, so the line goes if nothing reads it. */
  optional?: boolean;
}

export type Line = ex.Statement | Binding;

export function bind(name: string, value: ex.Expr, pattern = '%'): Binding {
  return { kind: 'binding', name, pattern, value };
}

/** The statements, and the variables that they read before they set them. */
export function resolveBindings(lines: Line[]): { statements: ex.Statement[]; needs: Set<string> } {
  const needs = new Set<string>();
  const noteReads = (node: ex.Statement): void => {
    if (node.kind === 'text') needs.add(/^\w*/.exec(node.text)?.[0] ?? '');
    ex.childrenOf(node).forEach(noteReads);
  };
  const statements = lines.toReversed().flatMap((line): ex.Statement | [] => {
    if (line.kind !== 'binding') return (noteReads(line), line);
    const { name, pattern, value } = line;
    const isRead = needs.delete(name);
    if (!isRead && line.optional) return [];
    noteReads(value);
    return !isRead && pattern === '%' ? value : ex.match(pattern.replace('%', isRead ? name : `_${name}`), value);
  });
  return { statements: statements.reverse(), needs };
}
