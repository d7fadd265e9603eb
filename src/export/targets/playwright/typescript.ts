import type { Doc } from 'prettier';
import { builders, printer } from 'prettier/doc';
import { jsRegex, jsString } from '../../builders/javascript';
import { wrapComment } from '../../text';

// The few shapes of TypeScript that a test needs, broken into lines as Prettier does with its defaults.

const { conditionalGroup, group, hardline, ifBreak, indent, join, line, softline } = builders;
const PRINT_WIDTH = 80;
const TAB_WIDTH = 2;
/** Prettier keeps a value on the line of a key shorter than this. */
const SHORT_KEY = 5;
const SIMPLE_REGEX_LENGTH = 5;

export interface Code {
  doc: Doc;
  /** As an argument, it does not force a long chain of calls onto several lines. */
  simple: boolean;
  /** As the last argument, it may open on the line of the call. */
  opens?: 'object' | 'array';
}

/** `.name(args)`. The name may hold dots, as in `not.toBe`. */
export type Link = [name: string, ...args: Code[]];

export function word(source: string): Code {
  return { doc: source, simple: true };
}

export function text(value: string): Code {
  return word(jsString(value));
}

export function regex(source: string): Code {
  return { doc: jsRegex(source), simple: source.length <= SIMPLE_REGEX_LENGTH };
}

/** Properties that are undefined are left out. */
export function object(properties: Record<string, Code | undefined>): Code {
  const entries = Object.entries(properties).filter((entry): entry is [string, Code] => entry[1] !== undefined);
  const printed = entries.map(([key, { doc }]) =>
    key.length < SHORT_KEY || typeof doc !== 'string' || /^(true|\d+)$/.test(doc)
      ? [key, ': ', doc]
      : group([key, ':', group(indent([line, doc]))]),
  );
  const doc = group(['{', indent([line, join([',', line], printed)]), ifBreak(','), line, '}']);
  return { doc, simple: entries.every(([, value]) => value.simple), opens: 'object' };
}

export function array(items: Code[]): Code {
  if (items.length === 0) return word('[]');
  return {
    doc: bracketed(
      '[',
      items.map((item) => item.doc),
      ']',
    ),
    simple: items.every((item) => item.simple),
    opens: 'array',
  };
}

export function call(name: string, ...args: Code[]): Code {
  return { doc: [name, printArguments(args)], simple: args.every((arg) => arg.simple) };
}

export function chain(head: Code, links: Link[]): Code {
  const printed = links.map(([name, ...args]) => [`.${name}`, printArguments(args)]);
  const simple = head.simple && links.every(([, ...args]) => args.every((arg) => arg.simple));
  const oneLine = [head.doc, ...printed];
  if (links.length < 2) return { doc: group(oneLine), simple };
  const expanded = [head.doc, indent(printed.map((link) => [hardline, link]))];
  if (links.length > 2 && !simple) return { doc: group(expanded), simple };
  // Prettier keeps an object open once it is, and then keeps the calls before it on one line.
  const [name, ...args] = links.at(-1) ?? [''];
  const opened = args.at(-1)?.opens === 'object' ? [[...oneLine.slice(0, -1), `.${name}`, withLastOpen(args)]] : [];
  return { doc: conditionalGroup([oneLine, ...opened, expanded]), simple };
}

export function statement(prefix: string, code: Code): Doc {
  return [prefix, code.doc, ';'];
}

/** `const name = value`, or with `preferred ?? value`. */
export function constant(name: string, value: Code, preferred?: string): Doc {
  const right = preferred ? group([preferred, ' ??', line, value.doc]) : value.doc;
  return [`const ${name} =`, group(indent([line, right])), ';'];
}

export function comment(words: string, depth: number): Doc {
  const lines = wrapComment(words, PRINT_WIDTH - depth * TAB_WIDTH - '// '.length);
  return join(
    hardline,
    lines.map((each) => `// ${each}`.trimEnd()),
  );
}

/** Source that is already formatted. */
export function verbatim(source: string): Doc {
  return join(hardline, source.split('\n'));
}

export function lines(statements: Doc[]): Doc {
  return join(hardline, statements);
}

export function testBlock(title: string, fixtures: string[], body: Doc[]): Doc {
  const pattern =
    fixtures.length > 0 ? group(['{', indent([line, join([',', line], fixtures)]), ifBreak(','), line, '}']) : '';
  const inside = body.length > 0 ? [indent([hardline, lines(body)]), hardline] : '';
  return ['test(', jsString(title), ', async (', pattern, ') => {', inside, '});'];
}

export function printTypeScript(paragraphs: Doc[]): string {
  const doc = [join([hardline, hardline], paragraphs), hardline];
  return printer.printDocToString(doc, { printWidth: PRINT_WIDTH, tabWidth: TAB_WIDTH }).formatted;
}

function printArguments(args: Code[]): Doc {
  const docs = args.map((arg) => arg.doc);
  const last = args.at(-1);
  if (!last) return '()';
  if (!last.opens || args.at(-2)?.opens === last.opens) return bracketed('(', docs, ')');
  return conditionalGroup([['(', join(', ', docs), ')'], withLastOpen(args), bracketed('(', docs, ')', true)]);
}

function withLastOpen(args: Code[]): Doc {
  const docs = args.map(({ doc }, index) => (index === args.length - 1 ? group(doc, { shouldBreak: true }) : doc));
  return ['(', join(', ', docs), ')'];
}

function bracketed(open: string, items: Doc[], close: string, shouldBreak = false): Doc {
  return group([open, indent([softline, join([',', line], items)]), ifBreak(','), softline, close], { shouldBreak });
}
