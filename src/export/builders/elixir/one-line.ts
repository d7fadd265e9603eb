import type { Expr, Statement } from './syntax';

/** Source on one line, with its width as `mix format` counts it. */
export type Line = { text: string; width: number };

const graphemes = new Intl.Segmenter();
const cache = new WeakMap<Expr, Line | undefined>();

/** `mix format` counts graphemes, not columns. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return Array.from(graphemes.segment(text)).length;
}

/** The node on one line, or undefined when it always takes several. */
export function oneLine(node: Statement): Line | undefined {
  if (node.kind === 'comment' || node.kind === 'blank') return undefined;
  if (!cache.has(node)) cache.set(node, build(node));
  return cache.get(node);
}

export function joinLine(open: string, nodes: Statement[], separator: string, close: string): Line | undefined {
  const lines = nodes.map(oneLine);
  if (!lines.every((line) => line !== undefined)) return undefined;
  const glue = open.length + close.length + separator.length * Math.max(lines.length - 1, 0);
  return {
    text: open + lines.map((line) => line.text).join(separator) + close,
    width: lines.reduce((sum, line) => sum + line.width, glue),
  };
}

export function fnHead(params: string[]): string {
  return params.length > 0 ? `fn ${params.join(', ')} ->` : 'fn ->';
}

function build(node: Expr): Line | undefined {
  switch (node.kind) {
    case 'text':
      return { text: node.text, width: node.width ?? widthOf(node.text) };
    case 'call':
      if (node.bare && node.args.length === 0) return { text: node.name, width: node.name.length };
      return joinLine(
        node.name + (node.bare ? ' ' : '('),
        [...node.args, ...node.keywords],
        ', ',
        node.bare ? '' : ')',
      );
    case 'items':
      return joinLine(node.open, node.items, ', ', node.close);
    case 'pair':
      return joinLine('', [node.key, node.value], node.arrow ? ' => ' : ' ', '');
    case 'operator':
      return joinLine('', [node.left, node.right], ` ${node.operator} `, '');
    case 'pipe':
      return node.inline ? joinLine('', [node.head, ...node.stages], ' |> ', '') : undefined;
    case 'fn':
      if (node.short) return oneLine(node.short);
      return node.body.length === 1 ? joinLine(`${fnHead(node.params)} `, node.body, '', ' end') : undefined;
    case 'capture':
      return node.body.kind === 'call' ? joinLine('&', [node.body], '', '') : joinLine('&(', [node.body], '', ')');
    case 'block':
      return undefined;
  }
}
