/** The part of Elixir's syntax that tests need, as a tree. `layout.ts` prints it. */
export type Expr =
  /** `inner` is the code that a string interpolates. */
  (
    | { kind: 'text'; text: string; width?: number; inner?: Expr[] }
    | { kind: 'call'; name: string; args: Expr[]; keywords: Expr[]; bare?: boolean; from?: Import }
    | { kind: 'items'; open: string; close: string; items: Expr[] }
    | { kind: 'pair'; key: Expr; arrow: boolean; value: Expr }
    | { kind: 'operator'; operator: Operator; left: Expr; right: Expr }
    | { kind: 'pipe'; head: Expr; stages: Stage[]; inline: boolean }
    /** `short` is a capture with the same meaning, used where it fits on the line. */
    | { kind: 'fn'; params: string[]; body: Statement[]; short?: Expr }
    | { kind: 'capture'; body: Expr }
    | { kind: 'block'; head: Call; body: Statement[] }
  ) & { uses?: Definition[] };

export type Call = Extract<Expr, { kind: 'call' }>;
export type Comment = { kind: 'comment'; text: string };
export type Stage = Call | Comment;
export type Statement = Expr | Comment | typeof BLANK;
export type Operator = '=' | '==' | '!=' | '=~' | '<>';
/** Keyword arguments. One that is undefined is left out. */
export type Keywords = Record<string, Expr | undefined>;

/** The module that a local call comes from. With `only`, just the functions in use are imported. */
export type Import = { module: string; only?: boolean };

/** Something that the module holds once if, and only if, code uses it. `context` is a key of a test's context. */
export type Definition = { section: 'directive' | 'attribute' | 'helper' | 'context'; name: string; code: Statement[] };

export const BLANK = { kind: 'blank' } as const;

/** Source that is written as it is and never broken: a variable, a module, a short pattern. Never text from a page. */
export function raw(text: string): Expr {
  return { kind: 'text', text };
}

/** Any text. It is wrapped to the line length, and nothing in it can end the comment. */
export function comment(text: string): Comment {
  return { kind: 'comment', text };
}

/** `name(args, key: value)`, local or remote. As a stage of a pipe, it leaves out the first argument. */
export function call(name: string, args: Expr[] = [], keywords: Keywords = {}): Call {
  return { kind: 'call', name, args, keywords: keywordPairs(keywords) };
}

/** A call without parentheses, such as `assert x` or `use Case, async: true`. */
export function bareCall(name: string, args: Expr[], keywords: Keywords = {}): Call {
  return { ...call(name, args, keywords), bare: true };
}

/** Gives a `call` for the functions of one module, which is then imported wherever one of them is printed. */
export function importing(module: string, { only = false } = {}): typeof call {
  return (...args) => ({ ...call(...args), from: { module, only } });
}

export function using<Node extends Expr>(node: Node, ...definitions: Definition[]): Node {
  return { ...node, uses: [...(node.uses ?? []), ...definitions] };
}

/** A line such as `alias Wallaby.Query`. */
export function directive(source: string): Definition {
  return { section: 'directive', name: source, code: [raw(source)] };
}

/** A reference to `@name`, which brings its definition along. */
export function attribute(name: string, value: Expr): Expr {
  return using(raw(`@${name}`), { section: 'attribute', name, code: [bareCall(`@${name}`, [value])] });
}

/** Gives a `call` of a private function, which brings its definition along. `code` is its comment and its `defp`s. */
export function helper(name: string, code: Statement[]): (args?: Expr[], keywords?: Keywords) => Call {
  const definition: Definition = { section: 'helper', name, code };
  return (args, keywords) => using(call(name, args, keywords), definition);
}

export function defp(name: string, params: string[], body: Statement[]): Expr {
  return block('defp', [params.length > 0 ? call(name, params.map(raw)) : raw(name)], body);
}

/** `name args do … end`. */
export function block(name: string, args: Expr[], body: Statement[]): Expr {
  return { kind: 'block', head: bareCall(name, args), body };
}

export function list(items: Expr[]): Expr {
  return { kind: 'items', open: '[', close: ']', items };
}

export function tuple(items: Expr[]): Expr {
  return { kind: 'items', open: '{', close: '}', items };
}

