import { checkDepth, MAX_HTML_SIZE, WireError } from '../limits';
import { firstTagNameEnd } from '../../common/html-tags';
import { rowsOf, type Components, type Dynamic, type Template, type Tree } from './tree';

export interface RenderOptions {
  /** Put `data-phx-component="<cid>"` on each component's root element. */
  components?: boolean;
}

export type ComponentLookup = Pick<Components, 'get'>;

interface Pass {
  components: ComponentLookup;
  mark: boolean;
  /** Goes up at each component, which tells a template whether its HTML depends on one. */
  componentsSeen: number;
  /** Names this render in the nodes' caches without keeping its components alive. */
  token: object;
}

/** Throws a `WireError` when the HTML is past a limit. */
export function renderTree(tree: Tree, options: RenderOptions = {}): string {
  return renderDynamic(tree.root, tree.components, options);
}

export function renderDynamic(value: Dynamic, components: ComponentLookup, options: RenderOptions = {}): string {
  return render(value, { components, mark: options.components === true, componentsSeen: 0, token: {} }, 0);
}

function render(value: Dynamic, pass: Pass, depth: number): string {
  if (typeof value === 'string') return value;
  checkDepth(depth);
  if (typeof value === 'number') return renderComponent(value, pass, depth);
  return renderTemplate(value, pass, depth);
}

function renderTemplate(value: Template, pass: Pass, depth: number): string {
  if (value.html !== undefined && (!value.htmlPass || value.htmlPass === pass.token)) {
    if (value.htmlPass) pass.componentsSeen++;
    return value.html;
  }

  const seenBefore = pass.componentsSeen;
  const { statics, dynamics } = value;
  const rows = rowsOf(value);
  let html = rows ? '' : (statics[0] ?? '');
  const count = rows ? rows.length : statics.length - 1;
  for (let index = 0; index < count; index++) {
    html += render((rows ?? dynamics)[index] ?? '', pass, depth + 1);
    if (!rows) html += statics[index + 1];
    if (html.length > MAX_HTML_SIZE)
      throw new WireError(`The HTML is over the limit of ${MAX_HTML_SIZE / 2 ** 20} MiB.`);
  }
  value.html = html;
  value.htmlPass = pass.componentsSeen === seenBefore ? undefined : pass.token;
  return html;
}

function renderComponent(cid: number, pass: Pass, depth: number): string {
  pass.componentsSeen++;
  const html = render(pass.components.get(cid) ?? '', pass, depth + 1);
  const at = pass.mark ? firstTagNameEnd(html) : undefined;
  return at === undefined ? html : `${html.slice(0, at)} data-phx-component="${cid}"${html.slice(at)}`;
}
