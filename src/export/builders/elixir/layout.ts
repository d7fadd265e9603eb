import { byteLength } from '../../../common/units';
import { wrapComment } from '../../text';
import { fnHead, joinLine, type Line, oneLine, widthOf } from './one-line';
import type { Call, Comment, Expr, Statement } from './syntax';

// A general pretty-printer does not give `mix format`'s line breaks: that counts graphemes, and ignores what follows
// an expression on its line (bar a comma). So each construct's rule is spelled out here.

export const DEFAULT_LINE_LENGTH = 98;

/** Where an expression starts, the indent of its later lines, and the width of the comma or ` do` after it. */
type Spot = { column: number; indent: number; after: number; limit: number };
type Node<Kind> = Extract<Expr, { kind: Kind }>;

export function printElixir(statements: Statement[], lineLength = DEFAULT_LINE_LENGTH): string {
  return `${printBody(statements, 0, lineLength)}\n`;
}

/** Statements that take several lines stand between blank lines, with their comments. */
function printBody(statements: Statement[], indent: number, limit: number): string {
  const paragraphs: string[][] = [[]];
  const part = (): unknown => paragraphs.push([]);
  let comments: string[] = [];
  const add = (lines: string[], apart: boolean): void => {
    if (apart || indent + byteLength(comments[0] ?? '') > limit) part();
    paragraphs.at(-1)?.push(...comments, ...lines);
    comments = [];
    if (apart) part();
  };
  for (const statement of statements.flatMap(splitTrailingComments)) {
    if (statement.kind === 'comment') comments.push(...commentLines(statement, indent, limit));
    else if (statement.kind === 'blank') add([], true);
    else {
      const text = print(statement, { column: indent, indent, after: 0, limit });
      add([text], text.includes('\n') || indent + (oneLine(statement)?.width ?? 0) > limit);
    }
  }
  add([], false);
  const pad = ' '.repeat(indent);
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => pad + lines.join(`\n${pad}`))
    .join('\n\n');
}

function splitTrailingComments(statement: Statement): Statement[] {
  if (statement.kind === 'operator') {
    const [right, ...comments] = splitTrailingComments(statement.right);
    return [{ ...statement, right: right as Expr }, ...comments];
  }
  if (statement.kind !== 'pipe') return [statement];
  const end = statement.stages.findLastIndex((stage) => stage.kind === 'call') + 1;
  const code = end === 0 ? statement.head : { ...statement, stages: statement.stages.slice(0, end) };
  return [code, ...statement.stages.slice(end)];
}

function commentLines({ text }: Comment, indent: number, limit: number): string[] {
  return wrapComment(text, limit - indent - '# '.length).map((line) => `# ${line}`.trimEnd());
}

function print(node: Expr, spot: Spot): string {
  const line = oneLine(node);
  // The formatter leaves the comma out of the measure of these.
  const after =
    (node.kind === 'call' && endsOpen(node)) || (node.kind === 'pair' && alwaysOpens(node.value)) ? 0 : spot.after;
  return line && fits(line, spot, after) ? line.text : printBroken(node, { ...spot, after });
}

function printBroken(node: Expr, spot: Spot): string {
  switch (node.kind) {
    case 'text':
    case 'capture':
      return oneLine(node)?.text ?? '';
    case 'call':
      return node.bare ? printBareCall(node, spot) : printCall(node, spot);
    case 'items':
      return node.items.length === 0 ? node.open + node.close : node.open + stack(node.items, spot) + node.close;
    case 'pair':
      return printInfix(node.key, node.arrow ? ' =>' : '', node.value, spot, 2);
    case 'operator':
      return printOperator(node, spot, 2);
    case 'pipe':
      return printPipe(node, spot);
    case 'fn':
      return `${fnHead(node.params)}${printInside(node.body, spot)}end`;
    case 'block': {
      const line = oneLine(node.head);
      const headSpot = { ...spot, after: ' do'.length };
      const head = line && fits(line, headSpot, headSpot.after) ? line.text : printBareCall(node.head, headSpot);
      return `${head} do${printInside(node.body, spot)}end`;
    }
  }
}

function printCall(node: Call, spot: Spot): string {
  const { name, args, keywords } = node;
  if (args.length + keywords.length === 0) return `${name}()`;
  const head = args.length > 0 && keywords.length > 0 ? joinLine(`${name}(`, args, ', ', ',') : undefined;
  // Elixir versions differ on a call that is too long by just its parenthesis, but all keep one argument to a line.
  const disputed = spot.column + (oneLine(node)?.width ?? NaN) === spot.limit + 1;
  if (head && fits(head, spot) && !disputed) return `${head.text}${stack(keywords, spot)})`;
  const hugged = keywords.length === 0 && hugLast(`${name}(`, args, spot);
  return hugged ? `${hugged})` : `${name}(${stack([...args, ...keywords], spot)})`;
}

