import { defaultTreeAdapter, parseFragment, type DefaultTreeAdapterMap } from 'parse5';
import { checkDepth, WireError } from '../limits';

type Node = DefaultTreeAdapterMap['childNode'];
type Element = DefaultTreeAdapterMap['element'];

const VOID = new Set('area base br col embed hr img input link meta source track wbr'.split(' '));
const MAX_INDENT = 100;
const MAX_RAW_LINES = 200_000;
const MAX_PARSED_SIZE = 8 * 2 ** 20;
/** With `debug_heex_annotations`, a comment opens each component: `<Module.name> lib/file.ex:12 (app)`. */
const OPENS_COMPONENT = /^\s*<([^\s/>]+)> (\S.*?):(\d+)(?: \(\w*\))?\s*$/;
const CLOSES_COMPONENT = /^\s*<\/[^\s>]+>\s*$/;

/** Where an element is: child indexes below the nearest element with an id, or below the view's container. */
export interface Place {
  id: string | undefined;
  path: number[];
}

export interface Source {
  file: string;
  line: number;
}

export interface HtmlLine {
  depth: number;
  text: string;
  /** The element that this line opens, closes or is text of. */
  place: Place;
  source: Source | undefined;
}

/** HTML with one element or run of text to a line, so that a diff by lines is a diff by elements. */
export function htmlLines(html: string): HtmlLine[] {
  const lines: HtmlLine[] = [];
  const components: Source[] = [];

  function addChildren(nodes: Node[], depth: number, parent: Place, parentSource: Source | undefined): void {
    const inherited = components.length;
    let index = 0;
    for (const node of nodes) {
      const source = components.length > inherited ? components.at(-1) : parentSource;
      if ('tagName' in node) addElement(node, depth, parent, index++, source);
      else if ('data' in node) noteComment(node.data);
      else if (textIn(node)) lines.push({ depth, text: textIn(node), place: parent, source });
    }
  }

  function noteComment(comment: string): void {
    const opened = OPENS_COMPONENT.exec(comment.slice(0, 1000));
    if (opened) components.push({ file: opened[2] ?? '', line: Number(opened[3]) });
    else if (CLOSES_COMPONENT.test(comment)) components.pop();
  }

  function addElement(element: Element, depth: number, parent: Place, index: number, outer: Source | undefined): void {
    const attribute = (name: string): string | undefined => element.attrs.find((attr) => attr.name === name)?.value;
    const id = attribute('id');
    const place = id ? { id, path: [] } : { id: parent.id, path: [...parent.path, index] };
    const line = Number(attribute('data-phx-loc'));
    const source = line > 0 ? { file: outer?.file ?? '', line } : outer;
    const add = (text: string): number => lines.push({ depth, text, place, source });

    const open = startTag(element);
    const close = `</${element.tagName}>`;
    const children =
      'content' in element ? (element as DefaultTreeAdapterMap['template']).content.childNodes : element.childNodes;
    if (VOID.has(element.tagName)) return void add(open);
    if (depth >= MAX_INDENT) return void add(`${open}…${close}`);
    if (children.every((child) => child.nodeName === '#text')) {
      return void add(open + children.map(textIn).join('') + close);
    }
    add(open);
    addChildren(children, depth + 1, place, source);
    add(close);
  }

  const place = { id: undefined, path: [] };
  const nodes = parse(html);
  if (!nodes) return html.split('\n', MAX_RAW_LINES).map((text) => ({ depth: 0, text, place, source: undefined }));
  addChildren(nodes, 0, place, undefined);
  return lines;
}

/** Undefined for HTML that would take too long: the parser's time grows with the square of the nesting. */
function parse(html: string): Node[] | undefined {
  if (html.length > MAX_PARSED_SIZE) return undefined;
  let depth = 0;
  const treeAdapter = { ...defaultTreeAdapter, onItemPush: () => checkDepth(++depth), onItemPop: () => void depth-- };
  try {
    return parseFragment<DefaultTreeAdapterMap>(html, { treeAdapter }).childNodes;
  } catch (error) {
    if (error instanceof WireError) return undefined;
    throw error;
  }
}

function textIn(node: Node): string {
  return 'value' in node ? node.value.replace(/\s+/g, ' ').trim() : '';
}

/** Tokens and line numbers are left out: they are noise, and a nested view's token changes with every render. */
function startTag({ tagName, attrs }: Element): string {
  const shown = attrs.filter(({ name }) => !/^data-phx-(loc|session|static)$/.test(name));
  return `<${tagName}${shown.map(({ name, value }) => (value === '' ? ` ${name}` : ` ${name}="${value}"`)).join('')}>`;
}
