import { type Part, type Rows, type Template, toHtml } from './template';
import type { Component } from './view';

export type Diff = Record<string, unknown>;
type Statics = readonly string[];

/** What the client holds for one dynamic: HTML, a component id, a template or a comprehension. */
type Held = string | number | HeldTree;

interface HeldTree {
  statics: Statics;
  parts: Held[];
  rows?: Map<string, { index: number; parts: Held[] }>;
}

/** `change` is undefined when the client is up to date. */
interface Step<State = Held, Change = unknown> {
  held: State;
  change?: Change;
}

/** Remembers what one view has sent, and turns each new render into a LiveView 1.2 diff. */
export class Differ {
  readonly components: Component[] = [];
  private held?: Held;
  private readonly heldComponents = new Map<number, Held>();
  private shared?: Statics[];

  next(template: Template): Diff {
    const shared: Statics[] = (this.shared = []);
    const { held, change: diff = {} } = this.template(template, this.held);
    this.held = held;
    if (shared.length > 0) diff.p = { ...shared };

    // The client renders a component apart from the view, so its statics go inline.
    this.shared = undefined;
    const components: Diff = {};
    for (const [index, component] of this.components.entries()) {
      const cid = index + 1;
      const step = this.template(component.render(cid), this.heldComponents.get(cid));
      this.heldComponents.set(cid, step.held);
      if (step.change) components[cid] = step.change;
    }
    return isEmpty(components) ? diff : { ...diff, c: components };
  }

  private part(part: Part, before?: Held): Step {
    if (typeof part !== 'object' || part === null || part.kind === 'markup') return leaf(toHtml(part), before);
    if (part.kind === 'template') return this.template(part, before);
    if (part.kind === 'rows') return this.rows(part, before);
    if (!this.components.includes(part.component)) this.components.push(part.component);
    return leaf(this.components.indexOf(part.component) + 1, before);
  }

  private parts(parts: Part[], before: Held[] = []): Step<Held[], Diff> & { change: Diff } {
    const change: Diff = {};
    const held = parts.map((part, index) => {
      const step = this.part(part, before[index]);
      if (step.change !== undefined) change[index] = step.change;
      return step.held;
    });
    return { held, change };
  }

  private template({ statics, parts, isRooted }: Template, before?: Held): Step<Held, Diff> {
    const same = typeof before === 'object' && !before.rows && before.statics === statics ? before : undefined;
    const { held, change } = this.parts(parts, same?.parts);
    if (!same) Object.assign(change, { s: this.share(statics) }, isRooted && { r: 1 });
    return { held: { statics, parts: held }, change: isEmpty(change) ? undefined : change };
  }

  private rows({ rows, stream }: Rows, before?: Held): Step {
    const old = typeof before === 'object' && before.rows ? before : undefined;
    const statics = rows[0]?.template.statics ?? old?.statics;
    if (!statics) return leaf('', before);
    if (rows.some((row) => row.template.statics !== statics)) throw new Error('The rows must share one template.');
    const known = old?.statics === statics ? old.rows : undefined;

    const entries: Diff = {};
    const heldRows: HeldTree['rows'] = new Map();
    for (const [index, { key, template }] of rows.entries()) {
      const previous = known?.get(key);
      const { held, change } = this.parts(template.parts, previous?.parts);
      if (!stream) heldRows.set(key, { index, parts: held });
      if (previous && previous.index !== index) {
        entries[index] = isEmpty(change) ? previous.index : [previous.index, change];
        entries.km = true;
      } else if (!previous || !isEmpty(change)) {
        entries[index] = change;
      }
    }

    const held = { statics, parts: [], rows: heldRows };
    const streams = stream && (rows.length > 0 || stream[2].length > 0 || stream[3]);
    if (known?.size === rows.length && isEmpty(entries) && !streams) return { held };
    const k = { ...entries, kc: rows.length };
    return { held, change: { k, ...(!known && { s: this.share(statics) }), ...(streams && { stream }) } };
  }

  private share(statics: Statics): Statics | number {
    if (!this.shared) return statics;
    if (!this.shared.includes(statics)) this.shared.push(statics);
    return this.shared.indexOf(statics);
  }
}

function leaf(value: string | number, before?: Held): Step {
  return { held: value, change: value === before ? undefined : value };
}

export function isEmpty(diff: Diff): boolean {
  return Object.keys(diff).length === 0;
}