function printBareCall({ name, args, keywords }: Call, spot: Spot): string {
  const column = spot.column + name.length + 1;
  const [first] = args;
  if (keywords.length > 0) {
    const head = first ? print(first, { ...spot, column, indent: column, after: 1 }) : '';
    return `${name} ${head},${newline(spot.indent + 2)}${separated(keywords, spot.indent + 2, spot)}`;
  }
  if (first && args.length === 1 && opening(first)) return `${name} ${print(first, { ...spot, column })}`;
  return hugLast(`${name} `, args, spot) ?? `${name} ${separated(args, column, spot)}`;
}

/** A list, map or function that comes last opens on the line of the call, if there is room. */
function hugLast(start: string, args: Expr[], spot: Spot): string | undefined {
  const last = args.at(-1);
  const open = last && opening(last);
  const head = open && joinLine(start, args.slice(0, -1), ', ', args.length > 1 ? ', ' : '');
  if (!last || !open || !head || !fits(head, spot, open.length)) return undefined;
  return head.text + printBroken(last, { ...spot, column: spot.column + head.width });
}

function printOperator({ left, operator, right }: Node<'operator'>, spot: Spot, nesting: number): string {
  return printInfix(left, ` ${operator}`, right, spot, nesting, operator === '<>');
}

function printInfix(left: Expr, sign: string, right: Expr, spot: Spot, nesting: number, joins = false): string {
  const printed = print(left, { ...spot, after: 0 });
  const start = printed + sign;
  const lastLine = printed.lastIndexOf('\n');
  const end = lastLine < 0 ? spot.column + (oneLine(left)?.width ?? 0) : widthOf(printed.slice(lastLine + 1));
  const beside = { ...spot, column: end + sign.length + 1 };
  const line = oneLine(right);
  if (line && fits(line, beside, spot.after)) return `${start} ${line.text}`;
  const open = joins ? undefined : opening(right);
  if (open && beside.column + open.length <= spot.limit) return `${start} ${printBroken(right, beside)}`;
  const below = { ...spot, column: spot.indent + nesting, indent: spot.indent + nesting, after: 0 };
  const continues = joins && right.kind === 'operator' && !(line && fits(line, below));
  return start + newline(below.indent) + (continues ? printOperator(right, below, 0) : print(right, below));
}

function printPipe({ head, stages }: Node<'pipe'>, spot: Spot): string {
  const { indent, limit } = spot;
  const lines = stages.flatMap((stage) =>
    stage.kind === 'comment'
      ? commentLines(stage, indent, limit)
      : `|> ${print(stage, { column: indent + '|> '.length, indent, after: 0, limit })}`,
  );
  return [print(head, { ...spot, after: 0 }), ...lines].join(newline(indent));
}

function printInside(body: Statement[], { indent, limit }: Spot): string {
  const text = printBody(body, indent + 2, limit);
  return `${text && `\n${text}`}${newline(indent)}`;
}

/** One item to a line, between brackets. */
function stack(items: Expr[], spot: Spot): string {
  return newline(spot.indent + 2) + separated(items, spot.indent + 2, spot) + newline(spot.indent);
}

function separated(items: Expr[], indent: number, { limit }: Spot): string {
  return items
    .map((item, index) => print(item, { column: indent, indent, after: index < items.length - 1 ? 1 : 0, limit }))
    .join(`,${newline(indent)}`);
}

/** What stays on the current line when the node is spread over the next ones. */
function opening(node: Expr): string | undefined {
  if (node.kind === 'fn') return fnHead(node.params);
  return node.kind === 'items' && node.items.length > 0 ? node.open : undefined;
}

/** To the formatter, a tuple opens only once it has been spread over lines. */
function alwaysOpens(node: Expr): boolean {
  return ![undefined, '{'].includes(opening(node));
}

function endsOpen({ args, keywords }: Call): boolean {
  const last = args.at(-1);
  return last !== undefined && (keywords.length > 0 || alwaysOpens(last));
}

function fits(line: Line, spot: Spot, after = 0): boolean {
  return spot.column + line.width + after <= spot.limit;
}

function newline(indent: number): string {
  return `\n${' '.repeat(indent)}`;
}
