import { baseName } from '../../../flow/files';
import type { Flow } from '../../../flow/flow';
import { isSecret } from '../../../secrets/stand-ins';
import type { Read } from '../../../flow/sent-event';
import * as ex from '../elixir';
import { fixturePath } from '../../fixtures';
import { flokiCss } from './floki';
import type { Upload } from './form-values';

const { call, raw, string } = ex;

const TAKEN = [
  'conn',
  'view',
  'session',
  'html',
  'upload',
  'do',
  'end',
  'fn',
  'in',
  'not',
  'or',
  'and',
  'when',
  'nil',
  'after',
  'else',
  'catch',
  'rescue',
  'true',
  'false',
];

function attributeHelper(lookUp: ex.Stage[]): ReturnType<typeof ex.helper> {
  return ex.helper('attribute_in', [
    ex.comment('Record ids differ from run to run, so they are read from the page.'),
    ex.defp('attribute_in', ['html', 'selector', 'name'], [ex.pipe(raw('html'), [...lookUp, call('hd')])]),
  ]);
}

const withLazyHtml = attributeHelper([
  call('LazyHTML.from_document'),
  call('LazyHTML.query', [raw('selector')]),
  call('LazyHTML.attribute', [raw('name')]),
]);
const withFloki = attributeHelper([
  call('Floki.parse_document!'),
  call('Floki.attribute', [raw('selector'), raw('name')]),
]);

const openPortals = ex.helper('open_portals', [
  ex.comment('A portal is rendered as a template, whose content selectors cannot enter.'),
  ex.defp(
    'open_portals',
    ['html'],
    [call('String.replace', [raw('html'), raw('~r{(</?)template}'), string('\\1div')])],
  ),
]);

export interface ReadContext {
  files: Flow['files'];
  /** The project parses HTML with Floki, not LazyHTML. */
  floki: boolean;
  /** Code for the HTML of the current view or page, and for the last whole response. */
  html: ex.Expr;
  response: ex.Expr;
}

/** Writes the params of one call, with a variable for each record id that the test must read from its own page. */
export class PageReads {
  /** The lines that set the variables that have been used. */
  readonly setup: ex.Statement[] = [];
  readonly #variables = new Map<string, string>();

  constructor(private readonly context: ReadContext) {}

  selector(css: string): ex.Expr {
    return ex.selector(this.context.floki ? (flokiCss(css) ?? css) : css);
  }

  /** Any JSON. `reads` are those of the event that it comes from. */
  params(value: unknown, reads: Read[] = [], key = ''): ex.Expr {
    const readOf = (leaf: unknown): Read | undefined =>
      reads.find((read) => (read.key === key || key === '_target') && read.value === String(leaf));
    if (Array.isArray(value)) return ex.list(value.map((item) => this.params(item, reads, key)));
    if (isUpload(value)) return this.#upload(value);
    if (typeof value === 'object' && value !== null && !isSecret(value)) {
      const entries = Object.entries(value).map(([name, item]): [ex.Expr, ex.Expr] => {
        const read = readOf(name);
        return [read ? this.variable(read, 'id') : string(name), this.params(item, reads, name)];
      });
      return ex.map(entries);
    }
    const read = readOf(value);
    if (!read) return ex.json(value);
    return typeof value === 'number' ? call('String.to_integer', [this.variable(read)]) : this.variable(read);
  }

  variable(read: Read, hint = read.key): ex.Expr {
    const identity = JSON.stringify([read.css, read.attribute, read.prefix, read.suffix]);
    const known = this.#variables.get(identity);
    if (known) return raw(known);
    const name = this.#nameFor(hint);
    this.#variables.set(identity, name);

    const { floki, html, response } = this.context;
    const source = read.place === 'layout' ? response : read.place === 'portal' ? openPortals([html]) : html;
    const whole = (floki ? withFloki : withLazyHtml)([this.selector(read.css), string(read.attribute)]);
    const trimmed = ex.chain(source, [
      whole,
      ...(read.suffix ? [call('String.replace_suffix', [string(read.suffix), string('')])] : []),
    ]);
    this.setup.push(
      ex.operator(read.prefix ? ex.operator(string(read.prefix), '<>', raw(name)) : raw(name), '=', trimmed),
    );
    return raw(name);
  }

  #nameFor(hint: string): string {
    const word = hint
      .replace(/([a-z])([A-Z])/g, '$1_$2')
      .toLowerCase()
      .replace(/[^a-z]+/g, '_')
      .replace(/^_|_$/g, '')
      .replace(/ids$/, 'id');
    const base = word && !TAKEN.includes(word) ? word.slice(0, 40) : 'id';
    const used = [...this.#variables.values()];
    let name = base;
    for (let number = 2; used.includes(name); number++) name = `${base}_${number}`;
    return name;
  }

  #upload({ $upload: name }: Upload): ex.Expr {
    const fields = {
      path: string(fixturePath(name)),
      filename: string(baseName(name)),
      content_type: string(this.context.files[name]?.type ?? ''),
    };
    return { ...ex.atomMap(fields), open: '%Plug.Upload{' } as ex.Expr;
  }
}

function isUpload(value: unknown): value is Upload {
  return typeof value === 'object' && value !== null && typeof (value as Partial<Upload>).$upload === 'string';
}