/** `%{key => value}`. */
export function map(entries: [Expr, Expr][]): Expr {
  const items = entries.map(([key, value]): Expr => ({ kind: 'pair', key, arrow: true, value }));
  return { kind: 'items', open: '%{', close: '}', items };
}

/** `%{key: value}`. The keys must be plain atoms. */
export function atomMap(entries: Keywords): Expr {
  return { kind: 'items', open: '%{', close: '}', items: keywordPairs(entries) };
}

export function keywordPair(key: string, value: Expr): Expr {
  return { kind: 'pair', key: raw(`${key}:`), arrow: false, value };
}

function keywordPairs(keywords: Keywords): Expr[] {
  return Object.entries(keywords).flatMap(([key, value]) => (value ? [keywordPair(key, value)] : []));
}

export function operator(left: Expr, sign: Operator, right: Expr): Expr {
  return { kind: 'operator', operator: sign, left, right };
}

/** `pattern = value`. */
export function match(pattern: string, value: Expr): Expr {
  return operator(raw(pattern), '=', value);
}

/** One stage to a line. Comments after the last call come after the statement. */
export function pipe(head: Expr, stages: Stage[]): Expr {
  return stages.length === 0 ? head : { kind: 'pipe', head, stages, inline: false };
}

/** Like `pipe`, but on one line where that fits, and a plain call where there is one stage. */
export function chain(head: Expr, stages: Stage[]): Expr {
  const [first, ...rest] = stages;
  if (!first) return head;
  if (first.kind === 'call' && rest.length === 0) return { ...first, args: [head, ...first.args] };
  return { kind: 'pipe', head, stages, inline: true };
}

export function fn(params: string[], body: Statement[]): Expr {
  return { kind: 'fn', params, body };
}

/** `&body`, where the body holds `&1`. It stays on one line, so prefer `pipeFn` for any that holds page text. */
export function capture(body: Expr): Expr {
  return { kind: 'capture', body };
}

/** A function that pipes its argument through the stages: `&stage(&1, …)` where that fits, else `fn param -> … end`. */
export function pipeFn(param: string, stages: Stage[]): Expr {
  const body = stages.length > 2 ? pipe(raw(param), stages) : chain(raw(param), stages);
  const word = new RegExp(`^${param}\\b`);
  // Captures cannot nest, and they have no name for a second use of the argument.
  const blocksCapture = (node: Statement): boolean =>
    ['fn', 'capture', 'comment'].includes(node.kind) ||
    (node.kind === 'text' && word.test(node.text)) ||
    childrenOf(node).some(blocksCapture);
  const plain = stages.length > 0 && stages.length <= 2 && !stages.some(blocksCapture);
  return { kind: 'fn', params: [param], body: [body], short: plain ? capture(chain(raw('&1'), stages)) : undefined };
}

export function childrenOf(node: Statement): Statement[] {
  switch (node.kind) {
    case 'text':
      return node.inner ?? [];
    case 'call':
      return [...node.args, ...node.keywords];
    case 'items':
      return node.items;
    case 'pair':
      return [node.key, node.value];
    case 'operator':
      return [node.left, node.right];
    case 'pipe':
      return [node.head, ...node.stages];
    case 'fn':
      return node.body;
    case 'capture':
      return [node.body];
    case 'block':
      return [node.head, ...node.body];
    default:
      return [];
  }
}

/** Copies a tree with `change` applied to each node, innermost first. It must give back a node that fits the place. */
export function mapTree(node: Statement, change: (node: Statement) => Statement): Statement {
  const one = <Node extends Statement>(child: Node): Node => mapTree(child, change) as Node;
  const copy = (): Statement => {
    switch (node.kind) {
      case 'call':
        return { ...node, args: node.args.map(one), keywords: node.keywords.map(one) };
      case 'items':
        return { ...node, items: node.items.map(one) };
      case 'pair':
        return { ...node, key: one(node.key), value: one(node.value) };
      case 'operator':
        return { ...node, left: one(node.left), right: one(node.right) };
      case 'pipe':
        return { ...node, head: one(node.head), stages: node.stages.map(one) };
      case 'fn':
        return { ...node, body: node.body.map(one), short: node.short && one(node.short) };
      case 'capture':
        return { ...node, body: one(node.body) };
      case 'block':
        return { ...node, head: one(node.head), body: node.body.map(one) };
      default:
        return node;
    }
  };
  return change(copy());
}
