import type { Capture } from './capture';
import { WireError } from '../limits';
import { containerIdOf } from '../frames/live-view';
import type { Mount, Usage } from './mounts';
import { renderDynamic } from '../views/render';
import { firstId } from '../../common/html-tags';
import { type Template, templatesIn, type Tree } from '../views/tree';
import type { Views } from '../views/views';

/** A view or a component, with what it cost over the whole of its mount. */
export interface ViewNode extends Usage {
  topic: string;
  cid: number | undefined;
  name: string;
  /** The id of its root element. */
  elementId: string | undefined;
  depth: number;
}

/** The views and components that were on the page after that message, each below its parent. */
export function viewTree(capture: Capture, views: Views, number: number): ViewNode[] {
  const all = views.topics().flatMap((topic) => capture.mounts.at(topic, number) ?? []);
  // A page load ends views without a word. A dropped connection does too, but then they are all there is to show.
  const connected = all.filter((mount) => {
    const connection = capture.timeline.connections.get(mount.socket);
    return connection && (connection.closedAfter ?? Infinity) >= number;
  });
  const left = new Map((connected.length > 0 ? connected : all).map((mount) => [containerIdOf(mount.topic), mount]));

  const nodes: ViewNode[] = [];
  function addView(id: string, mount: Mount, depth: number): void {
    const tree = views.tree(mount.topic);
    if (!left.delete(id) || !tree || views.html(mount.topic) === undefined) return;
    const { topic, name, renders, bytes } = mount;
    nodes.push({ topic, cid: undefined, name, elementId: id, depth, renders, bytes });
    addBelow(tree.root, mount, tree, depth + 1, new Set());
  }

  function addBelow(root: Template, mount: Mount, tree: Tree, depth: number, seen: Set<number>): void {
    for (const value of [...templatesIn(root)].flatMap((node) => node.dynamics)) {
      const id = typeof value === 'string' && value.includes('data-phx-session') ? firstId(value) : undefined;
      const nested = id === undefined ? undefined : left.get(id);
      if (id !== undefined && nested) addView(id, nested, depth);

      const component = typeof value === 'number' && !seen.has(value) ? tree.components.get(value) : undefined;
      if (typeof value !== 'number' || !component) continue;
      seen.add(value);
      const html = componentHtml(tree, value) ?? '';
      const name = /^\s*(?:<!-- @caller [^>]*-->\s*)?<!-- <([\w.]+)\.render> /.exec(html)?.[1] ?? `Component ${value}`;
      const usage = mount.components.get(value) ?? { renders: 0, bytes: 0 };
      nodes.push({ topic: mount.topic, cid: value, name, elementId: firstId(html), depth, ...usage });
      addBelow(component, mount, tree, depth + 1, seen);
    }
  }

  // A parent joins before its children.
  for (const [id, mount] of [...left].sort(([, a], [, b]) => a.from - b.from)) addView(id, mount, 0);
  return nodes;
}

export function componentHtml(tree: Tree, cid: number): string | undefined {
  try {
    return tree.components.has(cid) ? renderDynamic(cid, tree.components) : undefined;
  } catch (error) {
    if (error instanceof WireError) return undefined;
    throw error;
  }
}
