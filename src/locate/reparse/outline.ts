// Where each node stands in a text of HTML. It knows only markup whose tags are all closed in order, as HEEx's are.

/** An element, a text or a comment. Its object stays the same from one outline to the next while its HTML does. */
export interface Piece {
  html: string;
  /** An element's lower-case name and its start tag. */
  tag?: string;
  startTag?: string;
  children: Piece[];
  /** It is written as `<path/>`, which ends an element only in SVG and MathML. */
  closesItself?: boolean;
  /** The piece of the outline before that this one has changed from. Whoever has used it may clear it. */
  was?: Piece;
}

const START_TAG = /<([a-z][^\s/>]*)(?:\s+[^\s"'<>/=]+(?:="[^"]*"|='[^']*'|=[^\s"'<>=`]+)?)*\s*(\/?)>/iy;
const END_TAG = /<\/([a-z][^\s/>]*)\s*>/iy;
const TEXT_OR_COMMENT = /[^<]+|<!--(?![->])(?:(?!--!?>)[^])*-->/y;
const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
const RAW_TEXT = /^(?:script|style|textarea|title)$/;
const MAX_DEPTH = 200;
/** How many of the earlier siblings are tried in turn, which finds the place again after one has gone or changed. */
const LOOK_AHEAD = 4;

/** The outline of `html`, or undefined where it is not that regular. What `earlier` shares with it is not read again. */
export function outlineOf(html: string, earlier?: Piece): Piece | undefined {
  const read = childrenAt(html, 0, earlier, 0);
  return read?.end === html.length ? { html, children: read.children, was: earlier } : undefined;
}

function childrenAt(
  html: string,
  start: number,
  earlier: Piece | undefined,
  depth: number,
): { children: Piece[]; end: number } | undefined {
  const siblings = new EarlierSiblings(earlier?.children ?? []);
  const children: Piece[] = [];
  let at = start;
  while (at < html.length && !html.startsWith('</', at)) {
    const piece = siblings.unchangedAt(html, at) ?? pieceAt(html, at, siblings, depth);
    if (!piece) return undefined;
    children.push(piece);
    at += piece.html.length;
  }
  return { children, end: at };
}

function pieceAt(html: string, at: number, siblings: EarlierSiblings, depth: number): Piece | undefined {
  const [text] = matchAt(TEXT_OR_COMMENT, html, at) ?? [];
  if (text) return { html: text, children: [] };
  const [startTag, name, closesItself] = matchAt(START_TAG, html, at) ?? [];
  if (!startTag || !name || depth > MAX_DEPTH) return undefined;
  const tag = name.toLowerCase();
  if (VOID.test(tag)) return { html: startTag, tag, startTag, children: [] };
  if (closesItself) return { html: startTag, tag, startTag, children: [], closesItself: true };

  const was = siblings.startingWith(startTag);
  if (was && holdsAt(html, at, was)) return siblings.take(was);
  return elementAt(html, at, { tag, startTag, was }, depth);
}

/** Reads on from a start tag to the end tag that must close it. */
function elementAt(
  html: string,
  at: number,
  { tag, startTag, was }: { tag: string; startTag: string; was: Piece | undefined },
  depth: number,
): Piece | undefined {
  const inside = at + startTag.length;
  const content = RAW_TEXT.test(tag) ? rawTextAt(html, inside, tag) : childrenAt(html, inside, was, depth + 1);
  const [endTag = '', closed = ''] = (content && matchAt(END_TAG, html, content.end)) ?? [];
  if (!content || closed.toLowerCase() !== tag) return undefined;
  return { html: html.slice(at, content.end + endTag.length), tag, startTag, children: content.children, was };
}

/** A comment inside a script changes where that ends. */
function rawTextAt(html: string, at: number, tag: string): { children: Piece[]; end: number } | undefined {
  const close = new RegExp(`</${tag}|<!--`, 'gi');
  close.lastIndex = at;
  const end = close.exec(html)?.index;
  return end === undefined ? undefined : { children: [], end };
}

function matchAt(pattern: RegExp, html: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(html);
}

/** A text must also end where it did. Comparing whole strings is many times quicker than `startsWith`. */
function holdsAt(html: string, at: number, piece: Piece): boolean {
  const end = at + piece.html.length;
  return html.slice(at, end) === piece.html && (piece.html[0] === '<' || (html[end] ?? '<') === '<');
}

/** The children that an element had, from which those that it has now are sought in order. */
class EarlierSiblings {
  #next = 0;
  #byStartTag: Map<string | undefined, number[]> | undefined;

  constructor(private readonly pieces: Piece[]) {}

  unchangedAt(html: string, at: number): Piece | undefined {
    // Whitespace is the same everywhere, so it says nothing about the place.
    const end = Math.min(this.#next + (html[at] === '<' ? LOOK_AHEAD : 1), this.pieces.length);
    for (let index = this.#next; index < end; index++) {
      const piece = this.pieces[index] as Piece;
      if (!holdsAt(html, at, piece)) continue;
      this.#next = index + 1;
      return piece;
    }
    return undefined;
  }

  /** The next one with that start tag, or else the first. */
  startingWith(startTag: string): Piece | undefined {
    if (this.pieces.length === 0) return undefined;
    const places = (this.#byStartTag ??= placesOf(this.pieces)).get(startTag) ?? [];
    return this.pieces[places.find((index) => index >= this.#next) ?? places[0] ?? -1];
  }

  take(piece: Piece): Piece {
    this.#next = this.pieces.indexOf(piece) + 1;
    return piece;
  }
}

function placesOf(pieces: Piece[]): Map<string | undefined, number[]> {
  const places = new Map<string | undefined, number[]>();
  pieces.forEach(({ startTag }, index) => places.get(startTag)?.push(index) ?? places.set(startTag, [index]));
  return places;
}
